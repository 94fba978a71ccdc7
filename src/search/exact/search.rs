//! The search's loop: takes leads from the queue, proves them, and looks on from those that hold.

use super::barrier::hugged_triangle;
use super::bend::{Bend, Standing};
use super::curve::{Curve, GENTLE};
use super::fan;
use super::frontier::{Frontier, Lead, Waiting};
use super::goal_tree::{GoalTree, Onwards};
use super::propose::Proposer;
use super::rim::Rim;
use super::spread;
use super::tree::Tree;
use crate::geometry::tangent::Tangent;
use crate::mesh::NONE;
use crate::path::Segment;
use crate::search::circle::Circle;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::task::{Progress, Task};

/// After so many gentle bends in a row, the search looks ahead along their wall.
const CURVE_BEGINS: u16 = 8;
/// The start is fanned out if it leads straight to so many bends, and those are a third of all.
const FANNED_OUT: usize = 64;
/// A rim holds the paths that are at most so many radii longer than the search has got to.
const RIM_HORIZON: f64 = 4.0;
/// Queue items after which a rim is given up.
const RIM_STEPS: usize = 1 << 17;

#[derive(Debug, Default)]
pub(in crate::search) struct TangentSearch {
    pub(super) frontier: Frontier,
    pub(super) tree: Tree,
    curve: Curve,
    rim: Rim,
}

impl TangentSearch {
    /// The caller has found that the straight line to the goal is blocked.
    pub(in crate::search) fn begin(&mut self, task: &Task, goal: Option<&GoalTree>) {
        self.rim.forget();
        self.frontier.clear();
        self.tree.plant(&task.space, task.start);
        spread::look(&mut self.proposer(task, goal, 0));
    }

    /// The bends that it has settled.
    pub(in crate::search) fn effort(&self) -> usize {
        self.tree.bends.len()
    }

    pub(in crate::search) fn memory_bytes(&self) -> usize {
        self.frontier.memory_bytes() + size_of_val(self.tree.bends.as_slice())
    }

    /// Takes up to `steps` items from the queue. The goal's tree takes in the way that is found.
    pub(in crate::search) fn run(
        &mut self,
        task: &Task,
        goal: Option<&mut GoalTree>,
        probe: &mut Probe,
        steps: usize,
    ) -> Progress<Vec<Segment>> {
        let known = goal.as_deref();
        for _ in 0..steps {
            match self.frontier.pop() {
                None => return Progress::Exhausted,
                Some((_, Waiting::Cone(cone))) => {
                    if self.tree.is_standing(cone.bend) {
                        spread::advance(&mut self.proposer(task, known, cone.bend), cone);
                    }
                }
                Some((_, Waiting::Lead(lead))) if !self.tree.is_standing(lead.parent) => {}
                Some((key, Waiting::Lead(lead))) => {
                    let Some(index) = self.settle(task, probe, key, lead) else {
                        continue;
                    };
                    let onwards = known.and_then(|tree| self.known_way(task, tree, index));
                    if onwards.is_none() && lead.spoke != NONE {
                        self.look_on(task, probe, known, index);
                    } else if self.tree.holds(&task.space, probe, index) {
                        return Progress::Found(self.conclude(task, goal, index, onwards));
                    }
                }
            }
        }
        Progress::Paused
    }

    /// Whether the start sees many corners that are nearly as good as each other.
    pub(in crate::search) fn is_fanned_out(&self) -> bool {
        let firsts = self.tree.bends.iter().filter(|bend| bend.parent == 0);
        firsts.count() >= FANNED_OUT.max(self.tree.bends.len() / 3)
    }

    /// Sharpens this search's bounds by running another from the goal, two bends deep. That one
    /// leaves its long tangents unmeasured, which can only lower a bound. No side may be forbidden.
    pub(in crate::search) fn find_rim(
        &mut self,
        reverse: &mut Self,
        task: &Task,
        probe: &mut Probe,
        deadline: &Deadline,
    ) {
        let space = &task.space;
        let back = &Task {
            longest: self.frontier.least() + RIM_HORIZON * space.radius,
            ..Task::new(task.context, task.space, task.goal, task.start)
        };
        self.rim.begin(space);
        reverse.begin(back, None);
        for step in 0..RIM_STEPS {
            if step % 256 == 0 && deadline.check().is_err() {
                return;
            }
            match reverse.frontier.pop() {
                None => return self.rim.close(back.longest),
                Some((_, Waiting::Cone(cone))) => {
                    spread::advance(&mut reverse.proposer(back, None, cone.bend), cone);
                }
                Some((_, Waiting::Lead(lead))) if lead.spoke == NONE => {}
                Some((key, Waiting::Lead(lead))) => {
                    if let Some((bend, _)) = reverse.arrival(back, lead) {
                        self.rim.add(space, &bend);
                    }
                    if lead.parent == 0
                        && let Some(index) = reverse.settle(back, probe, key, lead)
                    {
                        reverse.look_on(back, probe, None, index);
                    }
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn proposer<'a>(
        &'a mut self,
        task: &'a Task,
        known: Option<&'a GoalTree>,
        index: u32,
    ) -> Proposer<'a> {
        Proposer {
            task,
            tree: &self.tree,
            known: known.filter(|known| !known.is_empty()),
            frontier: &mut self.frontier,
            bend: &self.tree.bends[index as usize],
            index,
        }
    }

    #[inline(always)]
    fn arrival(&self, task: &Task, lead: Lead) -> Option<(Bend, Tangent)> {
        let (space, parent) = (&task.space, &self.tree.bends[lead.parent as usize]);
        let pivot = lead.pivot(task);
        let tangent = Tangent::between(parent.pivot, pivot);
        let bend = parent.followed_by(lead.parent, pivot, lead.spoke, &tangent, space.radius)?;
        Some((bend, tangent))
    }

    /// Adds the lead's bend to the tree, if it is of use, its turn has come and its tangent holds.
    #[inline]
    fn settle(&mut self, task: &Task, probe: &mut Probe, key: f64, lead: Lead) -> Option<u32> {
        let (space, parent) = (&task.space, &self.tree.bends[lead.parent as usize]);
        let (mut bend, tangent) = self.arrival(task, lead)?;
        if let Some(bound) = self.rim.bound(space, &bend)
            && bound as f32 > key as f32
        {
            self.frontier.push_lead(bound, lead);
            return None;
        }
        (bend.bound, bend.is_hidden) = (key, lead.is_hidden);
        (bend.blind, bend.gentle) = (parent.blind.saturating_sub(1), parent.gentle + 1);

        let mut useful = 0.0;
        bend.triangle = task.goal.triangle;
        if !bend.is_goal() {
            useful = self.tree.challenge(space, probe, &bend)?;
            (bend.spoke, bend.triangle) = fan::arrival(space, &bend)?;
        }
        let parent = &self.tree.bends[lead.parent as usize];
        let arrival = Tangent {
            from: bend.pivot.touched_at(tangent.heading),
            length: 0.0,
            ..tangent
        };
        let line = if lead.is_lazy { &arrival } else { &tangent };
        if !probe.is_clear(space, bend.triangle, line) {
            return None;
        }
        if task.passes.is_some() {
            bend.triangle = hugged_triangle(task, parent, &bend)?;
        }
        if !self.tree.holds(space, probe, lead.parent) {
            return None;
        }

        if lead.is_lazy {
            bend.standing = Standing::Pending;
        }
        if !bend.is_goal() {
            let free = fan::free_angles_within(space, &bend, task.passes);
            bend.allow(free, useful);
        }
        if bend.max_sweep >= GENTLE || bend.blind > 0 || bend.gentle > CURVE_BEGINS {
            bend.gentle = 0;
        }
        Some(self.tree.add(space, bend))
    }

    #[inline]
    fn look_on(&mut self, task: &Task, probe: &mut Probe, known: Option<&GoalTree>, index: u32) {
        let bend = &mut self.tree.bends[index as usize];
        if bend.gentle == CURVE_BEGINS {
            bend.blind = self.curve.blind_corners(task, probe, bend);
        }
        if bend.blind > 0 {
            return spread::follow_wall(&mut self.proposer(task, known, index));
        }
        spread::look(&mut self.proposer(task, known, index));
    }

    /// The shortest way on from a bend, if an earlier search has found it and this one may take it.
    #[inline]
    fn known_way(&self, task: &Task, known: &GoalTree, index: u32) -> Option<Onwards> {
        let bend = &self.tree.bends[index as usize];
        if bend.is_goal() || task.passes.is_some() {
            return None;
        }
        let circle = Circle::new(bend.corner, bend.sense());
        known.onwards(known.mark(circle)?, bend)
    }

    fn conclude(
        &self,
        task: &Task,
        goal: Option<&mut GoalTree>,
        last: u32,
        onwards: Option<Onwards>,
    ) -> Vec<Segment> {
        let segments = match goal.as_deref().zip(onwards) {
            Some((goal, onwards)) => goal.join(&self.tree, last, onwards),
            None => self.tree.segments_to(last, 0),
        };
        // With sides forbidden, the way that was found need not be the shortest there is.
        if let Some(goal) = goal.filter(|_| task.passes.is_none()) {
            goal.record(&self.tree, last, onwards);
        }
        segments
    }
}
