//! The few goals that one planner is asked for again and again.

use super::goal_tree::GoalTree;
use super::latest;
use super::remains::Remains;
use crate::geometry::{Point, distance};
use crate::mesh::History;
use crate::path::Segment;
use crate::search::index::Sharpened;
use crate::search::space::ConfigSpace;
use crate::search::task::Task;

/// Enough for the legs and the clearances of one request.
const MOST_GOALS: usize = 8;
/// A search of fewer bends is as quickly done again as resumed.
const WORTH_KEEPING: usize = 12;

/// How to search for a goal that was asked for before.
pub(in crate::search) enum Course {
    Plain,
    /// Anew, so that it can be resumed later.
    Keep,
    Resume,
    /// The robot has driven on a little from where the kept search began.
    MendFrom(Point),
}

#[derive(Debug)]
pub(in crate::search) struct Goal {
    point: Point,
    radius: f64,
    /// The goal with the least is forgotten first.
    worth: usize,
    /// The work of its first search.
    pub(in crate::search) effort: usize,
    /// The mesh that the tree describes. Only a goal that comes a second time gets one.
    history: Option<History>,
    pub(in crate::search) tree: GoalTree,
    pub(in crate::search) remains: Remains,
    /// An edit had spoilt its way before the latest search.
    was_upset: bool,
    pub(in crate::search) bounds: Option<Sharpened>,
}

impl Goal {
    pub(in crate::search) fn course_for(&mut self, task: &Task) -> Course {
        if !task.is_free() || self.effort < WORTH_KEEPING {
            return Course::Plain;
        }
        let (has_way, start) = (!self.tree.latest().is_empty(), task.start.point);
        let kept = self.remains.start();
        let was_upset = std::mem::replace(&mut self.was_upset, !has_way && kept.is_some());
        match kept {
            _ if has_way => Course::Plain,
            Some(earlier) if earlier == start => Course::Resume,
            // Where every edit spoils the way, little of a kept search would stand.
            Some(_) if was_upset => Course::Plain,
            Some(earlier) if 2.0 * distance(earlier, start) <= distance(start, self.point) => {
                Course::MendFrom(earlier)
            }
            _ => Course::Keep,
        }
    }

    /// What is left of the latest way to it, if the start lies on it and a bend ahead.
    #[inline]
    pub(in crate::search) fn rest_of_way(
        &self,
        space: &ConfigSpace,
        start: Point,
    ) -> Option<Vec<Segment>> {
        latest::rest_from(self.tree.latest(), start, space.slack / 2.0)
    }

    pub(in crate::search) fn keep_way(&mut self, way: &[Segment]) {
        self.tree.keep_latest(way);
    }
}

/// A goal's worth is its effort, added to the worth of the latest one that was forgotten. So a
/// stream of short legs does not push out a long trip, and an old trip still goes in the end.
#[derive(Debug, Default)]
pub(in crate::search) struct Goals {
    goals: Vec<Goal>,
    forgotten_worth: usize,
}

impl Goals {
    /// A goal that was asked for before. Its tree is brought up to date.
    #[inline]
    pub(in crate::search) fn find(
        &mut self,
        space: &ConfigSpace,
        point: Point,
    ) -> Option<&mut Goal> {
        let is_same = |goal: &&mut Goal| goal.point == point && goal.radius == space.radius;
        let (goal, history) = (self.goals.iter_mut().find(is_same)?, &space.mesh.history);
        goal.worth = self.forgotten_worth + goal.effort;
        if !goal
            .history
            .as_ref()
            .is_some_and(|old| old.is_same(history))
        {
            let old = goal.history.replace(history.clone());
            match old.and_then(|old| history.since(&old)) {
                Some(changes) => goal.tree.follow(space, &changes, point),
                None => goal.tree.clear(),
            }
        }
        Some(goal)
    }

    /// Takes note of a new goal, and of the bends that it took to find its way.
    pub(in crate::search) fn note(&mut self, space: &ConfigSpace, point: Point, effort: usize) {
        if self.goals.len() < MOST_GOALS {
            self.goals.push(Goal {
                point,
                radius: space.radius,
                worth: self.forgotten_worth + effort,
                effort,
                history: None,
                tree: GoalTree::default(),
                remains: Remains::default(),
                was_upset: false,
                bounds: None,
            });
        } else if let Some(goal) = self.goals.iter_mut().min_by_key(|goal| goal.worth) {
            self.forgotten_worth = goal.worth;
            (goal.point, goal.radius, goal.history) = (point, space.radius, None);
            (goal.worth, goal.effort) = (goal.worth + effort, effort);
            goal.remains.forget();
            (goal.bounds, goal.was_upset) = (None, false);
        }
    }
}
