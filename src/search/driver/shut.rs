//! A quick sign that the latest edit has left no path: it has shut a passage which has no way round.

use crate::mesh::{TriangleId, sides};
use crate::search::probe::Probe;
use crate::search::task::Task;

/// Sides that it looks at for each triangle that changed.
const REACH: usize = 8;

/// It looks only near the change, and may err either way.
pub(super) fn seems_shut(task: &Task, probe: &mut Probe) -> bool {
    let (context, space, dead_ends) = (task.context, task.space, task.dead_ends);
    let changed = || (space.mesh.history.latest().triangles.iter().copied()).flat_map(sides);
    let bridges = (context.on_base(task.start))
        .and_then(|start| dead_ends.only_ways(start.triangle, changed()));
    let Some([first, last]) = bridges else {
        return false;
    };
    let mesh = space.mesh;
    let is_there = |&side: &u32| (side as usize) < mesh.edges.len();
    let open = changed()
        .filter(is_there)
        .filter(|&side| mesh.borders_free(side) && space.is_open(side));
    let is_before = |&triangle: &TriangleId| {
        context.is_indexed(triangle) && !dead_ends.is_behind(first, triangle)
    };
    let before = open.map(|side| mesh.twin(side) / 3).filter(is_before);
    // Either end may lie within the change.
    let within = Some(task.start.triangle).filter(|&start| !context.is_indexed(start));
    let mut before = before.chain(within).peekable();

    let mut sides_left = before
        .peek()
        .map_or(0, |_| REACH * mesh.history.latest().triangles.len());
    probe.flood(mesh, before, |side, _, _| {
        sides_left = sides_left.saturating_sub(1);
        if sides_left == 0 || !space.is_open(side) {
            return false;
        }
        let beyond = mesh.twin(side) / 3;
        if beyond == task.goal.triangle
            || context.is_indexed(beyond) && dead_ends.is_behind(last, beyond)
        {
            sides_left = 0;
        }
        !is_before(&beyond)
    });
    sides_left > 0
}
