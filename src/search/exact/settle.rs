//! Proposing bends cheaply, and proving them when their turn comes.

use std::f64::consts::TAU;

use super::bend::{Bend, STRAIGHT, within_turn};
use super::{TangentSearch, Task, fan};
use crate::geometry::tangent::{Pivot, Tangent, tangent_direction};
use crate::geometry::{Vector, between, cross, distance, dot};
use crate::mesh::{EdgeId, NONE};
use crate::search::probe::Probe;
use crate::search::sight::cone::Cone;

/// Covers the `f32` in which a corner's walls are stored.
const CORNER_TOLERANCE: f64 = 1e-5;

impl TangentSearch {
    /// Proposes both ways round the vertex at the tail of `spoke`, if it is a corner.
    #[inline(always)]
    pub(super) fn propose_corner(&mut self, task: &Task, cone: &Cone, spoke: EdgeId) {
        let mesh = task.space.mesh;
        let vertex = mesh.vertex(mesh.edge(spoke).origin);
        if vertex.corner[0][0].is_nan() {
            return;
        }
        let from = self.bends[cone.bend as usize].pivot;
        let span = between(from.centre, vertex.point);
        let span_squared = dot(span, span);
        let wall = |index: usize| {
            Vector::new(
                vertex.corner[index][0].into(),
                vertex.corner[index][1].into(),
            )
        };
        for sense in [1.0, -1.0] {
            let to = Pivot {
                centre: vertex.point,
                offset: sense * task.space.radius,
            };
            let (direction, _) = tangent_direction(span, to.offset - from.offset);
            let least = -CORNER_TOLERANCE * span_squared;
            let walls_behind = (sense * cross(direction, wall(0)) > least)
                & (sense * cross(direction, wall(1)) > least);
            if walls_behind & !from.squeezes(&to) {
                let tangent = Tangent::between(from, to);
                if !cone.blocks(&task.space, &from, &tangent) {
                    self.propose(task, cone, to, spoke, &tangent);
                }
            }
        }
    }

    pub(super) fn propose_goal(&mut self, task: &Task, cone: &Cone) {
        let (parent, to) = (
            &self.bends[cone.bend as usize],
            Pivot::point(task.goal.point),
        );
        let tangent = Tangent::between(parent.pivot, to);
        if parent.parent != NONE && !cone.blocks(&task.space, &parent.pivot, &tangent) {
            self.propose(task, cone, to, NONE, &tangent);
        }
    }

    fn propose(
        &mut self,
        task: &Task,
        cone: &Cone,
        pivot: Pivot,
        spoke: EdgeId,
        tangent: &Tangent,
    ) {
        let parent = &self.bends[cone.bend as usize];
        let Some(mut bend) =
            parent.followed_by(cone.bend, pivot, spoke, tangent, task.space.radius)
        else {
            return;
        };
        bend.is_hidden = cone.is_hidden;
        let mut remaining = 0.0;
        if !bend.is_goal() {
            if self.useful_sweep(task, &bend).is_none() {
                return;
            }
            remaining = distance(pivot.touched_at(tangent.heading), task.goal.point);
            if !bend.is_hidden {
                remaining = remaining.max(task.bound_at(spoke) - task.space.radius);
            }
        }
        bend.bound = (bend.cost + remaining).max(parent.bound);
        if bend.bound <= task.longest {
            self.queue.push(bend.bound, self.bends.len() as u32);
            self.bends.push(bend);
        }
    }

    /// How far it is worth turning, given the arrivals already settled on the same circle: a point
    /// of it that one of them reaches sooner, rolling either way, is on no shortest path from this
    /// one. `None` if that holds for the arrival itself.
    #[inline]
    fn useful_sweep(&self, task: &Task, bend: &Bend) -> Option<f64> {
        let (radius, slack) = (task.space.radius, task.space.slack);
        let mut useful = f64::INFINITY;
        let mut index = self
            .settled
            .get(task.space.mesh.edge(bend.spoke).origin)
            .unwrap_or(NONE);
        while let Some(rival) = self.bends.get(index as usize) {
            index = rival.earlier;
            let anticlockwise = within_turn(bend.normal_angle() - rival.normal_angle());
            for (way, angle) in [anticlockwise, TAU - anticlockwise].into_iter().enumerate() {
                if angle > rival.free[way] + STRAIGHT {
                    continue;
                }
                // A tie settles nothing, unless the rival can go on just as this bend would.
                let is_same_sense = rival.pivot.offset == bend.pivot.offset;
                let rolls_away = (way == 0) == (bend.pivot.offset > 0.0);
                let stands_in = is_same_sense && (rolls_away || angle <= STRAIGHT);
                let lead = rival.cost + radius * angle - bend.cost;
                if lead <= if stands_in { slack } else { -slack } {
                    return None;
                }
                if !rolls_away
                    && lead < 2.0 * radius * angle + if is_same_sense { slack } else { -slack }
                {
                    useful = useful.min((lead + 2.0 * slack) / (2.0 * radius));
                }
            }
        }
        Some(useful)
    }

    /// Checks the bend's tangent and, if it holds, looks on from there.
    pub(super) fn settle(&mut self, task: &Task, probe: &mut Probe, index: u32) {
        let (space, bend) = (&task.space, &self.bends[index as usize]);
        let Some(useful) = self.useful_sweep(task, bend) else {
            return;
        };
        let Some((spoke, triangle)) = fan::arrival(space, bend) else {
            return;
        };
        let tangent = bend.tangent(&self.bends[bend.parent as usize]);
        if !probe.is_clear(space, triangle, &tangent) {
            return;
        }
        let free = fan::free_angles(space, bend);
        let vertex = space.mesh.edge(spoke).origin;
        let bend = &mut self.bends[index as usize];
        bend.spoke = spoke;
        bend.allow(free, useful);
        bend.earlier = self.settled.get(vertex).unwrap_or(NONE);
        self.settled.set(vertex, index);
        self.look_round_corner(task, index, spoke);
    }
}
