//! How a grid becomes obstacles.

use super::MapError;
use crate::limits::{DISTANCES, MEGABYTES, SIMPLIFY_CELLS, THRESHOLDS, WEIGHTS};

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
    /// A patch of unknown cells of at most this many square metres is free. Cells that share a
    /// side or a corner are one patch.
    pub unknown_speck_area: f64,
    /// With `allow_unknown`, what a metre through unknown cells costs: 1 to 1000.
    pub unknown_weight: f64,
    /// A keepout mask's cell of value *v* that does not block has the weight
    /// 1 + (`mask_weight` − 1) × *v* / 100: 1 to 1000.
    pub mask_weight: f64,
    /// Only a mask's cells of 100 block, whatever `occupied_threshold` is.
    pub graded_mask: bool,
    /// A costmap's cell of cost *c*, 1 to 252, has the weight 1 + (`cost_weight` − 1) × *c* / 252,
    /// unless inflation explains its cost: 1 to 1000. A grid's values 1 to 98 stand for those costs.
    pub cost_weight: f64,
    /// Megabytes that building a roadmap may take; a map that needs more is refused. 0 means what
    /// the system still allows this process.
    pub max_memory: f64,
}

impl Default for MapOptions {
    fn default() -> Self {
        Self {
            allow_unknown: false,
            occupied_threshold: 65,
            simplify: 0.5,
            unknown_speck_area: 0.0,
            unknown_weight: 1.0,
            mask_weight: 1.0,
            graded_mask: false,
            cost_weight: 1.0,
            max_memory: 0.0,
        }
    }
}

impl MapOptions {
    pub(crate) fn validate(&self) -> Result<(), MapError> {
        if !THRESHOLDS.contains(&self.occupied_threshold.into()) {
            return Err(MapError::new(format!(
                "occupied_threshold must be from 1 to 100, not {}",
                self.occupied_threshold
            )));
        }
        for (name, value, range, unit) in [
            ("simplify", self.simplify, SIMPLIFY_CELLS, " cells"),
            (
                "unknown_speck_area",
                self.unknown_speck_area,
                DISTANCES,
                " square metres",
            ),
            ("unknown_weight", self.unknown_weight, WEIGHTS, ""),
            ("mask_weight", self.mask_weight, WEIGHTS, ""),
            ("cost_weight", self.cost_weight, WEIGHTS, ""),
            ("max_memory", self.max_memory, MEGABYTES, " MB"),
        ] {
            if !range.contains(&value) {
                let (least, most) = range.into_inner();
                return Err(MapError::new(format!(
                    "{name} must be from {least} to {most}{unit}, not {value:?}"
                )));
            }
        }
        Ok(())
    }

    /// A mask's cells of this value or more block.
    pub(crate) fn mask_threshold(&self) -> u8 {
        if self.graded_mask {
            100
        } else {
            self.occupied_threshold
        }
    }

    /// Whether both make the same obstacles of any grid.
    pub(crate) fn gives_the_outlines_of(&self, other: &Self) -> bool {
        let rule = |of: &Self| {
            (
                of.allow_unknown,
                of.occupied_threshold,
                of.mask_threshold(),
                of.simplify,
                of.unknown_speck_area,
            )
        };
        rule(self) == rule(other)
    }
}
