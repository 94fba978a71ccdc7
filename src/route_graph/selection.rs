//! Chooses the nodes.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::floor::Floor;
use super::network::{Network, nearest};
use super::polyline::corners;
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::distance;
use crate::path::Segment;
use crate::planning::{Planner, Query};
use crate::search::deadline::Deadline;
use crate::search::space::MeshPoint;

/// The range of the number of random points that stand for the free space.
const SAMPLES: [f64; 2] = [3_000.0, 40_000.0];
/// A part of the map that is cut off gets nodes if it has a station, or this share of the largest
/// part's area.
const LEAST_PART: f64 = 0.1;
/// A robot looks for a node in sight among so many of the nearest.
const LOOKED_AT: usize = 16;

/// Times that nodes are added and then pruned, before the last are added.
const ROUNDS: usize = 2;
/// Random trips in each round, for each node.
const TRIPS: usize = 4;

// The rest are in `unit`s.
/// How far a robot may be from the nearest node that it sees.
const REACH: f64 = 8.0;
/// The area that must be without a node in reach for it to get one.
const LEAST_NOOK: f64 = 4.0;
/// Room that a corner leaves beyond the clearance. A node that all but touches sees few others.
const SLACK: f64 = 0.2;
/// How much longer than a path its coarse and its fine polyline are at a corner.
const EXCESSES: [f64; 2] = [0.6, 0.1];
/// What a new node must save a route.
const TOLL: f64 = 0.4;
/// What a node must save some route not to be pruned.
const LEAST_USE: f64 = 0.2;

pub(super) struct Selection<'a, 'f> {
    pub(super) floor: &'a mut Floor<'f>,
    pub(super) planner: &'a mut Planner,
    /// For the paths that the graph should match.
    pub(super) options: &'a Query,
    pub(super) deadline: &'a Deadline<'a>,
    /// The size of the details that matter, in metres: about the robot's radius.
    pub(super) unit: f64,
    /// It adds no more once there are so many.
    pub(super) most_nodes: usize,
    pub(super) network: Network,
    pub(super) random: Rng,
}

impl Selection<'_, '_> {
    /// The stations are the first nodes.
    pub(super) fn run(mut self, stations: &[MeshPoint]) -> Result<Network, PlanError> {
        for &station in stations {
            self.network.add(self.floor, station);
        }
        let area = self.floor.free_area();
        let area_each = area / (area / self.unit.powi(2)).clamp(SAMPLES[0], SAMPLES[1]);
        let samples = self.floor.samples(area_each, &mut self.random);
        for (component, samples) in self.parts(samples, stations) {
            let least_seen = (LEAST_NOOK * self.unit.powi(2) / area_each).min(LOOKED_AT as f64);
            let first = self.network.nodes.len();
            for _ in 0..ROUNDS {
                self.add_guards(&samples, least_seen)?;
                self.connect(component, TRIPS)?;
                self.network
                    .prune(first, LEAST_USE * self.unit, self.deadline)?;
            }
            self.add_guards(&samples, least_seen)?;
            // Nav2 refuses a graph without edges, and one node serves a small empty room.
            if self.network.nodes.len() == 1 {
                let only = self.network.nodes[0].point;
                let by_distance = nearest(&samples, only, samples.len());
                self.network
                    .add(self.floor, samples[by_distance[samples.len() / 2]]);
            }
            self.connect(component, TRIPS / 2)?;
        }
        Ok(self.network)
    }

    fn has_room(&self) -> bool {
        self.network.nodes.len() < self.most_nodes
    }

    /// The places of each connected part that gets nodes.
    fn parts(
        &mut self,
        samples: Vec<MeshPoint>,
        stations: &[MeshPoint],
    ) -> BTreeMap<u32, Vec<MeshPoint>> {
        let mut parts = BTreeMap::<u32, Vec<MeshPoint>>::new();
        for place in samples.into_iter().chain(stations.iter().copied()) {
            parts
                .entry(self.floor.component(place))
                .or_default()
                .push(place);
        }
        let largest = parts.values().map(Vec::len).max().unwrap_or(0) as f64;
        let served = Vec::from_iter(stations.iter().map(|&place| self.floor.component(place)));
        parts.retain(|part, places| {
            places.len() as f64 >= LEAST_PART * largest || served.contains(part)
        });
        parts
    }

    /// Adds a node wherever `least_seen` samples have none in sight and reach, at the one with most room.
    fn add_guards(&mut self, samples: &[MeshPoint], least_seen: f64) -> Result<(), PlanError> {
        let mut unseen = Vec::new();
        for &sample in samples {
            self.deadline.check()?;
            if !self.sees_a_node(sample) {
                unseen.push((self.floor.room(sample, 20.0 * self.unit), sample));
            }
        }
        unseen.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut unseen = Vec::from_iter(unseen.into_iter().map(|(_, sample)| sample));
        while let Some(sample) = unseen.pop().filter(|_| self.has_room()) {
            self.deadline.check()?;
            if self.sees_a_node(sample) {
                continue;
            }
            let helped = nearest(&unseen, sample.point, 2 * LOOKED_AT)
                .into_iter()
                .filter(|&other| {
                    self.floor.sees(sample, unseen[other].point) && !self.sees_a_node(unseen[other])
                });
            if (1 + helped.count()) as f64 >= least_seen {
                self.network.add(self.floor, sample);
            }
        }
        Ok(())
    }

    fn sees_a_node(&mut self, place: MeshPoint) -> bool {
        let (nodes, reach) = (&self.network.nodes, REACH * self.unit);
        (nearest(nodes, place.point, LOOKED_AT).into_iter())
            .map(|node| nodes[node].point)
            .any(|node| distance(place.point, node) <= reach && self.floor.sees(place, node))
    }

    /// Serves trips between the nodes of a part: to and from its first, and then at random.
    fn connect(&mut self, component: u32, trips: usize) -> Result<(), PlanError> {
        let is_within = |&node: &usize| self.floor.component(self.network.nodes[node]) == component;
        let nodes = Vec::from_iter((0..self.network.nodes.len()).filter(is_within));
        for &node in nodes.iter().skip(1) {
            self.serve([node, nodes[0]])?;
            self.serve([nodes[0], node])?;
        }
        for _ in 0..trips * nodes.len() {
            let ends = [(); 2].map(|()| nodes[self.random.usize(..nodes.len())]);
            self.serve(ends)?;
        }
        Ok(())
    }

    /// Adds the nodes that a trip between two nodes needs.
    fn serve(&mut self, ends: [usize; 2]) -> Result<(), PlanError> {
        let count = self.network.nodes.len();
        let route = self.better_route(ends)?;
        self.keep_only(&route, count);
        Ok(())
    }

    /// Adds the corners of the real path as candidates, and finds the best route if each of those has
    /// a toll. Empty if the graph is good enough, or there is no path.
    fn better_route(&mut self, ends: [usize; 2]) -> Result<Vec<usize>, PlanError> {
        self.deadline.check()?;
        if !self.has_room() {
            return Ok(Vec::new());
        }
        let places = ends.map(|end| self.network.nodes[end]);
        let [from, to] = places.map(|place| (self.floor.roadmap.frame() * place.point).into());
        let preferred = self.options.clearance + SLACK * self.unit;
        let trip = self
            .options
            .between(from, to)
            .preferred_clearance(preferred);
        let path = match self.planner.plan(&trip) {
            Ok(path) => path,
            Err(error) if error.kind() == PlanErrorKind::Cancelled => return Err(error),
            Err(_) => return Ok(Vec::new()),
        };
        let cost = path.cost().unwrap_or(path.length());
        let toll = TOLL * self.unit;
        if self.network.route(ends, cost + toll, |_| 0.0).is_some() {
            return Ok(Vec::new());
        }
        let count = self.network.nodes.len();
        let mut segments = Vec::new();
        Segment::extend_transformed(
            &mut segments,
            path.segments(),
            &self.floor.roadmap.frame().inverse(),
        );
        for excess in EXCESSES {
            let mut last = ends[0];
            for corner in corners(self.floor, places[0], &segments, excess * self.unit) {
                let candidate = self.network.add(self.floor, corner);
                self.network.join(self.floor, last, candidate);
                last = candidate;
            }
            self.network.join(self.floor, last, ends[1]);
        }
        let toll = |node| if node >= count { toll } else { 0.0 };
        Ok(self
            .network
            .route(ends, f64::INFINITY, toll)
            .unwrap_or_default())
    }

    /// Of the nodes from `count` on, keeps those on the route, with its links.
    fn keep_only(&mut self, route: &[usize], count: usize) {
        let places = Vec::from_iter(route.iter().map(|&node| self.network.nodes[node]));
        self.network.truncate(count);
        let mut last = None;
        for (&node, place) in route.iter().zip(places) {
            let node = if node < count {
                node
            } else {
                self.network.add(self.floor, place)
            };
            if let Some(last) = last.replace(node) {
                self.network.join(self.floor, last, node);
            }
        }
    }
}
