//! What searches for one goal and one disc have found: ways to the goal, and bounds elsewhere.
//!
//! If the shortest path is `total` long and a bend was reached at `cost`, no way on from that bend
//! is shorter than `total - cost`, wherever the next search starts. On the path that is exact.

use std::collections::HashMap;
use std::f64::consts::TAU;

use foldhash::fast::FixedState;

use super::bend::{Bend, Standing};
use super::tree::Tree;
use super::upheaval::Upheaval;
use crate::geometry::tangent::Pivot;
use crate::geometry::{Point, STRAIGHT, distance, side_distance_squared, within_turn};
use crate::mesh::{Changes, NONE};
use crate::path::Segment;
use crate::search::circle::Circle;
use crate::search::space::ConfigSpace;

/// The most marks, and the most steps: 2 MB in all.
const MOST_ENTRIES: usize = 7_000;

/// One arrival on a circle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// The angle of its heading, and how far the disc can roll on and back from there.
    angle: f64,
    free: [f64; 2],
    /// No way from there to the goal is shorter.
    rest: f64,
    /// The first step of a way that is just that long, or `NONE`.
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

/// A known way on from a bend, less the angle by which the bend is into its first arc.
#[derive(Clone, Copy)]
pub(super) struct Onwards {
    step: u32,
    rolled: f64,
    pub(super) length: f64,
}

#[derive(Debug, Default)]
pub(in crate::search) struct GoalTree {
    marks: HashMap<Circle, Mark, FixedState>,
    steps: Vec<Step>,
}

impl Step {
    /// No point of it is nearer to this one.
    fn least_distance(&self, point: Point) -> f64 {
        let from_line = side_distance_squared(point, self.line[0], self.line[1]).sqrt();
        from_line.min(distance(point, self.pivot.centre) - self.pivot.offset.abs())
    }
}

impl Mark {
    /// The angle from this arrival on to another of the same sense.
    #[inline(always)]
    fn roll_to(&self, bend: &Bend) -> f64 {
        let angle = within_turn(bend.sense() * (bend.angle - self.angle));
        if angle > TAU - STRAIGHT { 0.0 } else { angle }
    }

    /// No way from that other arrival to the goal is shorter.
    #[inline]
    pub(super) fn bound(&self, bend: &Bend) -> f64 {
        let on = self.roll_to(bend);
        let by = |angle: f64, free: f64| if angle <= free { angle } else { f64::INFINITY };
        self.rest - bend.pivot.offset.abs() * by(on, self.free[0]).min(by(TAU - on, self.free[1]))
    }
}

impl GoalTree {
    pub(super) fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.marks.clear();
        self.steps.clear();
    }

    #[inline(always)]
    pub(super) fn mark(&self, circle: Circle) -> Option<&Mark> {
        self.marks.get(&circle)
    }

    /// The shortest way on from a bend at the mark's circle, if it arrives on a known one.
    #[inline]
    pub(super) fn onwards(&self, mark: &Mark, bend: &Bend) -> Option<Onwards> {
        let (step, rolled) = (self.steps.get(mark.step as usize)?, mark.roll_to(bend));
        (rolled <= step.sweep).then(|| Onwards {
            step: mark.step,
            rolled,
            length: mark.rest - bend.pivot.offset.abs() * rolled,
        })
    }

    fn steps_from(&self, first: u32) -> impl Iterator<Item = &Step> {
        let step = |index: u32| self.steps.get(index as usize);
        std::iter::successors(step(first), move |before| step(before.next))
    }

    /// The whole path: through the tree to its bend `last`, and on from there.
    pub(super) fn join(&self, tree: &Tree, last: u32, onwards: Onwards) -> Vec<Segment> {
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

    /// Takes in a finished search. Its path ends with the bend `last`: at the goal, or with `onwards`.
    pub(super) fn record(&mut self, tree: &Tree, last: u32, onwards: Option<Onwards>) {
        let total = tree.bends[last as usize].cost + onwards.map_or(0.0, |way| way.length);
        let steps = tree.way_back(last).count();
        if self.steps.len().max(self.marks.len()) + steps > MOST_ENTRIES {
            return self.clear();
        }
        let circle_of = |bend: &Bend| Circle::new(bend.corner, bend.sense());
        let mark_of = |bend: &Bend, step| Mark {
            angle: bend.angle,
            free: [bend.free_ahead(), bend.free_behind()],
            rest: total - bend.cost,
            step,
        };

        let mut next = NONE;
        if let Some(Onwards { step, rolled, .. }) = onwards {
            let known = self.steps[step as usize];
            next = self.add(Step {
                angle: tree.bends[last as usize].angle,
                sweep: known.sweep - rolled,
                ..known
            });
        }
        for [bend, parent] in tree.way_back(last).take(steps - 1) {
            next = self.add(Step {
                pivot: parent.pivot,
                angle: parent.angle,
                sweep: bend.parent_sweep,
                line: [parent, bend].map(|end| end.pivot.touched_at(bend.heading)),
                next,
            });
            self.marks.insert(circle_of(parent), mark_of(parent, next));
        }

        // Half the room is left for the paths of later searches.
        let others = tree.bends[1..last as usize].iter();
        for bend in others.filter(|bend| bend.standing == Standing::Proved) {
            let is_news = match self.mark(circle_of(bend)) {
                Some(mark) => mark.step == NONE && mark.bound(bend) < total - bend.cost,
                None => 2 * self.marks.len() < MOST_ENTRIES,
            };
            if is_news {
                self.marks.insert(circle_of(bend), mark_of(bend, NONE));
            }
        }
    }

    fn add(&mut self, step: Step) -> u32 {
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    /// Keeps the bounds that no wall which went can undercut, and of their ways those that no new
    /// wall comes near.
    pub(super) fn follow(&mut self, space: &ConfigSpace, changes: &Changes, goal: Point) {
        if self.marks.is_empty() {
            return;
        }
        let upheaval = Upheaval::of(changes, goal, space.radius);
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
                .push(is_later_blocked || upheaval.may_block(|point| step.least_distance(point)));
        }
        self.marks.retain(|circle, mark| {
            if is_blocked.get(mark.step as usize) == Some(&true) {
                mark.step = NONE;
            }
            let corner = space.mesh.point(circle.corner());
            !upheaval.may_shorten(corner, mark.rest + space.radius)
        });
    }
}
