//! Copies meshes into the memory of those that nobody reads any more. Touching fresh pages would
//! cost several times as much as the copy.

use std::sync::Arc;

use crate::mesh::Mesh;
use crate::mesh::locate::Hints;

/// Enough for one to be free while queries finish on the others.
const KEPT: usize = 3;

#[derive(Default)]
pub(super) struct Spares {
    retired: Vec<Arc<Mesh>>,
}

/// Refills a buffer, with room to grow by an edit.
fn refill<T: Copy>(mut buffer: Vec<T>, items: &[T]) -> Vec<T> {
    let room = items.len() / 64 + 512;
    if !(items.len() + room..=items.len() + 8 * room).contains(&buffer.capacity()) {
        buffer = Vec::with_capacity(items.len() + 2 * room);
    }
    buffer.clear();
    buffer.extend_from_slice(items);
    buffer
}

impl Spares {
    pub(super) fn copy(&mut self, mesh: &Mesh) -> Mesh {
        let unread = self
            .retired
            .iter()
            .rposition(|old| Arc::strong_count(old) == 1);
        let old = unread.and_then(|index| Arc::into_inner(self.retired.remove(index)));
        let old = old.unwrap_or_default();
        Mesh {
            vertices: refill(old.vertices, &mesh.vertices),
            edges: refill(old.edges, &mesh.edges),
            free: refill(old.free, &mesh.free),
            kinds: refill(old.kinds, &mesh.kinds),
            spokes: refill(old.spokes, &mesh.spokes),
            reshaped: refill(old.reshaped, &mesh.reshaped),
            unused_triangles: mesh.unused_triangles.clone(),
            unused_vertices: mesh.unused_vertices.clone(),
            hints: Hints {
                triangles: refill(old.hints.triangles, &mesh.hints.triangles),
                ..mesh.hints
            },
            rounding: mesh.rounding,
        }
    }

    pub(super) fn retire(&mut self, mesh: Arc<Mesh>) {
        if !self.retired.iter().any(|old| Arc::ptr_eq(old, &mesh)) {
            self.retired.push(mesh);
        }
        if self.retired.len() > KEPT {
            self.retired.remove(0);
        }
    }
}
