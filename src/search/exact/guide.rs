//! A lower bound on every path through a cone, which is its place in the queue.

use super::bend::Bend;
use crate::geometry::{Point, advance, between, cross, distance, dot, left_of};
use crate::mesh::next;
use crate::search::sight::cone::Cone;
use crate::search::task::Task;

/// Infinity if every path through the cone is too long.
#[inline]
pub(super) fn cone_key(task: &Task, bend: &Bend, cone: &Cone) -> f64 {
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
    if task.landmarks.is_some() && !cone.is_hidden {
        let (at_left, at_right) = (task.bound_at(cone.entry), task.bound_at(next(cone.entry)));
        let width = mesh.edge(cone.entry).width;
        let lowest = (0.5 + (at_right - at_left) / (2.0 * width))
            .min(high)
            .max(low);
        let rest = (at_right - lowest * width).max(at_left - (1.0 - lowest) * width);
        through =
            through.max(distance(Point::origin(), advance(ends[1].into(), side, lowest)) + rest);
    }

    // The disc's own line runs up to a radius beside the line of sight, and may be shorter.
    let radius = task.space.radius;
    let discount = radius + (4.0 * radius * radius / near).min(2.0 * radius);
    let bound = bend.cost + through - discount;
    if bound > task.longest {
        f64::INFINITY
    } else {
        bound.max(bend.bound)
    }
}
