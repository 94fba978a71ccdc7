//! The Adaptive A* cache for one goal and one disc: paths to the goal, and lower bounds elsewhere.
//!
//! If the shortest path is `total` long and a node was reached at `cost`, no path from that node to
//! the goal is shorter than `total - cost`, wherever the next search starts. On the path that is
//! exact.

use std::collections::HashMap;
use std::f64::consts::TAU;

use foldhash::fast::FixedState;

use super::changed_areas::ChangedAreas;
use super::node::{EdgeState, SearchNode};
use super::tree::SearchTree;
use crate::geometry::tangent::Pivot;
use crate::geometry::{Point, STRAIGHT, distance, side_distance_squared, within_turn};
use crate::mesh::{Changes, NONE};
use crate::path::Segment;
use crate::search::circle::Circle;
use crate::search::space::ConfigSpace;

/// The most marks, and the most steps: 2 MB in all.
const MOST_ENTRIES: usize = 7_000;

/// What is known of one arrival on a circle.
#[derive(Clone, Copy, Debug)]
pub(super) struct CachedBound {
    /// The angle of its heading, and how far the disc can roll on and back from there.
    angle: f64,
    free: [f64; 2],
    /// No path from there to the goal is shorter.
    rest: f64,
    /// The first step of a path that is just that long, or `NONE`.
    step: u32,
}

/// An arc and the line after it.
#[derive(Clone, Copy, Debug)]
struct Step {
    pivot: Pivot,
    angle: f64,
    sweep: f64,
    line: [Point; 2],
    next: u32,
}

/// A cached path from a node to the goal. The node is already `rolled` into its first arc.
#[derive(Clone, Copy)]
pub(super) struct CachedPath {
    step: u32,
    rolled: f64,
    pub(super) length: f64,
}

#[derive(Debug, Default)]
pub(in crate::search) struct HeuristicCache {
    marks: HashMap<Circle, CachedBound, FixedState>,
    steps: Vec<Step>,
}

impl Step {
    /// No point of it is nearer to this one.
    fn least_distance(&self, point: Point) -> f64 {
        let from_line = side_distance_squared(point, self.line[0], self.line[1]).sqrt();
        from_line.min(distance(point, self.pivot.centre) - self.pivot.offset.abs())
    }
}

impl CachedBound {
    /// The angle from this arrival on to another of the same sense.
    #[inline(always)]
    fn roll_to(&self, node: &SearchNode) -> f64 {
        let angle = within_turn(node.sense() * (node.angle - self.angle));
        if angle > TAU - STRAIGHT { 0.0 } else { angle }
    }

    /// No path from that other arrival to the goal is shorter.
    #[inline]
    pub(super) fn bound(&self, node: &SearchNode) -> f64 {
        let on = self.roll_to(node);
        let by = |angle: f64, free: f64| if angle <= free { angle } else { f64::INFINITY };
        self.rest - node.pivot.offset.abs() * by(on, self.free[0]).min(by(TAU - on, self.free[1]))
    }
}

impl HeuristicCache {
    pub(super) fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.marks.clear();
        self.steps.clear();
    }

    #[inline(always)]
    pub(super) fn mark(&self, circle: Circle) -> Option<&CachedBound> {
        self.marks.get(&circle)
    }

    /// The shortest path on from a node at the mark's circle, if it arrives on a known one.
    #[inline]
    pub(super) fn onwards(&self, mark: &CachedBound, node: &SearchNode) -> Option<CachedPath> {
        let (step, rolled) = (self.steps.get(mark.step as usize)?, mark.roll_to(node));
        (rolled <= step.sweep).then(|| CachedPath {
            step: mark.step,
            rolled,
            length: mark.rest - node.pivot.offset.abs() * rolled,
        })
    }

    fn steps_from(&self, first: u32) -> impl Iterator<Item = &Step> {
        let step = |index: u32| self.steps.get(index as usize);
        std::iter::successors(step(first), move |before| step(before.next))
    }

    /// The whole path: through the tree to its node `last`, and on from there.
    pub(super) fn join(&self, tree: &SearchTree, last: u32, onwards: CachedPath) -> Vec<Segment> {
        let mut segments = tree.segments_to(last, 2 * self.steps_from(onwards.step).count());
        let mut rolled = onwards.rolled;
        for step in self.steps_from(onwards.step) {
            let angle = step.angle + rolled.copysign(step.pivot.offset);
            segments.extend(Segment::turn(step.pivot, angle, step.sweep - rolled));
            segments.extend(Segment::line(step.line[0], step.line[1]));
            rolled = 0.0;
        }
        segments
    }

    /// Takes in a finished search. Its path ends with the node `last`: at the goal, or with `onwards`.
    pub(super) fn record(&mut self, tree: &SearchTree, last: u32, onwards: Option<CachedPath>) {
        let total = tree.nodes[last as usize].cost + onwards.map_or(0.0, |way| way.length);
        let steps = tree.way_back(last).count();
        if self.steps.len().max(self.marks.len()) + steps > MOST_ENTRIES {
            return self.clear();
        }
        let circle_of = |node: &SearchNode| Circle::new(node.corner, node.sense());
        let mark_of = |node: &SearchNode, step| CachedBound {
            angle: node.angle,
            free: [node.free_ahead(), node.free_behind()],
            rest: total - node.cost,
            step,
        };

        let mut next = NONE;
        if let Some(CachedPath { step, rolled, .. }) = onwards {
            let known = self.steps[step as usize];
            next = self.add(Step {
                angle: tree.nodes[last as usize].angle,
                sweep: known.sweep - rolled,
                ..known
            });
        }
        for [node, parent] in tree.way_back(last).take(steps - 1) {
            next = self.add(Step {
                pivot: parent.pivot,
                angle: parent.angle,
                sweep: node.parent_sweep,
                line: [parent, node].map(|end| end.pivot.touched_at(node.heading)),
                next,
            });
            self.marks.insert(circle_of(parent), mark_of(parent, next));
        }

        // Half the room is left for the paths of later searches.
        let others = tree.nodes[1..last as usize].iter();
        for node in others.filter(|node| node.state == EdgeState::Free) {
            let is_news = match self.mark(circle_of(node)) {
                Some(mark) => mark.step == NONE && mark.bound(node) < total - node.cost,
                None => 2 * self.marks.len() < MOST_ENTRIES,
            };
            if is_news {
                self.marks.insert(circle_of(node), mark_of(node, NONE));
            }
        }
    }

    fn add(&mut self, step: Step) -> u32 {
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    /// Follows an edit. Drops each bound that a removed wall may undercut, and each path that a new
    /// wall comes near.
    pub(super) fn follow(&mut self, space: &ConfigSpace, changes: &Changes, goal: Point) {
        if self.marks.is_empty() {
            return;
        }
        let areas = ChangedAreas::of(changes, goal, space.radius);
        for &vertex in &changes.vertices {
            for sense in [1.0, -1.0] {
                self.marks.remove(&Circle::new(vertex, sense));
            }
        }
        // Each step was added after the one that follows it.
        let mut is_blocked = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let is_later_blocked = is_blocked.get(step.next as usize) == Some(&true);
            is_blocked
                .push(is_later_blocked || areas.may_block(|point| step.least_distance(point)));
        }
        self.marks.retain(|circle, mark| {
            if is_blocked.get(mark.step as usize) == Some(&true) {
                mark.step = NONE;
            }
            let corner = space.mesh.point(circle.corner());
            !areas.may_shorten(corner, mark.rest + space.radius)
        });
    }
}
