//! Whether a path crosses a side that its task forbids.
//!
//! The disc's centre may bulge over a side and come back, so what counts is a line that passes every
//! vertex on the same hand, and hugs the corners.

use std::f64::consts::FRAC_PI_2;

use super::node::SearchNode;
use crate::geometry::{Point, advance, direction_at};
use crate::mesh::TriangleId;
use crate::search::channel::Channel;
use crate::search::task::Task;

/// Whether the straight line from the start to the goal does.
pub(in crate::search) fn is_line_barred(task: &Task) -> bool {
    let start = Channel::new(task.start.point, task.start.triangle);
    task.passes.is_some() && follow(task, start, [task.goal.point]).is_none()
}

/// The triangle in which the hugging line arrives at `node`, unless it is barred after `parent`.
pub(super) fn hugged_triangle(
    task: &Task,
    parent: &SearchNode,
    node: &SearchNode,
) -> Option<TriangleId> {
    let beside = |end: &SearchNode, angle: f64| {
        let gap = end.pivot.offset.abs().min(8.0 * task.space.slack);
        advance(end.pivot.centre, direction_at(angle), gap)
    };
    let chords = (node.parent_sweep / FRAC_PI_2).ceil();
    let arc = (1..=chords as u32).map(|chord| {
        let turn = parent.sense() * node.parent_sweep * f64::from(chord) / chords;
        beside(parent, parent.normal_angle() + turn)
    });
    let channel = Channel::new(beside(parent, parent.normal_angle()), parent.triangle);
    follow(
        task,
        channel,
        arc.chain([beside(node, node.normal_angle())]),
    )
}

fn follow(
    task: &Task,
    mut channel: Channel,
    points: impl IntoIterator<Item = Point>,
) -> Option<TriangleId> {
    let is_whole = (points.into_iter()).all(|point| channel.extend(task.space.mesh, point));
    let is_barred = channel.crossed.iter().any(|&side| task.forbids(side));
    (is_whole && !is_barred).then(|| channel.last_triangle())
}
