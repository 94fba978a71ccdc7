//! Adds Steiner points until a side's length alone tells whether a disc passes it.

use super::fault::Fault;
use super::gaps::span_gaps_from_walls;
use super::operations::Draft;
use super::point::split_wall;
use super::screen::Screen;
use super::steiner::missing_steiner_point;
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{Kind, TriangleId};

/// Changes that may gather before their triangles are screened.
const BACKLOG: usize = 256;

/// Inspects the `suspects` that a [`Screen`] has left, and whatever that changes in turn.
pub(crate) fn refine(
    draft: &mut Draft,
    screen: &mut Screen,
    mut suspects: Vec<TriangleId>,
) -> Result<(), Fault> {
    // Triangles without a wall wait, since splitting the others keeps their walks short.
    let (mut at_walls, mut others) = (Vec::with_capacity(32), Vec::with_capacity(32));
    // For long walks. At 0 some were cut off, and gaps may be missing.
    let mut spare_steps = 8 * draft.mesh.free.len();
    let mut changed = SlotSet::default();
    draft.changed.clear();
    loop {
        for triangle in suspects.drain(..) {
            [&mut others, &mut at_walls][usize::from(draft.mesh.has_wall(triangle))].push(triangle);
        }
        while draft.changed.len() < BACKLOG
            && let Some(triangle) = at_walls.pop().or_else(|| others.pop())
        {
            inspect(draft, triangle, &mut spare_steps)?;
        }
        if draft.changed.is_empty() && !(spare_steps == 0 && span_gaps_from_walls(draft)?) {
            return Ok(());
        }
        changed.clear();
        changed.extend(draft.changed.drain(..));
        screen.sift(&draft.mesh, changed.iter().copied(), &mut suspects);
    }
}

fn inspect(draft: &mut Draft, triangle: TriangleId, spare_steps: &mut usize) -> Result<(), Fault> {
    let Some((wall, point)) = missing_steiner_point(&draft.mesh, triangle, spare_steps) else {
        return Ok(());
    };
    let before = draft.changed.len();
    split_wall(draft, wall, point, Kind::Steiner)?;
    // It may have kept its shape, and miss another point.
    if draft.changed.len() > before {
        draft.changed.push(triangle);
    }
    draft.check_size()
}
