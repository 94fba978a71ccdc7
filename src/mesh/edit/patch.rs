//! Exchanges walls in the mesh of a grid, where each wall has free space on exactly one side.

use smallvec::SmallVec;

use super::relabel::relabel;
use super::repair::repair;
use super::retrace::WallChange;
use super::revision::Revision;
use crate::geometry::{Point, between, cross, dot};
use crate::mesh::draft::{Draft, Fault, Journal, corner, insert_point, insert_wall};
use crate::mesh::hashing::{HashMap, HashSet};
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
    let mut loose: Vec<_> = change
        .removed
        .iter()
        .flat_map(|&wall| draft.mesh.ends(wall))
        .collect();
    loose.sort_unstable();
    loose.dedup();

    draft.journal = Some(Journal::default());
    for &wall in &change.removed {
        draft.set_wall(wall, false);
    }
    draft.restore_delaunay();
    for vertex in loose {
        let mesh = &draft.mesh;
        let is_reused =
            mesh.kind(vertex) == Kind::Obstacle && wanted.contains(&key(&mesh.point(vertex)));
        if !is_reused && !mesh.fan(vertex).any(|edge| mesh.is_wall(edge)) {
            draft.remove_vertex(vertex)?;
        }
    }
    let mut walls: Vec<[VertexId; 2]> = Vec::new();
    for &[from, to] in &change.added {
        let from = insert_point(draft, from, walls.last().map(|&[_, last]| last))?;
        let ends = [from, insert_point(draft, to, Some(from))?];
        insert_wall(draft, ends, None)?;
        if draft.crossings > 0 {
            return Err(Fault::Degenerate(to));
        }
        walls.push(ends);
    }
    let mut changed = relabel(draft, &walls)?;

    let walls = remove_idle_steiner_points(draft, &changed)?;
    changed.extend(relabel(draft, &walls)?.iter().copied());
    repair(draft, &changed)
}

/// Keeps those that are still a corner's foot. Returns the walls that this joins up again.
fn remove_idle_steiner_points(
    draft: &mut Draft,
    region: &[TriangleId],
) -> Result<Vec<[VertexId; 2]>, Fault> {
    let mesh = &draft.mesh;
    let edges = region.iter().copied().flat_map(sides);
    let vertices = edges.map(|edge| mesh.edge(edge).origin);
    let idle =
        SlotSet::from_iter(vertices.filter(|&vertex| mesh.kind(vertex) == Kind::Steiner)).sorted();
    // Labels do not survive the first removal, so each wall's direction is noted before it.
    let mut neighbours = HashMap::default();
    for &vertex in &idle {
        let walls: SmallVec<[EdgeId; 2]> = mesh
            .fan(vertex)
            .filter(|&edge| mesh.is_wall(edge))
            .collect();
        let [ahead, behind] = match walls[..] {
            [a, b] if mesh.borders_free(a) => [a, b],
            [a, b] => [b, a],
            _ => return Err(Fault::Degenerate(mesh.point(vertex))),
        };
        if !is_foot(mesh, ahead) {
            neighbours.insert(vertex, [behind, ahead].map(|wall| mesh.ends(wall)[1]));
        }
    }

    let mut walls = Vec::new();
    for vertex in idle {
        let Some([behind, ahead]) = neighbours.remove(&vertex) else {
            continue;
        };
        neighbours.entry(behind).and_modify(|ends| ends[1] = ahead);
        neighbours.entry(ahead).and_modify(|ends| ends[0] = behind);
        for end in [behind, ahead] {
            let wall = draft.mesh.edge_between(vertex, end);
            draft.set_wall(
                wall.ok_or(Fault::Degenerate(draft.mesh.point(vertex)))?,
                false,
            );
        }
        draft.remove_vertex(vertex)?;
        insert_wall(draft, [behind, ahead], None)?;
        walls.push([behind, ahead]);
    }
    Ok(walls)
}

/// Whether a side leads from the wall's beginning, at a right angle, to a corner.
fn is_foot(mesh: &Mesh, wall: EdgeId) -> bool {
    let along = between(mesh.tail(wall), mesh.head(wall));
    mesh.fan(mesh.edge(wall).origin).any(|edge| {
        let across = between(mesh.tail(edge), mesh.head(edge));
        dot(along, across).abs() < 1e-9 * cross(along, across)
            && corner(mesh, mesh.ends(edge)[1]).is_some()
    })
}
