//! How a grid becomes obstacles.

use super::MapError;
use crate::limits::MAX_SIMPLIFY;

/// How a grid becomes obstacles.
///
/// ```
/// let mut options = cdt_planner::MapOptions::default();
/// options.allow_unknown = true;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// Unknown cells are free.
    pub allow_unknown: bool,
    /// Cells of this value or more are blocked: 1 to 100.
    pub occupied_threshold: u8,
    /// Clearance, in cells, that simplifying outlines may cost: 0 to 10. At 0 every corner stays.
    pub simplify: f64,
}

impl Default for MapOptions {
    fn default() -> Self {
        Self {
            allow_unknown: false,
            occupied_threshold: 65,
            simplify: 0.5,
        }
    }
}

impl MapOptions {
    pub(crate) fn validate(&self) -> Result<(), MapError> {
        if !(1..=100).contains(&self.occupied_threshold) {
            return Err(MapError::new(format!(
                "occupied_threshold must be from 1 to 100, not {}",
                self.occupied_threshold
            )));
        }
        if !(0.0..=MAX_SIMPLIFY).contains(&self.simplify) {
            return Err(MapError::new(format!(
                "simplify must be from 0 to {MAX_SIMPLIFY} cells, not {:?}",
                self.simplify
            )));
        }
        Ok(())
    }
}
