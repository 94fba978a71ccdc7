//! Moving a start or a goal to where the disc fits.

mod berth;
pub(super) mod blend;
pub(super) mod escape;
pub(super) mod free_points;
mod regain;
pub(super) mod sides;
pub(super) mod start;
pub(super) mod surface;
pub(super) mod tolerance;
