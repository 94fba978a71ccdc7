//! Checks a path whose corners are given, as the search checks its own.

use super::fan;
use super::node::SearchNode;
use crate::error::PlanError;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::mesh::{EdgeId, NONE};
use crate::path::Segment;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::task::Task;

/// Corners between two looks at the clock.
const ROUND: usize = 64;

/// The lines and arcs round these corners, each with a half-edge that leaves it, if they are safe.
pub(in crate::search) fn path_round(
    task: &Task,
    probe: &mut Probe,
    deadline: &Deadline,
    corners: &[(Pivot, EdgeId)],
) -> Result<Option<Vec<Segment>>, PlanError> {
    let mut segments = Vec::with_capacity(2 * corners.len() + 1);
    let mut parent = SearchNode::start(Pivot::point(task.start.point));
    let goal = (Pivot::point(task.goal.point), NONE);
    for (count, &corner) in (1..).zip(corners.iter().chain([&goal])) {
        if count % ROUND == 0 {
            deadline.check()?;
        }
        let Some(node) = step_to(task, probe, &parent, corner) else {
            return Ok(None);
        };
        segments.extend(node.segments_from(&parent).into_iter().flatten());
        parent = node;
    }
    Ok(Some(segments))
}

fn step_to(
    task: &Task,
    probe: &mut Probe,
    parent: &SearchNode,
    (pivot, spoke): (Pivot, EdgeId),
) -> Option<SearchNode> {
    let space = &task.space;
    if parent.pivot.squeezes(&pivot) {
        return None;
    }
    let tangent = Tangent::between(parent.pivot, pivot);
    let mut node = parent.followed_by(0, pivot, spoke, &tangent, space.radius)?;
    let mut triangle = task.goal.triangle;
    if !node.is_goal() {
        triangle = fan::arrival(space, &node)?.1;
        node.allow(fan::free_angles(space, &node), f64::INFINITY);
    }
    probe.is_clear(space, triangle, &tangent).then_some(node)
}
