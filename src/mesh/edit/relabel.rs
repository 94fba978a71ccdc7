//! Says again what is free after walls were exchanged.

use crate::mesh::draft::{Draft, Fault, Journal};
use crate::mesh::hashing::{HashMap, HashSet};
use crate::mesh::{EdgeId, TriangleId, VertexId, sides};

/// Says again what is free among the triangles in the journal, given the new walls with free
/// space on their left. Returns those triangles, and fails if the walls contradict each other.
pub(crate) fn relabel(
    draft: &mut Draft,
    new_walls: &[[VertexId; 2]],
) -> Result<HashSet<TriangleId>, Fault> {
    let slots = draft
        .journal
        .replace(Journal::default())
        .unwrap_or_default()
        .slots;
    let mut is_free_beside = HashMap::default();
    for slot in slots.values() {
        for side in (0..3).filter(|&side| slot.sides[side].width < 0.0) {
            let ends = [side, (side + 1) % 3].map(|end| slot.sides[end].origin);
            is_free_beside.insert(ends, slot.free);
        }
    }
    for &[from, to] in new_walls {
        is_free_beside.extend([([from, to], true), ([to, from], false)]);
    }

    let mesh = &mut draft.mesh;
    let mut region: HashSet<_> = slots.into_keys().collect();
    let mut unknown: HashSet<_> = region
        .iter()
        .copied()
        .filter(|&t| mesh.is_used(t))
        .collect();
    let edges: Vec<EdgeId> = unknown.iter().copied().flat_map(sides).collect();
    let (walls, open): (Vec<_>, Vec<_>) = edges.into_iter().partition(|&edge| mesh.is_wall(edge));
    let mut stack = Vec::new();
    // Walls have the first word. Where there is none, a triangle is like its neighbours.
    for edge in walls.into_iter().chain(open) {
        let label = match mesh.is_wall(edge) {
            true => is_free_beside.get(&mesh.ends(edge)).copied(),
            false => Some(mesh.twin(edge) / 3)
                .filter(|neighbour| !unknown.contains(neighbour))
                .map(|neighbour| mesh.free[neighbour as usize]),
        };
        let Some(free) = label else { continue };
        stack.push(edge / 3);
        while let Some(triangle) = stack.pop() {
            if !unknown.remove(&triangle) {
                if mesh.free[triangle as usize] == free {
                    continue;
                }
                if mesh.has_wall(triangle) || !region.insert(triangle) {
                    return Err(Fault::Degenerate(mesh.tail(3 * triangle)));
                }
                draft.written.push(triangle);
            }
            mesh.free[triangle as usize] = free;
            let open = sides(triangle)
                .into_iter()
                .filter(|&side| !mesh.is_wall(side));
            stack.extend(open.map(|side| mesh.twin(side) / 3));
        }
    }
    match unknown.into_iter().next() {
        Some(triangle) => Err(Fault::Degenerate(mesh.tail(3 * triangle))),
        None => Ok(region),
    }
}
