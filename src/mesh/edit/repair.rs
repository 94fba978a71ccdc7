//! Restores corners and refinement after a local change.

use crate::mesh::draft::{Draft, Fault, circle_reaches, refine, update_corner};
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{EdgeId, Kind, Mesh, next, previous, sides};

/// Refines wherever a change to these triangles can matter.
pub(super) fn repair(draft: &mut Draft, region: &SlotSet) -> Result<(), Fault> {
    let mesh = &mut draft.mesh;
    let mut queue: SlotSet = region
        .iter()
        .copied()
        .filter(|&triangle| mesh.is_used(triangle))
        .collect();
    let vertices = queue
        .iter()
        .copied()
        .flat_map(sides)
        .map(|edge| mesh.edge(edge).origin);
    for &vertex in SlotSet::from_iter(vertices).iter() {
        if mesh.kind(vertex) == Kind::Obstacle {
            let was_corner = mesh.is_corner(vertex);
            update_corner(mesh, vertex);
            if !was_corner && mesh.is_corner(vertex) {
                queue.extend(mesh.fan(vertex).map(|edge| edge / 3));
            }
        }
    }
    add_onlookers(mesh, region, &mut queue);
    refine(draft, queue.iter().copied())
}

/// A corner outside can face a wall inside only if its triangle's circumcircle reaches in.
fn add_onlookers(mesh: &Mesh, region: &SlotSet, queue: &mut SlotSet) {
    let leads_out = |edge: &EdgeId| !mesh.is_wall(*edge) && !region.has(mesh.twin(*edge) / 3);
    let (mut ahead, mut seen) = (Vec::new(), SlotSet::default());
    let free = region
        .iter()
        .copied()
        .filter(|&triangle| mesh.free[triangle as usize]);
    for border in free.flat_map(sides).filter(leads_out) {
        seen.clear();
        ahead.push(mesh.twin(border));
        while let Some(entry) = ahead.pop() {
            if seen.insert(entry / 3)
                && circle_reaches(mesh, entry / 3, mesh.tail(border), mesh.head(border))
            {
                queue.insert(entry / 3);
                let onward = [next(entry), previous(entry)].into_iter().filter(leads_out);
                ahead.extend(onward.map(|edge| mesh.twin(edge)));
            }
        }
    }
}
