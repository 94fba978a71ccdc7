//! Adds obstacles to a finished mesh.

use super::pool::MeshPool;
use super::repair::repair;
use super::revision::Revision;
use crate::map::MapError;
use crate::mesh::draft::{Fault, Journal, fill_obstacle, insert_point, insert_wall, with_rounding};
use crate::mesh::{Mesh, Site};
use crate::outline::{Budget, Shapes, VERTEX_BYTES, enclose, grow};

/// What a point that is added to a finished mesh takes, with the record of what it overwrote.
const ADDED_POINT_BYTES: usize = 1_500;

/// Fails unless a mesh can hold so many more `points`, of which some are `new`.
pub(super) fn check_room(
    mesh: &Mesh,
    points: usize,
    new: usize,
    budget: &Budget,
) -> Result<(), MapError> {
    let total = mesh.vertices.len() * VERTEX_BYTES + points * ADDED_POINT_BYTES;
    Ok(budget.check(total, new * ADDED_POINT_BYTES)?)
}

/// Adds one shape, and leaves in the journal all that this changed or relies on.
pub(super) fn add_obstacle(revision: &mut Revision, shape: &Shapes) -> Result<(), Fault> {
    revision.closed.extend(shape.boxes());
    let draft = &mut revision.draft;
    draft.journal = Some(Journal::new());
    let vertices = shape
        .points
        .iter()
        .map(|&point| insert_point(draft, point, None));
    let vertices = vertices.collect::<Result<Vec<_>, _>>()?;
    for line in &shape.lines {
        for ends in line.sides() {
            let mark = line.closed.then_some((0, 1));
            insert_wall(draft, ends.map(|index| vertices[index]), mark)?;
        }
    }
    if let Some(extent) = enclose(
        draft
            .marks
            .walls()
            .flatten()
            .map(|end| draft.mesh.point(end)),
    ) {
        fill_obstacle(draft, grow(extent, draft.mesh.rounding));
    }
    draft.marks.clear();
    repair(draft, &draft.touched())
}

/// A copy of a mesh with these shapes in it for good.
pub(crate) fn with_obstacles(
    mesh: &Mesh,
    site: &Site,
    shapes: &[&Shapes],
    pool: &mut MeshPool,
    budget: &Budget,
) -> Result<Mesh, MapError> {
    let points: usize = shapes.iter().map(|shape| shape.points.len()).sum();
    check_room(mesh, points, points, budget)?;
    with_rounding(site, |rounding| {
        let mut revision = Revision::of(mesh, pool, budget)?;
        revision.draft.mesh.rounding = mesh.rounding.max(rounding);
        for shape in shapes {
            add_obstacle(&mut revision, shape)?;
        }
        Ok(revision.finish())
    })
}
