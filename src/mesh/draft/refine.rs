//! Adds Steiner points until a side's length alone tells whether a disc passes it.

use super::fault::Fault;
use super::gaps::span_gaps_from_walls;
use super::operations::Draft;
use super::point::split_wall;
use super::steiner::missing_steiner_point;
use crate::mesh::{Kind, TriangleId};

/// What is left to do, and to spend.
struct Agenda {
    /// Triangles without a wall. They wait, since splitting the others keeps their walks short.
    waiting: Vec<TriangleId>,
    /// For long walks. At 0 some were cut off, and gaps may be missing.
    spare_steps: usize,
}

/// Inspects these triangles, and whatever that changes in turn.
pub(crate) fn refine(
    draft: &mut Draft,
    triangles: impl Iterator<Item = TriangleId>,
) -> Result<(), Fault> {
    let mut agenda = Agenda {
        waiting: Vec::new(),
        spare_steps: 8 * draft.mesh.free.len(),
    };
    let mut others = Vec::with_capacity(triangles.size_hint().0);
    draft.changed.clear();
    for triangle in triangles {
        if draft.mesh.free[triangle as usize] {
            match draft.mesh.has_wall(triangle) {
                true => refine_from(draft, triangle, &mut agenda)?,
                false => others.push(triangle),
            }
        }
    }
    for triangle in others {
        refine_from(draft, triangle, &mut agenda)?;
    }
    while agenda.spare_steps == 0 && span_gaps_from_walls(draft)? {
        refine_from(draft, 0, &mut agenda)?;
    }
    Ok(())
}

#[inline]
fn refine_from(
    draft: &mut Draft,
    mut triangle: TriangleId,
    agenda: &mut Agenda,
) -> Result<(), Fault> {
    loop {
        if let Some((wall, point)) =
            missing_steiner_point(&draft.mesh, triangle, &mut agenda.spare_steps)
        {
            split_wall(draft, wall, point, Kind::Steiner)?;
            draft.check_size()?;
        }
        triangle = loop {
            match draft.changed.pop() {
                Some(changed) if !draft.mesh.free[changed as usize] => {}
                Some(changed) if draft.mesh.has_wall(changed) => break changed,
                Some(changed) => agenda.waiting.push(changed),
                None => match agenda.waiting.pop() {
                    Some(waiting) => break waiting,
                    None => return Ok(()),
                },
            }
        };
    }
}
