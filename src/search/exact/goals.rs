//! The few goals that one planner is asked for again and again.

use super::goal_tree::GoalTree;
use crate::geometry::Point;
use crate::mesh::History;
use crate::search::index::Sharpened;
use crate::search::space::ConfigSpace;

/// Enough for the legs and the clearances of one request.
const MOST_GOALS: usize = 8;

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
    pub(in crate::search) bounds: Option<Sharpened>,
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
                bounds: None,
            });
        } else if let Some(goal) = self.goals.iter_mut().min_by_key(|goal| goal.worth) {
            self.forgotten_worth = goal.worth;
            (goal.point, goal.radius, goal.history) = (point, space.radius, None);
            (goal.worth, goal.effort) = (goal.worth + effort, effort);
            goal.bounds = None;
        }
    }
}
