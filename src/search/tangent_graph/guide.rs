//! Lower bounds on the rest of the way, and the order of the queue.

use super::Task;
use super::bend::Bend;
use super::cone::Cone;
use crate::geometry::{Point, advance, between, cross, distance, dot, left_of};
use crate::roadmap::mesh::{EdgeId, Mesh, next};
use crate::search::Search;
use crate::search::index::GoalBounds;

/// By what share `Search::Fast` overrates the rest of the way.
const GREED: f64 = 0.1;

#[derive(Clone, Copy, Default)]
pub(in crate::search) struct Guide<'a> {
    greed: f64,
    landmarks: Option<GoalBounds<'a>>,
}

impl<'a> Guide<'a> {
    pub(in crate::search) fn new(search: Search, landmarks: Option<GoalBounds<'a>>) -> Self {
        Self {
            greed: if search == Search::Fast { GREED } else { 0.0 },
            landmarks,
        }
    }

    /// No way for a point from the tail of `spoke` to the goal is shorter.
    #[inline(always)]
    pub(super) fn bound_at(&self, mesh: &Mesh, spoke: EdgeId) -> f64 {
        match &self.landmarks {
            Some(landmarks) if mesh.inherited(spoke / 3) => landmarks.at(spoke),
            _ => 0.0,
        }
    }

    #[inline(always)]
    pub(super) fn key(&self, bound: f64, remaining: f64) -> f64 {
        bound + self.greed * remaining
    }

    /// Infinity if every path through the cone is too long.
    #[inline]
    pub(super) fn key_of_cone(&self, task: &Task, bend: &Bend, cone: &Cone) -> f64 {
        let (mesh, corner) = (task.space.mesh, bend.pivot.centre);
        let ends = [
            between(corner, mesh.tail(cone.entry)),
            between(corner, mesh.head(cone.entry)),
        ];
        let side = between(ends[1].into(), ends[0].into());
        let window = cone.window(ends[0], ends[1], task.space.slack);
        let ([left, right], [high, low]) = (window.ends, window.fractions);

        // The shortest way from the corner to the goal that touches the window.
        let mut goal = Point::from(between(corner, task.goal.point));
        let behind = cross(side, between(right, goal));
        if behind > 0.0 {
            goal = advance(goal, left_of(side), -2.0 * behind / dot(side, side));
        }
        let touch = if cross(left.coords, goal.coords) > 0.0 {
            left
        } else if cross(goal.coords, right.coords) > 0.0 {
            right
        } else {
            Point::origin()
        };
        let mut through = distance(Point::origin(), touch) + distance(touch, goal);
        let near = window.distance_squared().sqrt();

        // The landmarks' bound falls no faster than one moves along the side from either end.
        if self.landmarks.is_some() && !cone.is_hidden {
            let (at_left, at_right) = (
                self.bound_at(mesh, cone.entry),
                self.bound_at(mesh, next(cone.entry)),
            );
            let width = mesh.edge(cone.entry).width;
            let lowest = (0.5 + (at_right - at_left) / (2.0 * width))
                .min(high)
                .max(low);
            let rest = (at_right - lowest * width).max(at_left - (1.0 - lowest) * width);
            through = through
                .max(distance(Point::origin(), advance(ends[1].into(), side, lowest)) + rest);
        }

        // The disc's own line runs up to a radius beside the line of sight, and may be shorter.
        let radius = task.space.radius;
        let discount = radius + (4.0 * radius * radius / near).min(2.0 * radius);
        let bound =
            (bend.cost + through - if task.is_hasty { 0.0 } else { discount }).max(bend.bound);
        if bound > task.longest {
            return f64::INFINITY;
        }
        self.key(bound, (through - near).max(0.0))
    }
}
