//! Which side of an obstacle a stop moves to, where the nearest is not the best.

use super::tolerance::Mover;
use crate::error::PlanError;
use crate::geometry::{Point, advance, between, distance, dot};
use crate::planning::finder::Finder;
use crate::planning::previous::Previous;
use crate::planning::way::Way;
use crate::search::router::Router;

/// The cosine of the widest angle between two moves to one side.
const SAME_SIDE: f64 = 0.85;
/// The share of the last move that is repeated. Under 1, a stop closes in on an obstacle that has
/// shrunk.
const REPEATED: f64 = 0.9;
/// A via point outside the obstacle belongs to its own side, unless the other is at most this many
/// times as far.
const UNDECIDED: f64 = 2.0;
/// Points of the other side that are tried.
const CANDIDATES: usize = 4;

/// A stop that is moved, and the way to the nearest point that can be reached.
pub(in crate::planning) struct Moved<'a, 'r> {
    pub(in crate::planning) router: &'a mut Router<'r>,
    pub(in crate::planning) finder: &'a mut dyn Finder,
    pub(in crate::planning) mover: &'a mut Mover,
    pub(in crate::planning) target: Point,
    pub(in crate::planning) tolerance: f64,
    pub(in crate::planning) way: Way,
}

impl Moved<'_, '_> {
    /// Takes the opposite side, if that spares the robot the way round the obstacle.
    pub(in crate::planning) fn take_robots_side(&mut self) -> Result<(), PlanError> {
        let (space, nearest) = (self.router.space, self.way.to);
        let Some(opposite) = between(nearest.point, self.target).try_normalize(0.0) else {
            return Ok(());
        };
        if self.way.segments.len() < 2 {
            return Ok(());
        }
        let reach = match space.place(self.target) {
            Some(_) => UNDECIDED * distance(self.target, nearest.point),
            None => f64::INFINITY,
        };
        let free_points = &mut self.mover.free_points;
        let reach = reach.min(self.tolerance);
        free_points.begin(&space, self.target, reach, nearest.triangle);
        free_points.face(opposite);
        if let Some(other) = self.next_way()?
            && other.cost(self.finder) + distance(nearest.point, other.to.point)
                < self.way.cost(self.finder)
        {
            self.way = other;
        }
        Ok(())
    }

    /// Keeps the side of an earlier move from `target` to `end`, unless the nearest is cheaper by
    /// the gain.
    pub(in crate::planning) fn keep_side_of(
        &mut self,
        [target, end]: [Point; 2],
        previous: Previous,
    ) -> Result<(), PlanError> {
        let (space, before) = (self.router.space, between(target, end));
        let is_that_side = |goal: Point, point: Point| {
            let now = between(goal, point);
            dot(before, now) >= SAME_SIDE * before.norm() * now.norm()
        };
        if is_that_side(self.target, self.way.to.point) {
            return Ok(());
        }
        let aim = advance(self.target, before, REPEATED);
        let kept = match self.router.scratch.probe.room_at(&space, aim) {
            Some(place) => {
                let from = std::slice::from_ref(&self.way.from);
                Way::find(self.router, self.finder, from, place)?
            }
            None => {
                let (free_points, hint) = (&mut self.mover.free_points, self.way.to.triangle);
                free_points.begin(&space, aim, self.tolerance, hint);
                self.next_way()?
            }
        };
        if let Some(kept) = kept
            && distance(self.target, kept.to.point) <= self.tolerance
            && distance(end, kept.to.point) < distance(end, self.way.to.point) / 2.0
            && !previous.is_beaten(kept.cost(self.finder), self.way.cost(self.finder))
        {
            self.way = kept;
        }
        Ok(())
    }

    fn next_way(&mut self) -> Result<Option<Way>, PlanError> {
        let from = std::slice::from_ref(&self.way.from);
        (self.mover).way_to_first(self.router, self.finder, from, CANDIDATES)
    }
}
