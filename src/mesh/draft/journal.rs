//! What a change overwrote, so that it can be inspected or undone.

use crate::mesh::slot_set::SlotSet;
use crate::mesh::{HalfEdge, Mesh, TriangleId, VertexId, sides};

#[derive(Debug, Default)]
pub(crate) struct Journal {
    pub(crate) triangles: SlotSet,
    /// What each touched triangle held.
    pub(crate) slots: Vec<Slot>,
    pub(crate) new_vertices: Vec<VertexId>,
}

impl Journal {
    /// With room for a small edit.
    pub(crate) fn new() -> Self {
        Self {
            triangles: SlotSet::default(),
            slots: Vec::with_capacity(128),
            new_vertices: Vec::new(),
        }
    }
}

/// All that a triangle's slot holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slot {
    pub(crate) sides: [HalfEdge; 3],
    pub(crate) free: bool,
    born: u32,
}

impl Slot {
    pub(super) fn of(mesh: &Mesh, triangle: TriangleId) -> Self {
        Self {
            sides: mesh.edges.as_chunks().0[triangle as usize],
            free: mesh.free[triangle as usize],
            born: mesh.birth(triangle),
        }
    }

    pub(super) fn put(&self, mesh: &mut Mesh, triangle: TriangleId) {
        let index = triangle as usize;
        mesh.edges[3 * index..][..3].copy_from_slice(&self.sides);
        (mesh.free[index], mesh.born[index]) = (self.free, self.born);
        if mesh.is_used(triangle) {
            for (edge, half) in sides(triangle).into_iter().zip(self.sides) {
                mesh.spokes[half.origin as usize] = edge;
            }
        } else {
            mesh.unused_triangles.push(triangle);
        }
    }
}
