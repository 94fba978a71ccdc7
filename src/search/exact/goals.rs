//! The few goals that one planner is asked for again and again.

use super::goal_tree::GoalTree;
use super::latest;
use crate::geometry::Point;
use crate::mesh::History;
use crate::path::Segment;
use crate::search::space::Space;

/// Enough for the legs and the clearances of one request.
const MOST_GOALS: usize = 8;

#[derive(Debug)]
struct Goal {
    point: Point,
    radius: f64,
    /// The goal with the least is forgotten first.
    worth: u64,
    /// The work of its hardest search.
    effort: u64,
    /// The mesh that the tree describes. Only a goal that comes a second time gets one.
    history: Option<History>,
    tree: GoalTree,
}

/// A goal's worth is its effort, added to the worth of the latest one that was forgotten. So a
/// stream of short legs does not push out a long trip, and an old trip still goes in the end.
#[derive(Debug, Default)]
pub(in crate::search) struct Goals {
    goals: Vec<Goal>,
    forgotten_worth: u64,
}

impl Goals {
    /// The goal's place, if it was asked for before. Its tree is brought up to date.
    pub(super) fn find(&mut self, space: &Space, point: Point) -> Option<usize> {
        let is_same = |goal: &Goal| goal.point == point && goal.radius == space.radius;
        let index = self.goals.iter().position(is_same)?;
        let (goal, history) = (&mut self.goals[index], &space.mesh.history);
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
        Some(index)
    }

    pub(super) fn tree(&self, index: usize) -> &GoalTree {
        &self.goals[index].tree
    }

    pub(super) fn tree_mut(&mut self, index: usize) -> &mut GoalTree {
        &mut self.goals[index].tree
    }

    /// The work of the first search for a goal that was asked for before.
    pub(in crate::search) fn effort(&mut self, space: &Space, point: Point) -> Option<u64> {
        self.find(space, point)
            .map(|index| self.goals[index].effort)
    }

    /// What is left of the latest way to such a goal, if the start lies on it and a bend ahead.
    #[inline]
    pub(in crate::search) fn rest_of_way(
        &mut self,
        space: &Space,
        start: Point,
        goal: Point,
    ) -> Option<Vec<Segment>> {
        let index = self.find(space, goal)?;
        latest::rest_from(self.tree(index).latest(), start, space.slack / 2.0)
    }

    /// Takes a shortest way to a goal, and the bends that it took to find it.
    pub(in crate::search) fn keep(
        &mut self,
        space: &Space,
        point: Point,
        way: &[Segment],
        effort: u64,
    ) {
        match self.find(space, point) {
            Some(index) => self.tree_mut(index).keep_latest(way),
            None => self.note(space, point, effort),
        }
    }

    fn note(&mut self, space: &Space, point: Point, effort: u64) {
        if self.goals.len() < MOST_GOALS {
            self.goals.push(Goal {
                point,
                radius: space.radius,
                worth: self.forgotten_worth + effort,
                effort,
                history: None,
                tree: GoalTree::default(),
            });
        } else if let Some(goal) = self.goals.iter_mut().min_by_key(|goal| goal.worth) {
            self.forgotten_worth = goal.worth;
            (goal.point, goal.radius, goal.history) = (point, space.radius, None);
            (goal.worth, goal.effort) = (goal.worth + effort, effort);
        }
    }
}
