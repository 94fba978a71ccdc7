//! The operations that builds and edits share: Lawson's flips, inserting and removing points and
//! walls, filling by winding number, and Lens and Boigelot's refinement.

mod corner;
mod fault;
mod feet;
mod fill;
mod gaps;
mod journal;
mod marks;
mod operations;
mod point;
mod predicates;
mod refine;
mod removal;
mod screen;
mod steiner;
mod wall;

pub(super) use corner::{corner_between, update_all_corners};
pub(super) use fault::{Fault, with_rounding};
pub(super) use feet::add_nearest_feet;
pub(super) use fill::{fill_map, fill_obstacle, flood_free};
pub(super) use journal::{Journal, Slot};
pub(crate) use operations::Draft;
pub(super) use point::insert_point;
pub(super) use predicates::Circumcircle;
pub(super) use refine::refine;
pub(crate) use screen::Screen;
#[cfg(test)]
pub(crate) use steiner::missing_steiner_point;
pub(crate) use wall::insert_wall;
