//! Moving a start or a goal to where the disc fits.

pub(super) mod escape;
pub(super) mod free_points;
pub(super) mod tolerance;
