//! Route graphs: a few nodes and straight edges that stand for all of a map's free space.
//!
//! `selection` adds a node wherever a robot would see none, as a visibility roadmap does. It then
//! plans between the nodes, and makes a node of a path's corner only where that shortens the graph's
//! route by enough. `network` joins the nodes that see each other, prunes those that no route needs,
//! and thins the edges to a greedy spanner. `geojson` writes the result for Nav2's route server.

mod build;
mod floor;
mod geojson;
mod graph;
mod network;
mod polyline;
mod selection;

pub use graph::{RouteEdge, RouteGraph, RouteNode};
