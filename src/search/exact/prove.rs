//! Checking a path whose corners are given, as the search checks its own.

use super::bend::Bend;
use super::fan;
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
    let mut parent = Bend::start(Pivot::point(task.start.point));
    let goal = (Pivot::point(task.goal.point), NONE);
    for (count, &corner) in (1..).zip(corners.iter().chain([&goal])) {
        if count % ROUND == 0 {
            deadline.check()?;
        }
        let Some(bend) = step_to(task, probe, &parent, corner) else {
            return Ok(None);
        };
        segments.extend(bend.segments_from(&parent).into_iter().flatten());
        parent = bend;
    }
    Ok(Some(segments))
}

fn step_to(
    task: &Task,
    probe: &mut Probe,
    parent: &Bend,
    (pivot, spoke): (Pivot, EdgeId),
) -> Option<Bend> {
    let space = &task.space;
    if parent.pivot.squeezes(&pivot) {
        return None;
    }
    let tangent = Tangent::between(parent.pivot, pivot);
    let mut bend = parent.followed_by(0, pivot, spoke, &tangent, space.radius)?;
    let mut triangle = task.goal.triangle;
    if !bend.is_goal() {
        triangle = fan::arrival(space, &bend)?.1;
        bend.allow(fan::free_angles(space, &bend), f64::INFINITY);
    }
    probe.is_clear(space, triangle, &tangent).then_some(bend)
}
