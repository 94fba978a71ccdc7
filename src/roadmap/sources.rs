//! What an editor has been told, with what it was at the last commit.

use super::map_source::MapSource;
use super::tiers::{Changed, Inputs};
use crate::limits::{MAX_LAYERS, MAX_VERTICES};
use crate::map::zones::Zones;
use crate::map::{Grid, Map, MapError, MapOptions, Obstacle};
use crate::mesh::edit::{Layers, count_points};

/// A value, and what it was at the last commit if it has been set since.
#[derive(Default)]
pub(super) struct Pending<T> {
    pub(super) value: T,
    committed: Option<T>,
}

impl<T: PartialEq> Pending<T> {
    pub(super) fn set(&mut self, value: T) {
        if value != self.value {
            let old = std::mem::replace(&mut self.value, value);
            self.committed.get_or_insert(old);
        }
    }

    pub(super) fn has_changed(&self) -> bool {
        self.committed.is_some()
    }

    fn revert(&mut self) {
        if let Some(committed) = self.committed.take() {
            self.value = committed;
        }
    }
}

#[derive(Default)]
pub(super) struct Sources {
    pub(super) options: Pending<MapOptions>,
    pub(super) keepout: Pending<Option<Grid>>,
    pub(super) painted_costs: Pending<Option<Grid>>,
    pub(super) zones: Pending<Zones>,
    pub(super) map: MapSource,
    layers: Layers,
    committed_layers: Layers,
    have_layers_changed: bool,
    layer_points: usize,
}

impl Sources {
    pub(super) fn new(options: MapOptions) -> Self {
        let mut sources = Self::default();
        sources.options.value = options;
        sources
    }

    pub(super) fn has_changed(&self) -> bool {
        self.have_layers_changed || self.has_base_changed()
    }

    pub(super) fn has_base_changed(&self) -> bool {
        self.map.has_changed()
            || self.options.has_changed()
            || self.keepout.has_changed()
            || self.painted_costs.has_changed()
            || self.zones.has_changed()
    }

    /// `None` without a map.
    pub(super) fn inputs(&self) -> Option<Inputs<'_>> {
        let (map, options, mask) = (
            self.map.latest()?,
            &self.options.value,
            self.keepout.value.as_ref(),
        );
        let has_cells = matches!(map, Map::Grid(_)) || mask.is_some();
        let has_new_rule = self
            .options
            .committed
            .is_some_and(|old| !old.gives_the_outlines_of(options));
        let changed = Changed {
            everything: self.map.is_replaced() || (has_cells && has_new_rule),
            mask: self.keepout.has_changed(),
            painted_costs: self.painted_costs.has_changed(),
            zones: self.zones.has_changed(),
            spans: self.map.patched_spans(),
        };
        Some(Inputs {
            map,
            options,
            mask,
            painted_costs: self.painted_costs.value.as_ref(),
            zones: &self.zones.value,
            layers: &self.layers,
            changed,
        })
    }

    pub(super) fn set_layer(
        &mut self,
        name: &str,
        obstacles: Vec<Obstacle>,
    ) -> Result<(), MapError> {
        for (index, obstacle) in obstacles.iter().enumerate() {
            (obstacle.validate())
                .map_err(|error| error.within(format_args!("obstacle {index}")))?;
        }
        let old = self.layers.get(name).map_or(&[][..], |old| old);
        if *old == obstacles {
            return Ok(());
        }
        let points = self.layer_points - count_points(old) + count_points(&obstacles);
        if old.is_empty() && self.layers.len() >= MAX_LAYERS {
            return Err(MapError::too_large(format!(
                "the limit of {MAX_LAYERS} layers is reached"
            )));
        }
        if points > MAX_VERTICES {
            return Err(MapError::too_large(format!(
                "the layers would be over the limit of {MAX_VERTICES} vertices"
            )));
        }
        (self.layer_points, self.have_layers_changed) = (points, true);
        match obstacles.is_empty() {
            true => self.layers.remove(name),
            false => self.layers.insert(name.into(), obstacles.into()),
        };
        Ok(())
    }

    pub(super) fn accept(&mut self) {
        (self.options.committed, self.keepout.committed) = (None, None);
        self.zones.committed = None;
        self.painted_costs.committed = None;
        self.map.accept();
        if std::mem::take(&mut self.have_layers_changed) {
            self.committed_layers.clone_from(&self.layers);
        }
    }

    /// Takes back every change since the last commit.
    pub(super) fn revert(&mut self) {
        self.options.revert();
        self.keepout.revert();
        self.painted_costs.revert();
        self.zones.revert();
        self.map.revert();
        self.layers.clone_from(&self.committed_layers);
        self.layer_points = self.layers.values().map(|layer| count_points(layer)).sum();
        self.have_layers_changed = false;
    }
}
