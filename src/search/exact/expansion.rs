//! Puts a node's successors on the open list, each under an admissible bound on the paths through
//! it.

use std::f64::consts::PI;

use super::heuristic_cache::HeuristicCache;
use super::node::SearchNode;
use super::open_list::{OpenEntry, OpenList};
use super::tree::SearchTree;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{STRAIGHT, cross, distance, dot};
use crate::mesh::{EdgeId, NONE};
use crate::search::circle::Circle;
use crate::search::task::Task;

/// A cached path ties with every node that its search had settled. This factor lets it go first.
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

pub(super) struct Expansion<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) tree: &'a SearchTree,
    pub(super) known: Option<&'a HeuristicCache>,
    pub(super) open: &'a mut OpenList,
    /// The node that the tangents leave, and its place in the tree.
    pub(super) node: &'a SearchNode,
    pub(super) index: u32,
}

impl Expansion<'_> {
    /// A little less than the angle from the arrival to the tangent, without trigonometry. `None`
    /// for most tangents that the disc may not roll on to.
    #[inline(always)]
    fn least_sweep(&self, tangent: &Tangent) -> Option<f64> {
        let (node, heading) = (self.node, tangent.heading);
        if node.parent == NONE {
            return Some(0.0);
        }
        if node.sense() * cross(node.heading, heading) < -2.0 * STRAIGHT {
            return (!node.turns_half_at_most()).then_some(PI);
        }
        let squared = (2.0 - 2.0 * dot(node.heading, heading) - 1e-14).max(0.0);
        let sweep = squared.sqrt() * (1.0 + squared * (1.0 / 24.0 + squared * 3.0 / 640.0));
        (sweep <= node.max_sweep).then_some(sweep)
    }

    #[inline(always)]
    pub(super) fn corner(&mut self, target: Target, tangent: &Tangent) {
        let Some(sweep) = self.least_sweep(tangent) else {
            return;
        };
        let cost = self.node.cost + self.task.space.radius * sweep + tangent.length;
        if let Some(key) = self.key(&target, tangent, cost) {
            self.open.push_entry(key, self.entry(&target));
        }
    }

    /// The key of an arrival that costs at least `cost`, unless it is of no use.
    #[inline]
    fn key(&self, target: &Target, tangent: &Tangent, mut cost: f64) -> Option<f64> {
        let (task, corner) = (self.task, target.circle.corner());
        let mark = (self.known).and_then(|known| Some((known, known.mark(target.circle)?)));
        let (mut rest, mut known_length) = (0.0, None);
        if mark.is_some() || self.tree.has_reached(corner) {
            let node = self.arrival(target.pivot, target.spoke, tangent)?;
            self.tree.useful_sweep(&task.space, corner, &node)?;
            cost = node.cost;
            if let Some((known, mark)) = mark {
                rest = mark.bound(&node);
                known_length = known.onwards(mark, &node).map(|onwards| onwards.length);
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
            None => (cost + rest).max(self.node.bound),
        })
    }

    #[inline(always)]
    fn entry(&self, target: &Target) -> OpenEntry {
        OpenEntry {
            parent: self.index,
            corner: target.circle.corner(),
            spoke: target.spoke,
            turns_left: target.pivot.offset > 0.0,
            is_hidden: target.is_hidden,
            is_lazy: target.is_lazy,
        }
    }

    pub(super) fn tangent_to_goal(&self) -> Tangent {
        Tangent::between(self.node.pivot, Pivot::point(self.task.goal.point))
    }

    /// The start's own line to the goal is known to be blocked.
    pub(super) fn goal(&mut self, tangent: &Tangent) {
        if self.node.parent != NONE
            && let Some(node) = self.arrival(Pivot::point(self.task.goal.point), NONE, tangent)
            && node.cost <= self.task.longest
        {
            let entry = OpenEntry {
                parent: self.index,
                corner: NONE,
                spoke: NONE,
                turns_left: true,
                is_hidden: false,
                is_lazy: false,
            };
            self.open.push_entry(node.cost, entry);
        }
    }

    #[inline(always)]
    fn arrival(&self, pivot: Pivot, spoke: EdgeId, tangent: &Tangent) -> Option<SearchNode> {
        (self.node).followed_by(self.index, pivot, spoke, tangent, self.task.space.radius)
    }
}
