//! The meshes behind a roadmap: the map's, the base with the keepouts, and the one with the layers.

use std::sync::{Arc, OnceLock};

use super::base::Base;
use super::index_cache::IndexCache;
use super::snapshot::Roadmap;
use super::terrain::{Ground, Terrain};
use super::zones::{self, CostRegions};
use crate::map::zones::Zones;
use crate::map::{Grid, Map, MapError, MapOptions};
use crate::mesh::edit::{
    GridSource, Keepout, LayerTier, Layers, MapTier, MeshPool, Placing, with_obstacles,
};
use crate::outline::{Budget, Shapes, Span, VERTEX_BYTES};

const MASK: &str = "the keepout mask";

/// All that a roadmap is made from.
pub(super) struct Inputs<'a> {
    pub(super) map: &'a Map,
    pub(super) options: &'a MapOptions,
    pub(super) mask: Option<&'a Grid>,
    pub(super) painted_costs: Option<&'a Grid>,
    pub(super) zones: &'a Zones,
    pub(super) layers: &'a Layers,
    pub(super) changed: Changed,
}

/// What may differ from the last update's inputs. Layers tell that by themselves.
#[derive(Default)]
pub(super) struct Changed {
    /// Nothing can be kept.
    pub(super) everything: bool,
    pub(super) mask: bool,
    pub(super) painted_costs: bool,
    pub(super) zones: bool,
    /// Of the grid, rising.
    pub(super) spans: Vec<Span>,
}

/// Each is made from those before it, and is made afresh if it is missing. A tier is out of its
/// place while it changes, so a panic leaves none half done.
#[derive(Default)]
pub(super) struct Tiers {
    keepout: Option<Keepout>,
    map: Option<MapTier>,
    base: Option<Arc<Base>>,
    layers: Option<LayerTier>,
    cost_regions: Option<Arc<CostRegions>>,
    pool: MeshPool,
    index_cache: IndexCache,
}

impl Tiers {
    pub(super) fn update(&mut self, inputs: &Inputs) -> Result<Roadmap, MapError> {
        let budget = &Budget::of(inputs.options);
        if inputs.changed.everything {
            *self = Self::default();
        }
        budget.check(
            self.map
                .as_ref()
                .map_or(0, |map| map.mesh.vertices.len() * VERTEX_BYTES),
            0,
        )?;

        let are_zones_stale = |base: &Base| {
            inputs.changed.zones && !inputs.zones.keepouts().eq(base.zones.iter().cloned())
        };
        let have_outlines_changed = self
            .update_keepout(inputs, budget)
            .map_err(|error| error.within(MASK))?
            || self.base.as_deref().is_some_and(are_zones_stale);

        let before = self.map.as_ref().map(|map| map.mesh.history.clone());
        let map = self.updated_map(inputs, budget)?;

        if have_outlines_changed || !before.is_some_and(|before| before.is_same(&map.mesh.history))
        {
            self.retire_base();
        }
        let map = self.map.insert(map);

        let culprit = match inputs.changed.zones || self.keepout.is_none() {
            true => "the zones",
            false => MASK,
        };
        let keepout = self.keepout.as_ref();
        let base = match &self.base {
            Some(base) => base,
            None => self.base.insert(
                base_of(map, keepout, inputs.zones, &mut self.pool, budget)
                    .map_err(|error| error.within(culprit))?,
            ),
        };

        let cost_regions = CostRegions::update(
            self.cost_regions.as_ref(),
            zones::Sources {
                site: &base.site,
                zones: inputs.zones,
                options: inputs.options,
                cells: map.cells().map(Arc::as_ref),
                grid: match inputs.map {
                    Map::Grid(grid) => Some(grid),
                    Map::Polygons(_) => None,
                },
                changed_spans: &inputs.changed.spans,
                painted_costs: inputs.painted_costs,
                have_painted_costs_changed: inputs.changed.painted_costs,
                mask: inputs.mask.zip(keepout.map(|keepout| &*keepout.cells)),
                has_mask_changed: inputs.changed.mask,
            },
        )?;

        let mut placing = Placing {
            base: &base.mesh,
            site: &base.site,
            layers: inputs.layers,
            pool: &mut self.pool,
            budget,
            suspect: None,
        };
        let layered = placing.update(self.layers.take())?;
        Ok(Roadmap {
            base: base.clone(),
            mesh: self.layers.insert(layered).mesh.clone(),
            terrain: Arc::new(terrain_of(inputs, map, keepout, base)),
            cost_regions: self.cost_regions.insert(cost_regions).clone(),
            on_indexed: self.index_cache.sender(),
            earlier: self.index_cache.stand_in_for(base),
        })
    }

    /// Returns whether the outlines that the base adds to the map have changed.
    fn update_keepout(&mut self, inputs: &Inputs, budget: &Budget) -> Result<bool, MapError> {
        if !inputs.changed.mask && self.map.is_some() {
            return Ok(false);
        }
        let old = self.keepout.take();
        let new = inputs
            .mask
            .map(|mask| Keepout::new(mask, inputs.map, inputs.options, budget));
        self.keepout = new.transpose()?;
        Ok(old
            .iter()
            .chain(&self.keepout)
            .any(|keepout| keepout.outlines().is_some()))
    }

    fn updated_map(&mut self, inputs: &Inputs, budget: &Budget) -> Result<MapTier, MapError> {
        let (options, keepout) = (inputs.options, self.keepout.as_ref());
        let source = |grid| GridSource {
            grid,
            options,
            keepout,
            budget,
        };
        match (self.map.take(), inputs.map) {
            (None, Map::Grid(grid)) => MapTier::of_grid(source(grid)),
            (None, Map::Polygons(map)) => MapTier::of_polygons(map, budget),
            (Some(tier), Map::Grid(grid)) => {
                let spans = match inputs.changed.mask {
                    true => (0..grid.height).map(|y| Span::row(grid, y)).collect(),
                    false => inputs.changed.spans.clone(),
                };
                tier.update(source(grid), spans, &mut self.pool)
            }
            (Some(tier), Map::Polygons(_)) => Ok(tier),
        }
    }

    fn retire_base(&mut self) {
        let base = self.base.take().map(|base| base.mesh.clone());
        let layered = self.layers.take().map(|layers| layers.mesh);
        for mesh in base.into_iter().chain(layered) {
            self.pool.retire(mesh);
        }
    }
}

fn base_of(
    map: &MapTier,
    keepout: Option<&Keepout>,
    zones: &Zones,
    pool: &mut MeshPool,
    budget: &Budget,
) -> Result<Arc<Base>, MapError> {
    let (site, zones): (_, Arc<[_]>) = (map.site, zones.keepouts().collect());
    let outlines = zones
        .iter()
        .map(|zone| Shapes::of_obstacle(zone, &site.frame, site.window()));
    let outlines = outlines.collect::<Result<Vec<_>, _>>()?;
    let shapes = Vec::from_iter(
        keepout
            .and_then(Keepout::outlines)
            .into_iter()
            .chain(&outlines),
    );
    let mesh = match shapes.is_empty() {
        true => map.mesh.clone(),
        false => Arc::new(with_obstacles(&map.mesh, &site, &shapes, pool, budget)?),
    };
    Ok(Arc::new(Base {
        site,
        mesh,
        cells: map.cells().cloned(),
        mask: keepout.map(|keepout| keepout.cells.clone()),
        zones,
        stages: map.stages,
        index: OnceLock::new(),
    }))
}

fn terrain_of(inputs: &Inputs, map: &MapTier, keepout: Option<&Keepout>, base: &Base) -> Terrain {
    let mask = keepout.map(|keepout| keepout.cells.clone());
    let cells = map.cells().or(mask.as_ref());
    Terrain {
        simplify_cost: cells.map_or(0.0, |cells| inputs.options.simplify * cells.resolution),
        ground: match map.cells() {
            Some(cells) => Ground::Cells(cells.clone()),
            None => Ground::Polygons {
                mesh: map.mesh.clone(),
                frame: map.site.frame,
                boundaries: map.boundaries.clone(),
            },
        },
        annotations: map.annotations.clone(),
        mask,
        zones: base.zones.clone(),
        layers: inputs.layers.clone(),
    }
}
