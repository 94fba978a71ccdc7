//! Projects corners onto the walls of their own triangles.
//!
//! Most Steiner points are such feet, and finding them takes no walk. A build adds them first, so
//! that few triangles are screened and then changed, and the walks are short.

use super::fault::Fault;
use super::operations::Draft;
use super::point::split_wall;
use super::steiner::{is_empty_gap, projects_inside, steiner_point};
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, sides};

pub(crate) fn add_nearest_feet(draft: &mut Draft) -> Result<(), Fault> {
    let mut walls = Vec::new();
    draft.changed.clear();
    list_walls(&draft.mesh, 0..draft.mesh.free.len() as u32, &mut walls);
    while let Some(wall) = walls.pop() {
        let mesh = &draft.mesh;
        if is_below_corner(mesh, wall)
            && let Some(foot) = steiner_point(mesh, mesh.point(mesh.apex(wall)), wall)
            && is_empty_gap(mesh, wall, foot)
        {
            split_wall(draft, wall, foot, Kind::Steiner)?;
            draft.check_size()?;
            list_walls(&draft.mesh, draft.changed.drain(..), &mut walls);
        }
    }
    Ok(())
}

#[inline(always)]
fn is_below_corner(mesh: &Mesh, wall: EdgeId) -> bool {
    let apex = mesh.apex(wall);
    (mesh.is_wall(wall) & mesh.borders_free(wall) & mesh.is_corner(apex))
        & projects_inside(mesh.point(apex), mesh.tail(wall), mesh.head(wall))
}

/// Appends the walls of those triangles that are free.
#[inline(always)]
fn list_walls(
    mesh: &Mesh,
    triangles: impl ExactSizeIterator<Item = TriangleId>,
    walls: &mut Vec<EdgeId>,
) {
    // Entries are written before it is known whether they count: a branch could not be predicted.
    let mut count = walls.len();
    walls.resize(count + 3 * triangles.len(), 0);
    for triangle in triangles {
        for edge in sides(triangle) {
            walls[count] = edge;
            count += usize::from(mesh.free[triangle as usize] & mesh.is_wall(edge));
        }
    }
    walls.truncate(count);
}
