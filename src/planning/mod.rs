//! What a request adds to a search: its ends, its legs, their shape, and refusals in words.

mod corridor;
mod cut;
mod disc;
mod ends;
mod finder;
mod gaps;
mod keep;
mod legs;
mod margin;
mod planner;
mod previous;
mod query;
mod refusal;
mod shape;
mod trip;
mod validity;
mod vehicle;
mod way;
mod waypoint;
mod weighted;

pub use planner::Planner;
pub use query::Query;
