//! Finds the empty gaps between corners and walls by starting from the walls.
//!
//! Refinement starts from the corners, which is quicker on real maps. But where a finely drawn curve
//! faces a bare wall, every corner's walk crosses the same fan of sides, in quadratic time.

use super::fault::Fault;
use super::operations::Draft;
use super::point::split_wall;
use super::predicates::Circumcircle;
use super::steiner::{is_empty_gap, projects_inside, steiner_point};
use crate::geometry::{Point, between, dot, orientation};
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{EdgeId, Kind, Mesh, next, previous};

/// Splits each wall at the middle one of its gaps, and returns whether any had one.
pub(crate) fn span_gaps_from_walls(draft: &mut Draft) -> Result<bool, Fault> {
    draft.changed.clear();
    for wall in 0..draft.mesh.edges.len() as u32 {
        if draft.mesh.is_wall(wall)
            && draft.mesh.borders_free(wall)
            && let Some(foot) = middle_gap(&draft.mesh, wall)
        {
            split_wall(draft, wall, foot, Kind::Steiner)?;
        }
    }
    Ok(!draft.changed.is_empty())
}

fn middle_gap(mesh: &Mesh, wall: EdgeId) -> Option<Point> {
    let (tail, head) = (mesh.tail(wall), mesh.head(wall));
    let along = |point: Point| dot(between(tail, point), between(tail, head));
    let (mut feet, mut bases, mut seen) = (Vec::new(), vec![wall], SlotSet::default());
    while let Some(base) = bases.pop() {
        let (apex, a, b) = (mesh.apex(base), mesh.tail(base), mesh.head(base));
        if mesh.is_corner(apex) && projects_inside(mesh.point(apex), a, b) {
            let foot = steiner_point(mesh, mesh.point(apex), wall);
            feet.extend(foot.filter(|&foot| {
                (base == wall || orientation(a, b, foot) <= 0.0) && is_empty_gap(mesh, base, foot)
            }));
        }
        // A gap runs at a right angle to the wall, within the circumcircles that it crosses.
        for side in [next(base), previous(base)] {
            let (from, to) = (along(mesh.head(side)), along(mesh.tail(side)));
            if !mesh.is_wall(side)
                && from.max(0.0) < to.min(along(head))
                && seen.insert(side)
                && Circumcircle::of(mesh, mesh.twin(side) / 3).reaches_side(tail, head)
            {
                bases.push(mesh.twin(side));
            }
        }
    }
    feet.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    feet.get(feet.len() / 2).copied()
}
