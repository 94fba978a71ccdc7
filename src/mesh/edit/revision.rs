//! An edit from its beginning, as a copy of a mesh, to its end, as a mesh that knows what changed.

use super::spares::Spares;
use crate::geometry::Point;
use crate::mesh::draft::Draft;
use crate::mesh::{Changes, Mesh, TriangleId, sides};

pub(super) struct Revision<'a> {
    original: &'a Mesh,
    /// It must have a journal whenever it is changed.
    pub(super) draft: Draft,
    /// As in [`Changes`].
    pub(super) closed: Vec<[Point; 2]>,
    pub(super) opened: Vec<[Point; 2]>,
}

impl<'a> Revision<'a> {
    pub(super) fn of(original: &'a Mesh, spares: &mut Spares) -> Self {
        Self {
            original,
            draft: Draft::new(spares.copy(original)),
            closed: Vec::new(),
            opened: Vec::new(),
        }
    }

    pub(super) fn finish(self) -> Mesh {
        let (mut mesh, mut triangles) = (self.draft.mesh, self.draft.written);
        triangles.sort_unstable();
        triangles.dedup();
        let mut vertices = Vec::with_capacity(6 * triangles.len());
        for mesh in [self.original, &mesh] {
            let is_there = |&triangle: &TriangleId| {
                (triangle as usize) < mesh.free.len() && mesh.is_used(triangle)
            };
            let edges = triangles.iter().copied().filter(is_there).flat_map(sides);
            vertices.extend(edges.map(|edge| mesh.edge(edge).origin));
        }
        vertices.sort_unstable();
        vertices.dedup();
        vertices.shrink_to_fit();

        mesh.renew_hints(triangles.iter().copied());
        let changes = Changes {
            triangles,
            vertices,
            closed: self.closed,
            opened: self.opened,
        };
        mesh.history = self
            .original
            .history
            .then(changes, mesh.free.len() + (1 << 14));
        mesh
    }
}
