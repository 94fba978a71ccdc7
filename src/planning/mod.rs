//! What a request adds to a search: its ends, its legs, their shape, and refusals in words.

mod corridor;
mod disc;
mod ends;
mod finder;
mod keep;
mod legs;
mod planner;
mod query;
mod refusal;
mod shape;
mod validity;
mod way;
mod weighted;

pub use planner::Planner;
pub use query::Query;
