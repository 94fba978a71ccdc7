//! A roadmap from a map that will not change.

use super::snapshot::Roadmap;
use super::tiers::{Inputs, Tiers};
use crate::map::zones::Zones;
use crate::map::{Map, MapError, MapOptions};
use crate::mesh::edit::Layers;

impl Roadmap {
    /// Triangulates and refines a map. The result answers queries at once, and faster after
    /// [`Self::build_index`].
    ///
    /// Fails if an option is out of range, or the outlines have too many vertices or crossings.
    pub fn build(map: &Map, options: &MapOptions) -> Result<Self, MapError> {
        options.validate()?;
        Tiers::default().update(&Inputs {
            map,
            options,
            mask: None,
            painted_costs: None,
            zones: &Zones::default(),
            layers: &Layers::new(),
            changed: Default::default(),
        })
    }
}
