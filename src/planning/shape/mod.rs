//! `preferred_clearance`: pushing a route away from the obstacles beside it.
//!
//! Each obstacle point near the route gets a circle as large as the room there allows, and the
//! route is pulled taut again round those circles. The result is measured before it is used.

mod along_wall;
mod pusher;
mod radii;
mod shaper;
mod sites;
mod stretch;
mod string;

pub(super) use shaper::Shaper;
pub(super) use stretch::Shape;
