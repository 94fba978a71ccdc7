//! From a roadmap to a route graph that fits Nav2's ids.

use fastrand::Rng;

use super::floor::Floor;
use super::graph::{RouteEdge, RouteGraph, RouteNode};
use super::network::Network;
use super::selection::Selection;
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::{Point, distance};
use crate::map::zones::{Zone, Zones};
use crate::path::Segment;
use crate::planning::{Planner, Query, Station};
use crate::roadmap::Roadmap;
use crate::search::Search;

/// Nodes and edges together. Nav2's messages give their ids 16 bits.
const MAX_IDS: usize = 65_536;
/// With more nodes, their edges would pass that.
const MOST_NODES: usize = MAX_IDS / 6;
/// Metres. A smaller robot gets no finer graph.
const LEAST_UNIT: f64 = 0.1;
/// A line is left out if the way round it is no longer than by this share and so many units.
const STRETCH: (f64, f64) = (0.02, 0.2);
/// By how much the graph is made coarser, in turn, until it fits.
const COARSENESS: [f64; 4] = [1.0, 3.0, 9.0, 27.0];

impl RouteGraph {
    /// Makes a graph that has the stations among its nodes. Of the `options` it uses the clearance,
    /// the time limit and the cancel flag. A vehicle counts as the disc in which it can turn on the
    /// spot.
    ///
    /// # Errors
    /// If an option is out of range, the robot has no room, or the graph would be too large.
    pub fn build(
        roadmap: &Roadmap,
        stations: &[Station],
        options: &Query,
    ) -> Result<Self, PlanError> {
        Station::check_count(stations.len())?;
        let origin = Point::origin().into();
        options.between(origin, origin).validate()?;
        let corners = options
            .vehicle
            .footprint
            .iter()
            .flat_map(|outline| outline.corners());
        let radius = options.clearance
            + corners
                .map(|corner| corner.coords.norm())
                .fold(0.0, f64::max);
        let disc = &Query::new([0.0; 2], [0.0; 2])
            .clearance(radius)
            .search(Search::Fast);

        let deadline = &options.deadline();
        roadmap.build_index();
        let (floor, planner) = (&mut Floor::new(roadmap, radius), &mut Planner::new(roadmap));
        let (mut indices, mut places, mut faults) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &station) in stations.iter().enumerate() {
            deadline.check()?;
            let place = floor.place(roadmap.frame().inverse_transform_point(&station.position));
            let first = indices.first().filter(|_| place.is_some());
            let trip = disc.between(first.map_or(station, |&first| stations[first]), station);
            faults.extend(planner.plan(&trip).err().map(|refusal| (index, refusal)));
            indices.extend(place.map(|_| index));
            places.extend(place);
        }

        for coarseness in COARSENESS {
            let unit = coarseness * radius.max(LEAST_UNIT);
            let selection = Selection {
                network: Network::new(floor),
                floor,
                planner,
                options: disc,
                deadline,
                unit,
                most_nodes: MOST_NODES,
                random: Rng::with_seed(0),
            };
            let dense = selection.run(&places)?;
            if dense.nodes.len() >= MOST_NODES {
                continue;
            }
            let network =
                dense.spanner(|cost| (1.0 + coarseness * STRETCH.0) * cost + STRETCH.1 * unit);
            let mut graph = Self::of(floor, &network, faults.clone());
            for (node, &index) in graph.nodes.iter_mut().zip(&indices) {
                (node.position, node.station) = (stations[index].position, Some(index));
            }
            if graph.edges.is_empty() {
                let message =
                    format!("a robot of radius {radius:.3} m has no room to drive on this map");
                return Err(PlanError::new(PlanErrorKind::NoPath, message));
            }
            if graph.nodes.len() + graph.edges.len() <= MAX_IDS {
                return Ok(graph);
            }
        }
        Err(PlanError::invalid(format!(
            "the graph would have more than the limit of {MAX_IDS} nodes and edges; crop the map, \
             remove its speckle, or give fewer points"
        )))
    }

    fn of(floor: &mut Floor, network: &Network, faults: Vec<(usize, PlanError)>) -> Self {
        let mut edges = Vec::new();
        for (from, links) in network.links.iter().enumerate() {
            for link in links.iter().filter(|link| link.cost.is_finite()) {
                let (start, end) = (network.nodes[from], network.nodes[link.to].point);
                let (width, passage_width) = floor.widths(start, end);
                edges.push(RouteEdge {
                    from,
                    to: link.to,
                    length: distance(start.point, end),
                    cost: link.cost,
                    width,
                    passage_width,
                    max_speed: speed_limit(
                        floor.roadmap.zones(),
                        [start.point, end].map(|at| floor.roadmap.frame() * at),
                    ),
                });
            }
        }
        let nodes = network.nodes.iter().map(|place| RouteNode {
            position: floor.roadmap.frame() * place.point,
            station: None,
        });
        Self {
            nodes: nodes.collect(),
            edges,
            faults,
        }
    }
}

/// The lowest of the zones that a line meets.
fn speed_limit(zones: &Zones, [from, to]: [Point; 2]) -> Option<f64> {
    let meets = |zone: &&Zone| {
        let mut sides = zone.polygon.iter().zip(zone.polygon.iter().cycle().skip(1));
        zone.contains(from)
            || sides.any(|(&a, &b)| Segment::Line { from, to }.distance_to([a, b]) == 0.0)
    };
    let limited = zones.iter().filter(|zone| zone.max_speed.is_some());
    limited
        .filter(meets)
        .filter_map(|zone| zone.max_speed)
        .reduce(f64::min)
}
