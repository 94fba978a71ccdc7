//! A graph of places that see each other, while it is being built.

use super::floor::Floor;
use crate::error::PlanError;
use crate::geometry::{Point, distance, distance_squared};
use crate::search::deadline::Deadline;
use crate::search::marks::Marks;
use crate::search::queue::Queue;
use crate::search::space::MeshPoint;

/// The nearest nodes that a new one is joined to, if it sees them.
const NEIGHBOURS: usize = 48;

/// Both nodes of a line have one, even if it may be driven only one way.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) to: usize,
    /// Infinity against a one-way zone.
    pub(super) cost: f64,
}

#[derive(Default)]
pub(super) struct Network {
    pub(super) nodes: Vec<MeshPoint>,
    pub(super) links: Vec<Vec<Link>>,
    /// No metre costs less.
    least_weight: f64,
    queue: Queue,
    settled: Marks,
    /// Each with its node, its cost and the index of the one before.
    arrivals: Vec<(usize, f64, usize)>,
}

/// The indices of the `count` places nearest to a point, nearest first.
pub(super) fn nearest(places: &[MeshPoint], point: Point, count: usize) -> Vec<usize> {
    let keys = places
        .iter()
        .map(|place| distance_squared(place.point, point).to_bits());
    let mut all = Vec::from_iter(keys.zip(0..));
    if all.len() > count {
        all.select_nth_unstable(count);
        all.truncate(count);
    }
    all.sort_unstable();
    all.into_iter().map(|(_, index)| index).collect()
}

impl Network {
    pub(super) fn new(floor: &Floor) -> Self {
        Self {
            least_weight: floor
                .roadmap
                .regions()
                .map_or(1.0, |regions| regions.least_weight()),
            ..Self::default()
        }
    }

    pub(super) fn add(&mut self, floor: &mut Floor, place: MeshPoint) -> usize {
        let (node, neighbours) = (
            self.nodes.len(),
            nearest(&self.nodes, place.point, NEIGHBOURS),
        );
        self.nodes.push(place);
        self.links.push(Vec::new());
        neighbours
            .into_iter()
            .for_each(|other| self.join(floor, node, other));
        node
    }

    /// Links two nodes if they see each other.
    pub(super) fn join(&mut self, floor: &mut Floor, a: usize, b: usize) {
        let (from, to) = (self.nodes[a], self.nodes[b].point);
        if self.links[a].iter().all(|link| link.to != b) && floor.sees(from, to) {
            self.link(
                [a, b],
                [floor.cost(from.point, to), floor.cost(to, from.point)],
            );
        }
    }

    fn link(&mut self, [a, b]: [usize; 2], [there, back]: [f64; 2]) {
        self.links[a].push(Link { to: b, cost: there });
        self.links[b].push(Link { to: a, cost: back });
    }

    /// Removes the nodes from this index on.
    pub(super) fn truncate(&mut self, count: usize) {
        for link in self.links.split_off(count).into_iter().flatten() {
            if let Some(links) = self.links.get_mut(link.to) {
                links.retain(|link| link.to < count);
            }
        }
        self.nodes.truncate(count);
    }

    /// Removes those nodes from `first` on without which no route through them costs `loss` more.
    pub(super) fn prune(
        &mut self,
        first: usize,
        loss: f64,
        deadline: &Deadline,
    ) -> Result<(), PlanError> {
        for node in (first..self.nodes.len()).rev() {
            deadline.check()?;
            if !self.is_needed(node, loss) {
                self.remove(node);
            }
        }
        Ok(())
    }

    fn is_needed(&mut self, node: usize, loss: f64) -> bool {
        let links = self.links[node].clone();
        let barred = |other| if other == node { f64::INFINITY } else { 0.0 };
        // A node with one link is there to be seen.
        links.len() < 2
            || links.iter().any(|from| {
                let arrival = self.links[from.to].iter().find(|link| link.to == node);
                let arrival = arrival.map_or(f64::INFINITY, |link| link.cost);
                links.iter().any(|to| {
                    let limit = arrival + to.cost + loss;
                    limit.is_finite()
                        && !self.links[from.to]
                            .iter()
                            .any(|link| link.to == to.to && link.cost <= limit)
                        && self.route([from.to, to.to], limit, barred).is_none()
                })
            })
    }

    /// The last node takes its index.
    fn remove(&mut self, node: usize) {
        let last = self.nodes.len() - 1;
        for link in std::mem::take(&mut self.links[node]) {
            self.links[link.to].retain(|link| link.to != node);
        }
        for link in self.links[last].clone() {
            let back = self.links[link.to]
                .iter_mut()
                .filter(|link| link.to == last);
            back.for_each(|link| link.to = node);
        }
        self.nodes.swap_remove(node);
        self.links.swap_remove(node);
    }

    /// The nodes of the cheapest route, by A*, if it costs at most `limit`. Each node adds its `toll`.
    pub(super) fn route(
        &mut self,
        [from, to]: [usize; 2],
        limit: f64,
        toll: impl Fn(usize) -> f64,
    ) -> Option<Vec<usize>> {
        self.settled.reset(self.nodes.len());
        self.queue.clear();
        self.arrivals.clear();
        self.arrivals.push((from, 0.0, usize::MAX));
        self.queue.push(0.0, 0);
        while let Some((_, item)) = self.queue.pop() {
            let arrival @ (node, cost, _) = self.arrivals[item as usize];
            if node == to {
                let back = std::iter::successors(Some(&arrival), |last| self.arrivals.get(last.2));
                let mut route = Vec::from_iter(back.map(|arrival| arrival.0));
                route.reverse();
                return Some(route);
            }
            if !self.settled.visit(node as u32) {
                continue;
            }
            for link in &self.links[node] {
                let cost = cost + link.cost + toll(link.to);
                let rest =
                    self.least_weight * distance(self.nodes[link.to].point, self.nodes[to].point);
                if cost.is_finite()
                    && cost + rest <= limit
                    && self.settled.get(link.to as u32).is_none()
                {
                    self.queue.push(cost + rest, self.arrivals.len() as u32);
                    self.arrivals.push((link.to, cost, item as usize));
                }
            }
        }
        None
    }

    /// The greedy spanner: takes the links shortest first, and keeps one only if the way round it
    /// would cost more than `allowed` says for its own cost.
    pub(super) fn spanner(&self, allowed: impl Fn(f64) -> f64) -> Self {
        let mut lines = Vec::new();
        for (a, links) in self.links.iter().enumerate() {
            for there in links.iter().filter(|link| a < link.to) {
                let back = self.links[there.to].iter().filter(|link| link.to == a);
                lines.extend(back.map(|back| ([a, there.to], [there.cost, back.cost])));
            }
        }
        let least = |[there, back]: [f64; 2]| there.min(back);
        lines.sort_by(|a, b| least(a.1).total_cmp(&least(b.1)));
        let mut sparse = Self {
            nodes: self.nodes.clone(),
            links: vec![Vec::new(); self.nodes.len()],
            least_weight: self.least_weight,
            ..Self::default()
        };
        for ([a, b], costs) in lines {
            let mut ways = [[a, b], [b, a]]
                .into_iter()
                .zip(costs)
                .filter(|way| way.1.is_finite());
            if ways.any(|(ends, cost)| sparse.route(ends, allowed(cost), |_| 0.0).is_none()) {
                sparse.link([a, b], costs);
            }
        }
        sparse
    }
}
