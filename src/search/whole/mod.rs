//! A* on the graph of a whole web. It finds the exact search's paths, and only has to measure
//! their first and last lines.

mod bounds;
mod search;
mod stops;
mod tiers;

pub(super) use search::GraphSearch;
