//! Ways for a robot with an outline or a turning radius. `docs/vehicles.md` describes the method.

mod advice;
mod body;
mod field;
mod gate;
mod guide;
mod meeting;
mod node;
mod pilot;
mod polish;
mod search;
mod steering;
mod sweep;
mod threading;
mod track;
mod tree;

pub(crate) use body::Body;
pub(crate) use node::Root;
pub(crate) use pilot::Pilot;
pub(crate) use polish::{Course, Halt, OFFSET_COST, Way};
pub(crate) use search::PoseSearch;
pub(crate) use steering::Steering;
pub(crate) use sweep::{LEAST_CLEARANCE, Sweeper};
pub(crate) use track::Track;
