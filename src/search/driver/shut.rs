//! A quick sign that the latest edit has left no way: it has shut a passage which has no way round.

use crate::mesh::{TriangleId, sides};
use crate::search::probe::Probe;
use crate::search::task::Task;

/// Sides that it looks at for each triangle that changed.
const REACH: usize = 8;

/// It looks only near the change, and may err either way.
pub(super) fn seems_shut(task: &Task, probe: &mut Probe) -> bool {
    let (chart, space, dead_ends) = (task.chart, task.space, task.dead_ends);
    let changed = || (space.mesh.history.latest().triangles.iter().copied()).flat_map(sides);
    let doors = (chart.on_base(task.start))
        .and_then(|start| dead_ends.only_ways(start.triangle, changed()));
    let Some([first, last]) = doors else {
        return false;
    };
    let is_there = |&side: &u32| (side as usize) < space.mesh.edges.len();
    let open = changed()
        .filter(is_there)
        .filter(|&side| space.mesh.borders_free(side) && space.is_open(side));
    let beside = open.map(|side| space.mesh.twin(side) / 3);
    let beside: Vec<TriangleId> = beside
        .filter(|&triangle| chart.is_indexed(triangle))
        .collect();

    // Either end may lie within the change.
    let before = (beside.iter().copied()).filter(|&triangle| !dead_ends.is_behind(first, triangle));
    let before = before.chain(Some(task.start.triangle).filter(|&start| !chart.is_indexed(start)));
    let is_between = |triangle| {
        !chart.is_indexed(triangle)
            || dead_ends.is_behind(first, triangle) && !dead_ends.is_behind(last, triangle)
    };
    let mut sides_left = REACH * space.mesh.history.latest().triangles.len();
    probe.flood(space.mesh, before, |side, _, _| {
        sides_left = sides_left.saturating_sub(1);
        sides_left > 0
            && space.is_open(side)
            && (is_between(side / 3) || is_between(space.mesh.twin(side) / 3))
    });
    let is_through =
        |&triangle: &TriangleId| dead_ends.is_behind(last, triangle) && probe.has_reached(triangle);
    sides_left > 0 && !probe.has_reached(task.goal.triangle) && !beside.iter().any(is_through)
}
