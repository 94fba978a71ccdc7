//! A roadmap with other layers, for one request. The editor that made the original is not involved.

use std::sync::Arc;

use super::snapshot::Roadmap;
use super::terrain::Terrain;
use crate::map::{MapError, MapOptions, Obstacle};
use crate::mesh::edit::{Layers, Placing};
use crate::outline::Budget;

/// The layer of the added obstacles, as refusals name it.
const OWN_LAYER: &str = "the request's obstacles";

impl Roadmap {
    /// A copy with these obstacles, and without the layers of these names.
    pub(crate) fn with_layers_changed(
        &self,
        added: &[Obstacle],
        ignored: &[String],
    ) -> Result<Self, MapError> {
        let mut layers = self.layers().clone();
        layers.retain(|name, _| !ignored.iter().any(|other| **name == **other));
        let keeps_all = layers.len() == self.layers().len();
        if keeps_all && added.is_empty() {
            return Ok(self.clone());
        }
        let mut own = Layers::new();
        if !added.is_empty() {
            let mut name = OWN_LAYER.to_owned();
            while layers.contains_key(name.as_str()) {
                name.push(' ');
            }
            own.insert(name.into(), added.into());
        }
        layers.extend(own.clone());
        // To take a layer out, the others are placed on the base again.
        let (base, to_place) = match keeps_all {
            true => (&self.mesh, &own),
            false => (&self.base.mesh, &layers),
        };
        let mut placing = Placing {
            base,
            site: &self.base.site,
            layers: to_place,
            pool: &mut Default::default(),
            budget: &Budget::of(&MapOptions::default()),
            suspect: None,
        };
        Ok(Self {
            mesh: placing.update(None)?.mesh,
            terrain: Arc::new(Terrain {
                layers,
                ..Terrain::clone(&self.terrain)
            }),
            ..self.clone()
        })
    }
}
