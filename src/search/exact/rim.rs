//! The last bends but one of all ways to the goal, as a bound on the rest from anywhere else.
//!
//! Between two rows of posts, nearly every pair of gaps is within what the straight line underrates
//! the second crossing. The rim knows that crossing's cost, so only the best first gaps look on.

use std::f64::consts::TAU;

use super::bend::Bend;
use crate::geometry::{Point, Vector, between, cross, distance, dot};
use crate::mesh::NONE;
use crate::search::marks::Marks;
use crate::search::space::ConfigSpace;

/// Where a way from the goal arrives at its second corner.
#[derive(Clone, Copy, Debug)]
struct Arrival {
    point: Point,
    heading: Vector,
    cost: f64,
}

#[derive(Debug, Default)]
pub(super) struct Rim {
    arrivals: Vec<Arrival>,
    /// The corners of the last two bends, from which a way may pass no arrival.
    inside: Marks,
    /// Longer paths were not followed. `None` unless all others were.
    horizon: Option<f64>,
}

impl Rim {
    pub(super) fn forget(&mut self) {
        self.horizon = None;
    }

    pub(super) fn begin(&mut self, space: &ConfigSpace) {
        self.arrivals.clear();
        self.inside.reset(space.mesh.vertices.len());
    }

    /// Takes the first or the second bend of a way from the goal.
    pub(super) fn add(&mut self, space: &ConfigSpace, bend: &Bend) {
        self.inside.set(space.mesh.edge(bend.spoke).origin, 0);
        if bend.parent != 0 {
            self.arrivals.push(Arrival {
                point: bend.pivot.touched_at(bend.heading),
                heading: bend.heading,
                cost: bend.cost,
            });
        }
    }

    pub(super) fn close(&mut self, horizon: f64) {
        self.horizon = Some(horizon);
    }

    /// If a shortest path leads through the bend, it is no shorter than this.
    #[inline]
    pub(super) fn bound(&self, space: &ConfigSpace, bend: &Bend) -> Option<f64> {
        let horizon = self.horizon.filter(|_| bend.spoke != NONE)?;
        let corner = space.mesh.edge(bend.spoke).origin;
        (self.inside.get(corner).is_none()).then(|| self.least_through(space, bend, horizon))
    }

    fn least_through(&self, space: &ConfigSpace, bend: &Bend, horizon: f64) -> f64 {
        let (from, mut least) = (bend.pivot.touched_at(bend.heading), horizon - bend.cost);
        for arrival in &self.arrivals {
            let apart = distance(from, arrival.point);
            let mut rest = apart + arrival.cost;
            // Only so far apart are the turns at the two ends sure to be two.
            if rest < least && apart > TAU * space.radius {
                let line = between(from, arrival.point) / apart;
                rest += space.radius
                    * (loss_in_turning(bend.heading, line)
                        + loss_in_turning(arrival.heading, -line));
            }
            least = least.min(rest);
        }
        bend.cost + least - space.slack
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
