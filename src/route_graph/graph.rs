//! The result.

use crate::error::PlanError;
use crate::geometry::Point;

/// Nodes and straight, directed edges that keep a clearance and obey the zones.
///
/// ```
/// use cdt_planner::{Map, MapOptions, Query, Roadmap, RouteGraph};
///
/// let roadmap = Roadmap::build(&Map::load("maps/demo.yaml")?, &MapOptions::default())?;
/// let options = Query::new([0.0, 0.0], [0.0, 0.0]).clearance(0.3);
/// let graph = RouteGraph::build(&roadmap, &[[1.5, 2.0].into()], &options)?;
/// assert_eq!(graph.nodes[0].station, Some(0));
/// assert!(graph.to_geojson(&["dock"], "map").contains("startid"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RouteGraph {
    /// The stations come first.
    pub nodes: Vec<RouteNode>,
    /// A two-way connection is two edges.
    pub edges: Vec<RouteEdge>,
    /// The stations that are blocked, which are no nodes, and those that the first cannot reach.
    pub faults: Vec<(usize, PlanError)>,
}

/// A node of a [`RouteGraph`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RouteNode {
    /// Where it is.
    pub position: Point,
    /// The index of the station that it is, if any.
    pub station: Option<usize>,
}

/// An edge of a [`RouteGraph`]. Lengths are metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RouteEdge {
    /// The index of its first node.
    pub from: usize,
    /// The index of its last node.
    pub to: usize,
    /// The distance between the two.
    pub length: f64,
    /// Length times weight.
    pub cost: f64,
    /// The diameter of the widest disc that can follow it.
    pub width: f64,
    /// The narrowest gap between obstacles that it leads through, if it leads through any.
    pub passage_width: Option<f64>,
    /// The lowest speed limit of the zones that it meets, in m/s.
    pub max_speed: Option<f64>,
}
