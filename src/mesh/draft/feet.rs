//! Projects corners onto the walls of their own triangles.
//!
//! Most Steiner points are such feet, and finding them takes no walk. A build adds them first, so
//! that few triangles are screened and then changed, and the walks are short.

use super::fault::Fault;
use super::operations::Draft;
use super::point::split_wall;
use super::steiner::{is_empty_gap, projects_inside, steiner_point};
use crate::mesh::sieve::Sieve;
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, sides};

pub(crate) fn add_nearest_feet(draft: &mut Draft) -> Result<(), Fault> {
    let (count, mut memory) = (draft.mesh.free.len() as u32, Vec::new());
    let mut walls = walls_of(&draft.mesh, 0..count, &mut memory).to_vec();
    draft.changed.clear();
    while let Some(wall) = walls.pop() {
        let mesh = &draft.mesh;
        if is_below_corner(mesh, wall)
            && let Some(foot) = steiner_point(mesh, mesh.point(mesh.apex(wall)), wall)
            && is_empty_gap(mesh, wall, foot)
        {
            split_wall(draft, wall, foot, Kind::Steiner)?;
            draft.check_size()?;
            walls.extend(walls_of(&draft.mesh, draft.changed.drain(..), &mut memory));
        }
    }
    Ok(())
}

/// An earlier split may have given the half-edge's number to another.
#[inline(always)]
fn is_below_corner(mesh: &Mesh, wall: EdgeId) -> bool {
    let apex = mesh.apex(wall);
    (mesh.is_wall(wall) & mesh.borders_free(wall) & mesh.is_corner(apex))
        & projects_inside(mesh.point(apex), mesh.tail(wall), mesh.head(wall))
}

/// Of those triangles that are free.
#[inline(always)]
fn walls_of<'a>(
    mesh: &Mesh,
    triangles: impl ExactSizeIterator<Item = TriangleId>,
    memory: &'a mut Vec<EdgeId>,
) -> &'a [EdgeId] {
    let mut walls = Sieve::new(memory, 3 * triangles.len());
    for triangle in triangles {
        let halves = &mesh.edges[3 * triangle as usize..][..3];
        for (edge, half) in sides(triangle).into_iter().zip(halves) {
            walls.offer(edge, mesh.free[triangle as usize] & (half.width < 0.0));
        }
    }
    walls.kept()
}
