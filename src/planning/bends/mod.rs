//! `preferred_turning_radius`: making a path's bends as wide as the room allows.
//!
//! Poses at the apexes of the bends and along the straights become *knots*. Two knots are joined by
//! a Dubins curve (arc, line, arc) of the largest radii that fit, which takes a corner from the
//! outside in. Dynamic programming picks the quickest chain of such curves, and tests one against the
//! obstacles only when it would win. Skipping a knot merges bends, or drops a slight one. The old
//! path between two neighbouring knots is always a candidate, so no way is closed.

mod chain;
mod curve;
mod disc;
mod knots;
mod room;

pub(super) use chain::widen;
pub(super) use disc::DiscRoom;
pub(super) use room::{Room, Terms};
