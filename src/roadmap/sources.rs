//! What an editor has been told, kept so that each change can be taken back until it is committed.

use std::sync::Arc;

use super::map_source::MapSource;
use super::tiers::{Changed, Inputs, Stage};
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

    fn revert(&mut self) -> bool {
        self.committed.take().map(|old| self.value = old).is_some()
    }
}

#[derive(Default)]
pub(super) struct Sources {
    pub(super) options: Pending<MapOptions>,
    pub(super) keepout: Pending<Option<Grid>>,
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

    fn has_base_changed(&self) -> bool {
        self.map.has_changed()
            || self.options.has_changed()
            || self.keepout.has_changed()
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
            zones: self.zones.has_changed(),
            spans: self.map.patched_spans(),
        };
        Some(Inputs {
            map,
            options,
            mask,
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
            return Err(MapError::new(format!(
                "the limit of {MAX_LAYERS} layers is reached"
            )));
        }
        if points > MAX_VERTICES {
            return Err(MapError::new(format!(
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
        self.map.accept();
        if std::mem::take(&mut self.have_layers_changed) {
            self.committed_layers.clone_from(&self.layers);
        }
    }

    /// Takes back the change to this layer. If it has none and the map has none either, takes back
    /// that to the largest changed layer. Returns the layer's name.
    pub(super) fn revert_layer(&mut self, suspect: Option<&str>) -> Option<Arc<str>> {
        let changed = self.layers.iter().filter(|&(name, layer)| {
            !self
                .committed_layers
                .get(name)
                .is_some_and(|old| Arc::ptr_eq(old, layer))
        });
        let (name, _) =
            changed.max_by_key(|&(name, layer)| (suspect == Some(name), count_points(layer)))?;

        let name = (suspect == Some(name) || !self.has_base_changed()).then(|| name.clone())?;
        match self.committed_layers.get(&name) {
            Some(old) => self.layers.insert(name.clone(), old.clone()),
            None => self.layers.remove(&name),
        };
        self.layer_points = self.layers.values().map(|layer| count_points(layer)).sum();
        Some(name)
    }

    /// Takes back the one change, other than to a layer, most likely to have failed at this stage,
    /// and returns the stage that it belongs to.
    pub(super) fn revert_base(&mut self, failed: Stage) -> Stage {
        let mut revert = |stage: &Stage| match stage {
            Stage::Keepout => self.keepout.revert(),
            Stage::Map => self.map.revert() || self.options.revert(),
            Stage::Options => self.options.revert(),
            Stage::Zones => self.zones.revert(),
            Stage::Layers => false,
        };
        let suspects = [failed, Stage::Map, Stage::Keepout, Stage::Zones];
        suspects.into_iter().find(&mut revert).unwrap_or(failed)
    }
}
