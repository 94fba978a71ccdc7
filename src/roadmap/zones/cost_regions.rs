//! All that a roadmap knows of weights and directions.

use std::sync::Arc;

use super::cost_layer::CostLayer;
use super::inflation::Inflation;
use super::overlay;
use crate::map::zones::Zones;
use crate::map::{Grid, MapError, MapOptions};
use crate::mesh::Site;
use crate::outline::{Cells, Span};
use crate::search::weighted::Regions;

#[derive(Debug)]
pub(in crate::roadmap) struct CostRegions {
    pub(in crate::roadmap) zones: Zones,
    pub(in crate::roadmap) regions: Option<Regions>,
    site: Site,
    options: MapOptions,
    /// Of unknown cells, of the mask's greys, and of painted costs.
    cost_layers: [Option<Arc<CostLayer>>; 3],
}

/// What weights and directions come from.
#[derive(Clone, Copy)]
pub(in crate::roadmap) struct Sources<'a> {
    pub(in crate::roadmap) site: &'a Site,
    pub(in crate::roadmap) zones: &'a Zones,
    pub(in crate::roadmap) options: &'a MapOptions,
    pub(in crate::roadmap) cells: Option<&'a Cells>,
    pub(in crate::roadmap) grid: Option<&'a Grid>,
    /// Of the grid.
    pub(in crate::roadmap) changed_spans: &'a [Span],
    /// Without these, the grid's own greys are its costs.
    pub(in crate::roadmap) painted_costs: Option<&'a Grid>,
    pub(in crate::roadmap) have_painted_costs_changed: bool,
    pub(in crate::roadmap) mask: Option<(&'a Grid, &'a Cells)>,
    pub(in crate::roadmap) has_mask_changed: bool,
}

impl CostRegions {
    /// `previous` itself if its weights and directions still hold.
    pub(in crate::roadmap) fn update(
        previous: Option<&Arc<Self>>,
        sources: Sources,
    ) -> Result<Arc<Self>, MapError> {
        let Sources { options, .. } = sources;
        let has_same_options = previous.is_some_and(|old| old.options == *options);
        let kept = |index: usize| previous.and_then(|old| old.cost_layers[index].as_ref());
        let unchanged = |index, has_changed: bool| {
            kept(index)
                .filter(|_| has_same_options && !has_changed)
                .cloned()
        };
        let unknown = (sources.cells)
            .filter(|_| options.allow_unknown && options.unknown_weight != 1.0)
            .map(|cells| {
                let read = || CostLayer::of_unknown(kept(0), cells, options.unknown_weight);
                unchanged(0, !sources.changed_spans.is_empty()).unwrap_or_else(read)
            });
        let greys = (sources.mask.filter(|_| options.mask_weight != 1.0)).map(|mask| {
            let read = || {
                CostLayer::of_greys(kept(1), mask, options.mask_weight, options.mask_threshold())
            };
            unchanged(1, sources.has_mask_changed).unwrap_or_else(read)
        });
        let has_same_costs = has_same_options && !sources.have_painted_costs_changed;
        let cost_layers = [
            unknown,
            greys,
            painted_layer(kept(2), has_same_costs, sources),
        ];

        let identities = |of: &[Option<Arc<CostLayer>>; 3]| {
            (of.each_ref()).map(|cost_layer| cost_layer.as_ref().map(Arc::as_ptr))
        };
        if let Some(old) = previous
            && (&old.site, &old.zones) == (sources.site, sources.zones)
            && identities(&old.cost_layers) == identities(&cost_layers)
            && has_weights(&old.options) == has_weights(options)
            && (has_same_options || cost_layers.iter().all(Option::is_none))
        {
            return Ok(old.clone());
        }
        let present: Vec<&CostLayer> = cost_layers.iter().flatten().map(Arc::as_ref).collect();
        let regions = overlay::regions(sources.site, sources.zones, &present)
            .map_err(|error| error.within("the zones"))?;
        Ok(Arc::new(Self {
            zones: sources.zones.clone(),
            regions,
            site: *sources.site,
            options: *options,
            cost_layers,
        }))
    }

    /// Whether paths report a cost, even where it is only their length.
    pub(in crate::roadmap) fn has_costs(&self) -> bool {
        !self.zones.is_empty() || has_weights(&self.options)
    }

    pub(in crate::roadmap) fn memory_bytes(&self) -> usize {
        let polygons = self.zones.iter().map(|zone| size_of_val(&zone.polygon[..]));
        let cost_layers = self.cost_layers.iter().flatten();
        self.regions.as_ref().map_or(0, Regions::memory_bytes)
            + polygons.sum::<usize>()
            + cost_layers.map(|each| each.memory_bytes()).sum::<usize>()
    }
}

/// `is_current` if at most the grid has changed since the `old` layer, or since there was none.
fn painted_layer(
    old: Option<&Arc<CostLayer>>,
    is_current: bool,
    sources: Sources,
) -> Option<Arc<CostLayer>> {
    let weight = Some(sources.options.cost_weight).filter(|weight| *weight != 1.0)?;
    let (grid, cells, spans) = (sources.grid?, sources.cells?, sources.changed_spans);
    if is_current && (sources.painted_costs.is_some() || spans.is_empty()) {
        return old.cloned();
    }
    let layer = |costs: &Grid| Some(CostLayer::of_greys(old, (costs, cells), weight, 101));
    if let Some(costs) = sources.painted_costs {
        return layer(costs);
    }
    let has_greys = |y: usize| {
        let row = &grid.cells[y * grid.width..][..grid.width];
        row.iter()
            .fold(false, |any, cell| any | (1..100).contains(cell))
    };
    let is_graded = match is_current && old.is_none() {
        true => spans.iter().any(|span| has_greys(span.y)),
        false => (0..grid.height).any(has_greys),
    };
    let painted = is_graded.then(|| Inflation::painted_in_occupancies(&grid.cells, grid.width));
    layer(&Grid {
        cells: painted??,
        ..*grid
    })
}

fn has_weights(options: &MapOptions) -> bool {
    (options.allow_unknown && options.unknown_weight != 1.0)
        || options.mask_weight != 1.0
        || options.cost_weight != 1.0
}
