//! The tangent graph of one disc on one mesh, built in full, and the searches on it.
//!
//! Its nodes are the free arcs round corners, and its edges the free tangents between them (Liu and
//! Arimoto, "Path planning using a tangent graph for mobile robots among polygonal and curved
//! obstacles", 1992). A table says which arcs may see each triangle, so a query only has to check its
//! first and last line. The graph never changes, and whoever builds it owns it.

mod astar;
mod build;
mod dijkstra;
mod heuristic;
mod labels;
mod layout;
mod region;
mod table;
mod tangents;
mod tiered_queue;

pub(super) use astar::GraphSearch;
pub(crate) use dijkstra::lengths_between;
pub(crate) use layout::Graph;
