//! Copies a mesh into the memory of one that nobody reads any more. That is most often the same
//! mesh an edit or two ago, so only the slots that have changed since are written.

use std::sync::Arc;

use crate::mesh::{Changes, Mesh, sides};
use crate::outline::{Budget, Shortfall};

/// Enough for one to be free while queries finish on the others.
const KEPT: usize = 3;

#[derive(Default)]
pub(crate) struct Spares {
    retired: Vec<Arc<Mesh>>,
}

impl Spares {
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
    let triangles = || changes.map(|changes| changes.triangles.iter().copied());
    let vertices = || changes.map(|changes| changes.vertices.iter().copied());
    refill(&mut copy.vertices, &mesh.vertices, vertices());
    refill(&mut copy.kinds, &mesh.kinds, vertices());
    refill(&mut copy.spokes, &mesh.spokes, vertices());
    refill(
        &mut copy.edges,
        &mesh.edges,
        triangles().map(|triangles| triangles.flat_map(sides)),
    );
    refill(&mut copy.free, &mesh.free, triangles());

    refill(&mut copy.born, &mesh.born, triangles());
    copy.unused_triangles.clone_from(&mesh.unused_triangles);
    copy.unused_vertices.clone_from(&mesh.unused_vertices);
    (copy.history, copy.rounding) = (mesh.history.clone(), mesh.rounding);
    let Some(changes) = changes else {
        return copy.hints = mesh.hints.clone();
    };
    for bucket in changes.hints.iter().cloned().flatten() {
        copy.hints.triangles[bucket as usize] = mesh.hints.triangles[bucket as usize];
    }
}

/// Copies the `stale` items and those that the buffer lacks, or all, with room to grow by an edit.
fn refill<T: Copy>(buffer: &mut Vec<T>, items: &[T], stale: Option<impl Iterator<Item = u32>>) {
    let room = items.len() / 64 + 512;
    buffer.truncate(if stale.is_some() { items.len() } else { 0 });
    for index in stale.into_iter().flatten() {
        if let Some(slot) = buffer.get_mut(index as usize) {
            *slot = items[index as usize];
        }
    }
    if buffer.capacity() < items.len() + room {
        buffer.reserve_exact(items.len() + 2 * room - buffer.len());
    } else if buffer.capacity() > items.len() + 8 * room {
        buffer.shrink_to(items.len() + 2 * room);
    }
    buffer.extend_from_slice(&items[buffer.len()..]);
}
