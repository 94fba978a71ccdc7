//! Turns a tangent from a settled bend into a lead, under a bound on every path along it.

use std::f64::consts::PI;

use super::bend::Bend;
use super::frontier::{Frontier, Lead};
use super::goal_tree::GoalTree;
use super::tree::Tree;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{STRAIGHT, cross, distance, dot};
use crate::mesh::{EdgeId, NONE};
use crate::search::circle::Circle;
use crate::search::task::Task;

/// A known way ties with all that the search which found it had settled. This lets it go first.
const HEAD_START: f64 = 1.0 - f32::EPSILON as f64;

/// The far end of a tangent, and what is known of it.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) pivot: Pivot,
    pub(super) circle: Circle,
    pub(super) spoke: EdgeId,
    pub(super) is_hidden: bool,
    pub(super) is_lazy: bool,
}

pub(super) struct Proposer<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) tree: &'a Tree,
    pub(super) known: Option<&'a GoalTree>,
    pub(super) frontier: &'a mut Frontier,
    /// The bend that the tangents leave, and its place in the tree.
    pub(super) bend: &'a Bend,
    pub(super) index: u32,
}

impl Proposer<'_> {
    /// A little less than the angle from the arrival to the tangent, without trigonometry. `None`
    /// for most tangents that the disc may not roll on to.
    #[inline(always)]
    fn least_sweep(&self, tangent: &Tangent) -> Option<f64> {
        let (bend, heading) = (self.bend, tangent.heading);
        if bend.parent == NONE {
            return Some(0.0);
        }
        if bend.sense() * cross(bend.heading, heading) < -2.0 * STRAIGHT {
            return (!bend.turns_half_at_most()).then_some(PI);
        }
        let squared = (2.0 - 2.0 * dot(bend.heading, heading) - 1e-14).max(0.0);
        let sweep = squared.sqrt() * (1.0 + squared * (1.0 / 24.0 + squared * 3.0 / 640.0));
        (sweep <= bend.max_sweep).then_some(sweep)
    }

    #[inline(always)]
    pub(super) fn corner(&mut self, target: Target, tangent: &Tangent) {
        let Some(sweep) = self.least_sweep(tangent) else {
            return;
        };
        let cost = self.bend.cost + self.task.space.radius * sweep + tangent.length;
        if let Some(key) = self.key(&target, tangent, cost) {
            self.frontier.push_lead(key, self.lead(&target));
        }
    }

    /// The key of an arrival that costs at least `cost`, unless it is of no use.
    #[inline]
    fn key(&self, target: &Target, tangent: &Tangent, mut cost: f64) -> Option<f64> {
        let (task, corner) = (self.task, target.circle.corner());
        let mark = (self.known).and_then(|known| Some((known, known.mark(target.circle)?)));
        let (mut rest, mut known_length) = (0.0, None);
        if mark.is_some() || self.tree.has_reached(corner) {
            let bend = self.arrival(target.pivot, target.spoke, tangent)?;
            self.tree.useful_sweep(&task.space, corner, &bend)?;
            cost = bend.cost;
            if let Some((known, mark)) = mark {
                rest = mark.bound(&bend);
                known_length = known.onwards(mark, &bend).map(|onwards| onwards.length);
            }
        }
        rest = rest.max(distance(
            target.pivot.touched_at(tangent.heading),
            task.goal.point,
        ));
        if !target.is_hidden {
            rest = rest.max(task.bound_at(target.spoke) - task.space.radius);
        }
        (cost + rest <= task.longest).then(|| match known_length {
            Some(length) => HEAD_START * (cost + length),
            None => (cost + rest).max(self.bend.bound),
        })
    }

    #[inline(always)]
    fn lead(&self, target: &Target) -> Lead {
        Lead {
            parent: self.index,
            corner: target.circle.corner(),
            spoke: target.spoke,
            turns_left: target.pivot.offset > 0.0,
            is_hidden: target.is_hidden,
            is_lazy: target.is_lazy,
        }
    }

    pub(super) fn tangent_to_goal(&self) -> Tangent {
        Tangent::between(self.bend.pivot, Pivot::point(self.task.goal.point))
    }

    /// The start's own line to the goal is known to be blocked.
    pub(super) fn goal(&mut self, tangent: &Tangent) {
        if self.bend.parent != NONE
            && let Some(bend) = self.arrival(Pivot::point(self.task.goal.point), NONE, tangent)
            && bend.cost <= self.task.longest
        {
            let lead = Lead {
                parent: self.index,
                corner: NONE,
                spoke: NONE,
                turns_left: true,
                is_hidden: false,
                is_lazy: false,
            };
            self.frontier.push_lead(bend.cost, lead);
        }
    }

    #[inline(always)]
    fn arrival(&self, pivot: Pivot, spoke: EdgeId, tangent: &Tangent) -> Option<Bend> {
        (self.bend).followed_by(self.index, pivot, spoke, tangent, self.task.space.radius)
    }
}
