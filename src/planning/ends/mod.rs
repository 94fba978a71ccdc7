//! Moving a start or a goal to where the disc fits.
//!
//! The points that fit are found on the edge of the disc's configuration space (`free_points`). A
//! goal simply moves to one (`tolerance`). A start must also drive there: out of an obstacle first
//! (`lead`), then along the shortest way that keeps each obstacle's own distance (`floors`, `bypass`).

pub(super) mod blend;
mod bypass;
pub(super) mod escape;
pub(super) mod floors;
pub(super) mod free_points;
pub(super) mod lead;
mod regain;
pub(super) mod sides;
pub(super) mod start;
pub(super) mod tolerance;
