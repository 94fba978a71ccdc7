//! A* over the tangents and arcs round obstacle corners, which it discovers as it goes.
//!
//! A search node is an arrival on a corner's circle. It finds its successors by pushing visibility
//! cones through the triangles, much as Polyanya does for a point (Cui, Harabor and Grastien,
//! 2017). Cones wait in the open list with the tangents that they find, so only those that might
//! lead to the optimum advance. The one cache is that of Adaptive A* (Koenig and Likhachev, 2005),
//! for goals that are asked for again. `docs/search.md` says why the result is exact.

mod barrier;
mod changed_areas;
mod cone_bound;
mod curve;
mod expansion;
pub(super) mod fan;
mod goal_cache;
mod heuristic_cache;
pub(super) mod node;
mod open_list;
mod perimeter;
mod search;
mod successors;
#[cfg(test)]
mod tests;
mod tree;
mod verify;

pub(super) use barrier::is_line_barred;
pub(super) use goal_cache::{CachedGoal, GoalCache};
pub(super) use search::ExactSearch;
pub(super) use verify::path_round;
