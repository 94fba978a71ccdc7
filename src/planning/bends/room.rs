//! What widening needs to know of a robot and its surroundings.

use crate::error::PlanError;
use crate::geometry::motion::Motion;

/// Motions are in the roadmap's own frame.
pub(in crate::planning) trait Room {
    /// The motion's closest approach to an obstacle, or `most` if that is less.
    fn along(&mut self, motion: &Motion, most: f64) -> f64;

    /// Whether the motion keeps this distance.
    fn keeps(&mut self, motion: &Motion, distance: f64) -> bool;

    /// Whether the zones let `new` replace `old`.
    fn is_lawful(&mut self, old: &[Motion], new: &[Motion]) -> bool;

    /// Fails once the query is out of time or cancelled.
    fn check(&self) -> Result<(), PlanError>;
}

#[derive(Clone, Copy)]
pub(in crate::planning) struct Terms {
    /// The radius that is aimed for, and the least that the robot can drive.
    pub(in crate::planning) radius: f64,
    pub(in crate::planning) least_radius: f64,
    /// The distance that must be kept, and the one that is kept where the path kept it.
    pub(in crate::planning) clearance: f64,
    pub(in crate::planning) preferred: f64,
    /// Whether the path may begin, and end, with another heading.
    pub(in crate::planning) has_free_ends: [bool; 2],
}
