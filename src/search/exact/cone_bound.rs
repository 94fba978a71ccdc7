//! The admissible heuristic of a visibility cone: a lower bound on every path through it.

use super::node::SearchNode;
use crate::geometry::{
    Point, Vector, advance, between, cross, distance, dot, left_of, side_distance_squared,
};
use crate::mesh::next;
use crate::search::task::Task;
use crate::search::visibility::cone::{Cone, Window};

/// Infinity if every path through the cone is too long. Works in a frame round the node's corner.
#[inline]
pub(super) fn cone_key(task: &Task, node: &SearchNode, cone: &Cone) -> f64 {
    let (mesh, corner, radius) = (task.space.mesh, node.pivot.centre, task.space.radius);
    let ends = [
        between(corner, mesh.tail(cone.entry)),
        between(corner, mesh.head(cone.entry)),
    ];
    let side = between(ends[1].into(), ends[0].into());
    let window = cone.window(ends[0], ends[1], task.space.slack);
    let goal = Point::from(between(corner, task.goal.point));
    let straight = touching(&window, side, goal);

    // The landmarks' bound falls no faster than one moves along the side from either end.
    let mut guided = 0.0;
    if task.landmarks.is_some() && !cone.is_hidden {
        let (at_left, at_right) = (task.bound_at(cone.entry), task.bound_at(next(cone.entry)));
        let (width, [high, low]) = (mesh.edge(cone.entry).width, window.fractions);
        let lowest = (0.5 + (at_right - at_left) / (2.0 * width))
            .min(high)
            .max(low);
        let rest = (at_right - lowest * width).max(at_left - (1.0 - lowest) * width);
        guided = distance(Point::origin(), advance(ends[1].into(), side, lowest)) + rest;
    }

    // The disc's own line runs up to a radius beside the line of sight, and at a slant to it.
    let near = window.distance_squared().sqrt();
    let slant = ((radius + node.pivot.offset.abs()) / near).min(1.0);
    let through = if guided - radius >= straight {
        guided - radius
    } else {
        let beside =
            radius * (slant + sine_of_turn(&window, near, goal, straight, radius)).min(1.0);
        (straight - beside).max(guided - radius)
    };
    let bound = node.cost + through - slant * (radius + node.pivot.offset.abs());
    if bound > task.longest {
        f64::INFINITY
    } else {
        bound.max(node.bound)
    }
}

/// The shortest path from the corner to the goal that touches the window, which lies along `side`.
#[inline(always)]
fn touching(window: &Window, side: Vector, mut goal: Point) -> f64 {
    let [left, right] = window.ends;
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
    distance(Point::origin(), touch) + distance(touch, goal)
}

/// Running beside the line of sight gains the radius times the sine of the turn towards the goal.
/// A path with legs `a` and `b` that turns so is longer than the straight line by at least that sine
/// squared over `2 / a + 2 / b`. This is the sine that gains most for paths from `straight` on.
#[inline(always)]
fn sine_of_turn(window: &Window, near: f64, goal: Point, straight: f64, radius: f64) -> f64 {
    let far = side_distance_squared(goal, window.ends[0], window.ends[1]).sqrt();
    let (factor, excess) = (
        2.0 / near + 2.0 / far,
        straight - distance(Point::origin(), goal),
    );
    (factor * excess).max(0.0).sqrt().max(radius * factor / 2.0)
}
