//! What one search is asked, and how far it has come.

use super::context::SearchContext;
use super::index::{GoalBounds, GoalDeadEnds};
use super::rolling::Passes;
use super::space::{ConfigSpace, MeshPoint};
use crate::geometry::{Point, distance, distance_squared, orientation};
use crate::mesh::{EdgeId, sides};

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) context: SearchContext<'a>,
    pub(crate) space: ConfigSpace<'a>,
    pub(crate) start: MeshPoint,
    pub(crate) goal: MeshPoint,
    pub(crate) landmarks: Option<GoalBounds<'a>>,
    pub(crate) dead_ends: GoalDeadEnds<'a>,
    /// Longer paths are of no interest.
    pub(crate) longest: f64,
    pub(crate) passes: Option<Passes<'a>>,
}

pub(crate) enum Progress<T> {
    Found(T),
    Exhausted,
    Paused,
}

impl<'a> Task<'a> {
    /// Any path at all, without the index.
    pub(crate) fn new(
        context: SearchContext<'a>,
        space: ConfigSpace<'a>,
        start: MeshPoint,
        goal: MeshPoint,
    ) -> Self {
        Self {
            context,
            space,
            start,
            goal,
            landmarks: None,
            dead_ends: GoalDeadEnds::default(),
            longest: f64::INFINITY,
            passes: None,
        }
    }

    /// Takes from the index what it knows of the path to the goal.
    pub(crate) fn consult_index(&mut self) {
        let (context, min_gap) = (self.context, self.space.min_gap);
        if let Some(index) = context.index
            && let Some(goal) = context.on_base(self.goal)
        {
            let gaps = [min_gap - 2.0 * context.slack, min_gap + 2.0 * context.slack];
            self.landmarks = index.bounds_to(context.base, goal, gaps[0]);
            self.dead_ends = index.dead_ends(goal, gaps);
        }
    }

    /// Whether any path will do, however long and through whichever sides.
    #[inline]
    pub(crate) fn is_free(&self) -> bool {
        self.passes.is_none() && self.longest.is_infinite()
    }

    /// Whether the landmarks know more than the straight line of the path from near the start.
    pub(crate) fn must_go_far_round(&self) -> bool {
        let is_far =
            |spoke| self.bound_at(spoke) > distance(self.space.mesh.tail(spoke), self.goal.point);
        sides(self.start.triangle).into_iter().any(is_far)
    }

    /// Whether the disc passes the side, and the goal may lie that way.
    #[inline(always)]
    pub(crate) fn leads_on(&self, side: EdgeId) -> bool {
        self.space.is_open(side)
            && !(self.dead_ends.is_dead(side) & self.context.is_indexed(side / 3))
    }

    /// Whether the disc neither has to pass the side, nor to touch a corner behind it.
    #[inline(always)]
    pub(crate) fn is_out_of_reach(&self, side: EdgeId) -> bool {
        self.dead_ends.is_out_of_reach(side) && self.context.is_indexed(side / 3)
    }

    /// Whether the disc would fit through the side, but may not cross it.
    #[inline(always)]
    pub(crate) fn forbids(&self, side: EdgeId) -> bool {
        (self.passes).is_some_and(|passes| {
            self.space.is_open(side) && !passes(side) && !self.is_under_goal(side)
        })
    }

    /// A goal on a side is in both its triangles, and a path to it may end in either.
    fn is_under_goal(&self, side: EdgeId) -> bool {
        let mesh = self.space.mesh;
        [side, mesh.twin(side)]
            .map(|half| half / 3)
            .contains(&self.goal.triangle)
            && orientation(mesh.tail(side), mesh.head(side), self.goal.point) == 0.0
    }

    #[inline(always)]
    pub(crate) fn squared_distance_to_ends(&self, point: Point) -> f64 {
        distance_squared(self.start.point, point).min(distance_squared(self.goal.point, point))
    }

    /// Only there does a shortest path touch a corner behind a closed side.
    #[inline(always)]
    pub(crate) fn is_near_an_end(&self, corner: Point) -> bool {
        self.squared_distance_to_ends(corner) < (4.0 * self.space.radius).powi(2)
    }

    /// The same for the corner that a disc at this point touches.
    #[inline(always)]
    pub(crate) fn may_touch_near_an_end(&self, point: Point) -> bool {
        self.squared_distance_to_ends(point) < (5.0 * self.space.radius).powi(2)
    }

    /// No path for a point from the tail of `spoke` to the goal is shorter.
    #[inline(always)]
    pub(crate) fn bound_at(&self, spoke: EdgeId) -> f64 {
        match &self.landmarks {
            Some(landmarks) if self.context.is_indexed(spoke / 3) => {
                landmarks.at(spoke) - 2.0 * self.context.slack
            }
            _ => 0.0,
        }
    }
}
