//! A* over the tangents and arcs round obstacle corners, which it discovers as it goes.
//!
//! A settled *bend* finds its successors in the corner's learnt view, or else by pushing *cones* of
//! sight through the triangles. Cones wait in the same queue as the *leads* that they find, so only
//! those that might lead to the optimum advance. `docs/search.md` says why the result is exact.

mod barrier;
pub(super) mod bend;
mod curve;
pub(super) mod fan;
mod frontier;
mod goal_tree;
mod goals;
mod guide;
mod propose;
mod prove;
mod rim;
mod search;
mod spread;
#[cfg(test)]
mod tests;
mod tree;
mod upheaval;

pub(super) use barrier::is_line_barred;
pub(super) use goals::{Goal, Goals};
pub(super) use prove::path_round;
pub(super) use search::TangentSearch;
