//! Restores corners and refinement after a local change.

use crate::mesh::draft::{Draft, Fault, circle_reaches, refine, update_corner};
use crate::mesh::hashing::HashSet;
use crate::mesh::{EdgeId, Kind, TriangleId, VertexId, next, previous, sides};

/// Refines wherever a change to these triangles can matter.
pub(crate) fn repair(draft: &mut Draft, region: &HashSet<TriangleId>) -> Result<(), Fault> {
    let mut queue: Vec<_> = region
        .iter()
        .copied()
        .filter(|&t| draft.mesh.is_used(t))
        .collect();
    let edges: Vec<EdgeId> = queue.iter().copied().flat_map(sides).collect();

    let mut vertices: Vec<VertexId> = edges.iter().map(|&e| draft.mesh.edge(e).origin).collect();
    vertices.sort_unstable();
    vertices.dedup();
    for vertex in vertices {
        if draft.mesh.kind(vertex) == Kind::Obstacle {
            let was_corner = draft.mesh.is_corner(vertex);
            update_corner(&mut draft.mesh, vertex);
            if !was_corner && draft.mesh.is_corner(vertex) {
                queue.extend(draft.mesh.fan(vertex).map(|edge| edge / 3));
            }
        }
    }

    // A corner outside can face a wall inside only if its triangle's circumcircle reaches in.
    let mesh = &draft.mesh;
    let leads_out = |edge: EdgeId| !mesh.is_wall(edge) && !region.contains(&(mesh.twin(edge) / 3));
    let (mut ahead, mut seen) = (Vec::new(), HashSet::default());
    for border in edges
        .into_iter()
        .filter(|&edge| mesh.borders_free(edge) && leads_out(edge))
    {
        seen.clear();
        ahead.push(mesh.twin(border));
        while let Some(entry) = ahead.pop() {
            if seen.insert(entry / 3)
                && circle_reaches(mesh, entry / 3, mesh.tail(border), mesh.head(border))
            {
                queue.push(entry / 3);
                let onward = [next(entry), previous(entry)]
                    .into_iter()
                    .filter(|&edge| leads_out(edge));
                ahead.extend(onward.map(|edge| mesh.twin(edge)));
            }
        }
    }

    queue.sort_unstable();
    queue.dedup();
    refine(draft, queue.into_iter())
}
