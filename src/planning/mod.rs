//! What a request adds to a search: its ends, its legs, their shape, and refusals in words.

mod assembly;
mod bends;
mod corridor;
mod disc;
mod driving;
mod ends;
mod finder;
mod gaps;
mod keep;
mod lanes;
mod legs;
mod margin;
mod matrix;
mod one_way;
mod order;
mod partial;
mod planner;
mod previous;
mod query;
mod refusal;
mod setting_off;
mod shape;
mod smoothing;
mod timing;
mod trip;
mod validity;
mod vehicle;
mod way;
mod waypoint;
mod weighted;

pub(crate) use driving::Driving;
pub use lanes::KeepSide;
pub use matrix::{Matrix, Station};
pub use planner::Planner;
pub use query::Query;
pub(crate) use timing::timing;
