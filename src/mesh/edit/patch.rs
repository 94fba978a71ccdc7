//! Exchanges walls in the mesh of a grid, where each wall has free space on exactly one side.

use super::relabel::relabel;
use super::repair::{affected, refine_among, update_corners};
use super::retrace::WallChange;
use super::revision::Revision;
use crate::geometry::{Point, between, cross, dot};
use crate::mesh::draft::{Draft, Fault, insert_point, insert_wall};
use crate::mesh::hashing::HashSet;
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, VertexId, sides};
use crate::outline::enclose;

pub(crate) fn replace_walls(revision: &mut Revision, change: &WallChange) -> Result<(), Fault> {
    let draft = &mut revision.draft;
    let ends = |&wall: &EdgeId| [draft.mesh.tail(wall), draft.mesh.head(wall)];
    revision
        .opened
        .extend(change.removed.iter().map(ends).filter_map(enclose));
    revision
        .closed
        .extend(change.added.iter().copied().filter_map(enclose));
    let key = |point: &Point| [point.x.to_bits(), point.y.to_bits()];
    let wanted: HashSet<_> = change.added.iter().flatten().map(key).collect();
    let ends = (change.removed.iter()).flat_map(|&wall| draft.mesh.ends(wall));
    let mut ends: SlotSet = ends.collect();

    for &wall in &change.removed {
        draft.set_wall(wall, false);
    }
    draft.restore_delaunay();
    for vertex in ends.sorted() {
        let mesh = &draft.mesh;
        let is_reused =
            mesh.kind(vertex) == Kind::Obstacle && wanted.contains(&key(&mesh.point(vertex)));
        if !is_reused && !mesh.fan(vertex).any(|edge| mesh.is_wall(edge)) {
            draft.remove_vertex(vertex)?;
        }
    }
    let walls = add_walls(draft, &change.added)?;
    relabel(
        &mut draft.mesh,
        revision.original,
        &mut draft.written,
        &walls,
    )?;
    ends.extend(walls.iter().flatten().copied());
    let new_corners = update_corners(draft, &ends);

    let mut moved = [&revision.opened[..], &revision.closed].concat();
    for vertex in idle_steiner_points(&draft.mesh, &draft.written) {
        moved.push(draft.join_walls(vertex)?);
    }
    let zone = enclose(moved.into_iter().flatten()).unwrap_or_default();
    let queue = affected(&draft.mesh, &draft.written, &new_corners, zone);
    refine_among(draft, &queue)?;
    revision.stamp_written();
    Ok(())
}

/// Returns each wall's vertices.
fn add_walls(draft: &mut Draft, sides: &[[Point; 2]]) -> Result<Vec<[VertexId; 2]>, Fault> {
    let mut walls: Vec<[VertexId; 2]> = Vec::with_capacity(sides.len());
    for &[from, to] in sides {
        let from = match walls.last() {
            Some(&[_, last]) if draft.mesh.point(last) == from => last,
            last => insert_point(draft, from, last.map(|&[_, last]| last))?,
        };
        let ends = [from, insert_point(draft, to, Some(from))?];
        insert_wall(draft, ends, None)?;
        if draft.crossings > 0 {
            return Err(Fault::Degenerate(to));
        }
        walls.push(ends);
    }
    Ok(walls)
}

/// Those that are no corner's foot any more.
fn idle_steiner_points(mesh: &Mesh, region: &[TriangleId]) -> Vec<VertexId> {
    let mut vertices = SlotSet::default();
    for &triangle in region
        .iter()
        .filter(|&&triangle| mesh.free[triangle as usize])
    {
        for edge in sides(triangle) {
            let vertex = mesh.edge(edge).origin;
            vertices.add_if(vertex, mesh.kind(vertex) == Kind::Steiner);
        }
    }
    vertices
        .iter()
        .copied()
        .filter(|&vertex| !is_foot(mesh, vertex))
        .collect()
}

/// Whether a side leads from a point of a wall, at a right angle through free space, to a corner.
fn is_foot(mesh: &Mesh, vertex: VertexId) -> bool {
    let is_ahead = |&edge: &EdgeId| mesh.is_wall(edge) & mesh.borders_free(edge);
    let Some(wall) = mesh.fan(vertex).find(is_ahead) else {
        return false;
    };
    let along = between(mesh.tail(wall), mesh.head(wall));
    mesh.spokes_from(wall).any(|edge| {
        let across = between(mesh.tail(edge), mesh.head(edge));
        (dot(along, across).abs() < 1e-9 * cross(along, across))
            & mesh.is_corner(mesh.ends(edge)[1])
    })
}
