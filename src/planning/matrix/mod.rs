//! Distance matrices: the length of the path between each two of many stations.
//!
//! Plain shortest paths come from one Dijkstra search on the tangent graph for each station. All
//! others, among zones, for vehicles or with a margin, are single queries, shared between the cores.

mod build;
mod fill;
mod station;
mod table;

pub(crate) use fill::Request;
pub use station::Station;
pub use table::Matrix;
