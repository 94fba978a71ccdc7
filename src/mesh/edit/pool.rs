//! Copies a mesh into the memory of one that nobody reads any more. That is most often the same
//! mesh an edit or two ago, so only the slots that have changed since are written.

use std::sync::Arc;

use crate::mesh::{Changes, Mesh, sides};
use crate::outline::{Budget, Shortfall};

/// Enough for one to be free while queries finish on the others.
const KEPT: usize = 3;

#[derive(Default)]
pub(crate) struct MeshPool {
    retired: Vec<Arc<Mesh>>,
}

impl MeshPool {
    pub(super) fn copy(&mut self, mesh: &Mesh, budget: &Budget) -> Result<Mesh, Shortfall> {
        let unread = self
            .retired
            .iter()
            .rposition(|old| Arc::strong_count(old) == 1);
        let old = unread.and_then(|index| Arc::into_inner(self.retired.remove(index)));
        let mut copy = old.unwrap_or_default();
        budget.check(0, mesh.memory_bytes().saturating_sub(copy.memory_bytes()))?;
        let changes = mesh.history.since(&copy.history);
        catch_up(&mut copy, mesh, changes.as_deref());
        Ok(copy)
    }

    pub(crate) fn retire(&mut self, mesh: Arc<Mesh>) {
        if !self.retired.iter().any(|old| Arc::ptr_eq(old, &mesh)) {
            self.retired.push(mesh);
        }
        if self.retired.len() > KEPT {
            self.retired.remove(0);
        }
    }
}

/// Makes `copy` equal to `mesh`, from which it differs by `changes`, or else in everything.
fn catch_up(copy: &mut Mesh, mesh: &Mesh, changes: Option<&Changes>) {
    let is_kept = changes.is_some();
    resize(&mut copy.vertices, &mesh.vertices, is_kept);
    resize(&mut copy.kinds, &mesh.kinds, is_kept);
    resize(&mut copy.spokes, &mesh.spokes, is_kept);
    resize(&mut copy.edges, &mesh.edges, is_kept);
    resize(&mut copy.free, &mesh.free, is_kept);
    resize(&mut copy.born, &mesh.born, is_kept);
    copy.unused_triangles.clone_from(&mesh.unused_triangles);
    copy.unused_vertices.clone_from(&mesh.unused_vertices);
    (copy.history, copy.rounding) = (mesh.history.clone(), mesh.rounding);
    match changes {
        Some(changes) => copy_slots(copy, mesh, changes),
        None => copy.hints = mesh.hints.clone(),
    }
}

fn copy_slots(copy: &mut Mesh, mesh: &Mesh, changes: &Changes) {
    for vertex in changes.vertices.iter().map(|&vertex| vertex as usize) {
        if vertex < mesh.vertices.len() {
            copy.vertices[vertex] = mesh.vertices[vertex];
            (copy.kinds[vertex], copy.spokes[vertex]) = (mesh.kinds[vertex], mesh.spokes[vertex]);
        }
    }
    for &triangle in &changes.triangles {
        let index = triangle as usize;
        let Some(halves) = mesh.edges.as_chunks::<3>().0.get(index) else {
            continue;
        };
        copy.edges.as_chunks_mut().0[index] = *halves;
        copy.free[index] = mesh.free[index];
        if let Some(born) = copy.born.get_mut(index) {
            *born = mesh.born[index];
        }
        for (edge, half) in sides(triangle).into_iter().zip(halves) {
            copy.spokes[half.origin as usize] = mesh.spokes[half.origin as usize];
            if let Some(beside) = copy.edges.get_mut(half.twin as usize) {
                beside.twin = edge;
            }
        }
    }
    for bucket in changes.hints.iter().cloned().flatten() {
        copy.hints.triangles[bucket as usize] = mesh.hints.triangles[bucket as usize];
    }
}

/// Copies the items that the buffer lacks, or all unless it `is_kept`, with room to grow by an edit.
fn resize<T: Copy>(buffer: &mut Vec<T>, items: &[T], is_kept: bool) {
    let room = items.len() / 64 + 512;
    buffer.truncate(if is_kept { items.len() } else { 0 });
    if buffer.capacity() < items.len() + room {
        buffer.reserve_exact(items.len() + 2 * room - buffer.len());
    } else if buffer.capacity() > items.len() + 8 * room {
        buffer.shrink_to(items.len() + 2 * room);
    }
    buffer.extend_from_slice(&items[buffer.len()..]);
}
