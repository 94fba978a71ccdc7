//! Says again what is free after walls were exchanged.

use crate::mesh::draft::{Draft, Fault, Journal, Slot};
use crate::mesh::hashing::HashMap;
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{Mesh, TriangleId, VertexId, sides};

/// Labels the triangles in the journal, given the new walls with free space on their left. Returns
/// those triangles, and fails if the walls contradict each other.
pub(super) fn relabel(draft: &mut Draft, new_walls: &[[VertexId; 2]]) -> Result<SlotSet, Fault> {
    let journal = draft
        .journal
        .replace(Journal::default())
        .unwrap_or_default();
    let is_free_beside = labels_of_walls(&journal.slots, new_walls);
    let mesh = &mut draft.mesh;
    let unknown = Vec::from_iter(
        journal
            .triangles
            .iter()
            .copied()
            .filter(|&triangle| mesh.is_used(triangle)),
    );
    let mut labels = Labels {
        region: journal.triangles,
        done: SlotSet::default(),
        stack: Vec::new(),
    };

    // Walls have the first word. Where there is none, a triangle is like its neighbours.
    for edge in unknown.iter().copied().flat_map(sides) {
        if mesh.is_wall(edge)
            && let Some(&free) = is_free_beside.get(&mesh.ends(edge))
        {
            labels.spread(mesh, edge / 3, free)?;
        }
    }
    for edge in unknown.iter().copied().flat_map(sides) {
        let neighbour = mesh.twin(edge) / 3;
        if !labels.done.has(edge / 3) && !mesh.is_wall(edge) && !labels.region.has(neighbour) {
            labels.spread(mesh, edge / 3, mesh.free[neighbour as usize])?;
        }
    }
    if let Some(triangle) = unknown
        .into_iter()
        .find(|&triangle| !labels.done.has(triangle))
    {
        return Err(Fault::Degenerate(mesh.tail(3 * triangle)));
    }
    draft.written.extend(labels.region.iter().copied());
    Ok(labels.region)
}

/// By a wall's ends, whether free space lies on its left.
fn labels_of_walls(old: &[Slot], new_walls: &[[VertexId; 2]]) -> HashMap<[VertexId; 2], bool> {
    let mut labels = HashMap::default();
    labels.reserve(old.len() + 2 * new_walls.len());
    for slot in old {
        for side in (0..3).filter(|&side| slot.sides[side].width < 0.0) {
            labels.insert(
                [side, (side + 1) % 3].map(|end| slot.sides[end].origin),
                slot.free,
            );
        }
    }
    for &[from, to] in new_walls {
        labels.extend([([from, to], true), ([to, from], false)]);
    }
    labels
}

struct Labels {
    /// The triangles that need a label, or whose label changed.
    region: SlotSet,
    done: SlotSet,
    stack: Vec<TriangleId>,
}

impl Labels {
    /// Gives a label to a triangle and to all that open sides lead to, up to those that have it.
    fn spread(&mut self, mesh: &mut Mesh, first: TriangleId, free: bool) -> Result<(), Fault> {
        self.stack.push(first);
        while let Some(triangle) = self.stack.pop() {
            if self.done.has(triangle) || !self.region.has(triangle) {
                if mesh.free[triangle as usize] == free {
                    continue;
                }
                if mesh.has_wall(triangle) || !self.region.insert(triangle) {
                    return Err(Fault::Degenerate(mesh.tail(3 * triangle)));
                }
            }
            self.done.insert(triangle);
            mesh.free[triangle as usize] = free;
            let open = sides(triangle)
                .into_iter()
                .filter(|&side| !mesh.is_wall(side));
            self.stack.extend(open.map(|side| mesh.twin(side) / 3));
        }
        Ok(())
    }
}
