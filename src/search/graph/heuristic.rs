//! The admissible heuristic: the straight line, or the landmarks' bound where that is more.

use super::layout::DirectedArc;
use crate::geometry::{Point, between, distance};
use crate::mesh::EdgeId;
use crate::search::task::Task;

/// No path to the goal is shorter from a point where the disc touches the tail of `spoke`.
#[inline(always)]
pub(super) fn least_rest(task: &Task, point: Point, spoke: EdgeId) -> f64 {
    let straight = distance(point, task.goal.point);
    if task.landmarks.is_none() {
        return straight;
    }
    let guided = task.bound_at(spoke) - task.space.radius;
    match !task.may_touch_near_an_end(point) & (guided > straight) {
        true => guided,
        false => straight,
    }
}

/// No path that begins with the tangent to an arc is shorter. Every query works this out for all
/// that its start sees, so the roots are taken in single precision, and the sum is rounded down.
#[inline(always)]
pub(super) fn first_key(task: &Task, arc: &DirectedArc) -> f64 {
    let (centre, radius) = (arc.pivot.centre, task.space.radius);
    let single = |end: Point| between(centre, end).map(|value| value as f32);
    let (start, goal, offset) = (
        single(task.start.point),
        single(task.goal.point),
        arc.pivot.offset as f32,
    );
    let squared = start.x * start.x + start.y * start.y;
    let length = (squared - offset * offset).max(0.0).sqrt();
    let share = offset / squared;
    let (x, y) = (
        goal.x - share * (offset * start.x - length * start.y),
        goal.y - share * (offset * start.y + length * start.x),
    );
    let mut rest = f64::from((x * x + y * y).sqrt());
    if task.landmarks.is_some() {
        let guided = task.bound_at(arc.free.spoke) - radius;
        let counts = !task.is_near_an_end(centre) & (guided > rest);
        rest = if counts { guided } else { rest };
    }
    ((f64::from(length) + rest) * (1.0 - 1e-6) - 2e-3 * radius).max(0.0)
}
