//! One edit: it begins with a copy of a mesh, and ends with a mesh whose history lists what
//! changed.

use std::sync::atomic::{AtomicU32, Ordering};

use super::pool::MeshPool;
use crate::geometry::Point;
use crate::mesh::draft::{Draft, Fault};
use crate::mesh::{Changes, Mesh, sides};
use crate::outline::Budget;

pub(super) struct Revision<'a> {
    pub(super) original: &'a Mesh,
    /// An edit without a journal must end with [`Self::stamp_written`].
    pub(super) draft: Draft,
    /// As in [`Changes`].
    pub(super) closed: Vec<[Point; 2]>,
    pub(super) opened: Vec<[Point; 2]>,
}

impl<'a> Revision<'a> {
    pub(super) fn of(
        original: &'a Mesh,
        pool: &mut MeshPool,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        let mut mesh = pool.copy(original, budget).map_err(Fault::TooLarge)?;
        mesh.born.resize(mesh.free.len(), 0);
        let mut draft = Draft::new(mesh, budget);
        draft.changed.reserve(512);
        (draft.stamp, draft.paid) = (new_stamp(), original.vertices.len());
        Ok(Self {
            original,
            draft,
            closed: Vec::new(),
            opened: Vec::new(),
        })
    }

    /// Counts every triangle that was touched as new, though it may have kept its shape.
    pub(super) fn stamp_written(&mut self) {
        for &triangle in self.draft.written.iter() {
            self.draft.mesh.born[triangle as usize] = self.draft.stamp;
        }
    }

    pub(super) fn finish(self) -> Mesh {
        let mut mesh = self.draft.mesh;
        let mut hints = Vec::with_capacity(64);
        for &triangle in self.draft.written.iter() {
            let stays = |edge| {
                let (before, now) = (self.original.tail(edge), mesh.tail(edge));
                (before.x == now.x) & (before.y == now.y)
            };
            let [a, b, c] = sides(triangle);
            if mesh.is_used(triangle)
                && !(self.original.holds(triangle) && stays(a) & stays(b) & stays(c))
            {
                mesh.hints
                    .claim(triangle, mesh.corners(triangle), &mut hints);
            }
        }

        let changes = Changes {
            triangles: self.draft.written.to_vec(),
            vertices: self.draft.altered.to_vec(),
            closed: self.closed,
            opened: self.opened,
            hints,
        };
        mesh.history = self
            .original
            .history
            .then(changes, mesh.free.len() + (1 << 14));
        mesh
    }
}

/// Never 0, and not repeated within two billion edits.
fn new_stamp() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(1);
    NEXT.fetch_add(2, Ordering::Relaxed)
}
