//! Perimeter search (Dillenburg and Nelson, 1994): a short search from the goal gives a better
//! heuristic for the search from the start. Nothing of it outlives a query.
//!
//! Between two rows of posts, the straight line underrates the second crossing so much that nearly
//! every pair of gaps would be tried. The perimeter knows that crossing's cost.

use std::f64::consts::TAU;

use super::node::SearchNode;
use crate::geometry::{Point, Vector, between, cross, distance, dot};
use crate::mesh::NONE;
use crate::search::marks::Marks;
use crate::search::space::ConfigSpace;

/// Where a path from the goal arrives at its second corner.
#[derive(Clone, Copy, Debug)]
struct Arrival {
    point: Point,
    heading: Vector,
    cost: f64,
}

#[derive(Debug, Default)]
pub(super) struct Perimeter {
    arrivals: Vec<Arrival>,
    /// The corners of the last two nodes, from which a path may pass no arrival.
    inside: Marks,
    /// Longer paths were not followed. `None` unless all others were.
    horizon: Option<f64>,
}

impl Perimeter {
    pub(super) fn forget(&mut self) {
        self.horizon = None;
    }

    pub(super) fn begin(&mut self, space: &ConfigSpace) {
        self.arrivals.clear();
        self.inside.reset(space.mesh.vertices.len());
    }

    /// Takes the first or the second node of a path from the goal.
    pub(super) fn add(&mut self, space: &ConfigSpace, node: &SearchNode) {
        self.inside.set(space.mesh.edge(node.spoke).origin, 0);
        if node.parent != 0 {
            self.arrivals.push(Arrival {
                point: node.pivot.touched_at(node.heading),
                heading: node.heading,
                cost: node.cost,
            });
        }
    }

    pub(super) fn close(&mut self, horizon: f64) {
        self.horizon = Some(horizon);
    }

    /// If a shortest path leads through the node, it is no shorter than this.
    #[inline]
    pub(super) fn bound(&self, space: &ConfigSpace, node: &SearchNode) -> Option<f64> {
        let horizon = self.horizon.filter(|_| node.spoke != NONE)?;
        let corner = space.mesh.edge(node.spoke).origin;
        (self.inside.get(corner).is_none()).then(|| self.least_through(space, node, horizon))
    }

    fn least_through(&self, space: &ConfigSpace, node: &SearchNode, horizon: f64) -> f64 {
        let (from, mut least) = (node.pivot.touched_at(node.heading), horizon - node.cost);
        for arrival in &self.arrivals {
            let apart = distance(from, arrival.point);
            let mut rest = apart + arrival.cost;
            // Only so far apart are the turns at the two ends sure to be two.
            if rest < least && apart > TAU * space.radius {
                let line = between(from, arrival.point) / apart;
                rest += space.radius
                    * (loss_in_turning(node.heading, line)
                        + loss_in_turning(arrival.heading, -line));
            }
            least = least.min(rest);
        }
        node.cost + least - space.slack
    }
}

/// A shortest path has no corner and no arc tighter than the disc. So it falls at least this many
/// radii behind a straight line while it turns onto it: a little less than the angle minus its sine.
#[inline(always)]
fn loss_in_turning(heading: Vector, line: Vector) -> f64 {
    let squared = (2.0 - 2.0 * dot(heading, line) - 1e-14).max(0.0);
    let series = 1.0 / 24.0 + squared * (3.0 / 640.0 + squared * 5.0 / 7168.0);
    squared.sqrt() * (1.0 + squared * series) - cross(heading, line).abs()
}
