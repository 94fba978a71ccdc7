//! Keeps a heuristic cache for each of the few goals that a planner is asked for again and again.

use super::heuristic_cache::HeuristicCache;
use crate::geometry::Point;
use crate::mesh::History;
use crate::search::index::Tightened;
use crate::search::space::ConfigSpace;

/// Enough for the legs and the clearances of one request.
const MOST_GOALS: usize = 8;

#[derive(Debug)]
pub(in crate::search) struct CachedGoal {
    point: Point,
    radius: f64,
    /// The goal with the least is forgotten first.
    worth: usize,
    /// The work of its first search.
    pub(in crate::search) effort: usize,
    /// The mesh that the cache describes. A goal gets a cache when it comes a second time.
    history: Option<History>,
    pub(in crate::search) cache: HeuristicCache,
    pub(in crate::search) bounds: Option<Tightened>,
}

/// Evicts by the GreedyDual rule: a goal's worth is its effort plus the worth of the last one
/// evicted. So a stream of short legs does not push out a long trip, and an old trip still goes in
/// the end.
#[derive(Debug, Default)]
pub(in crate::search) struct GoalCache {
    goals: Vec<CachedGoal>,
    forgotten_worth: usize,
}

impl GoalCache {
    /// Finds a goal that was asked for before, and brings its cache up to date.
    #[inline]
    pub(in crate::search) fn find(
        &mut self,
        space: &ConfigSpace,
        point: Point,
    ) -> Option<&mut CachedGoal> {
        let is_same = |goal: &&mut CachedGoal| goal.point == point && goal.radius == space.radius;
        let (goal, history) = (self.goals.iter_mut().find(is_same)?, &space.mesh.history);
        goal.worth = self.forgotten_worth + goal.effort;
        if !goal
            .history
            .as_ref()
            .is_some_and(|old| old.is_same(history))
        {
            let old = goal.history.replace(history.clone());
            match old.and_then(|old| history.since(&old)) {
                Some(changes) => goal.cache.follow(space, &changes, point),
                None => goal.cache.clear(),
            }
        }
        Some(goal)
    }

    /// Takes note of a new goal, and of the nodes that it took to find its path.
    pub(in crate::search) fn note(&mut self, space: &ConfigSpace, point: Point, effort: usize) {
        if self.goals.len() < MOST_GOALS {
            self.goals.push(CachedGoal {
                point,
                radius: space.radius,
                worth: self.forgotten_worth + effort,
                effort,
                history: None,
                cache: HeuristicCache::default(),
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
