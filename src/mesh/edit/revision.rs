//! An edit from its beginning, as a copy of a mesh, to its end, as a mesh that knows what changed.

use std::sync::atomic::{AtomicU32, Ordering};

use super::spares::Spares;
use crate::geometry::Point;
use crate::mesh::draft::{Draft, Fault};
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{Changes, Mesh, sides};
use crate::outline::Budget;

pub(super) struct Revision<'a> {
    original: &'a Mesh,
    /// It must have a journal whenever it is changed.
    pub(super) draft: Draft,
    /// As in [`Changes`].
    pub(super) closed: Vec<[Point; 2]>,
    pub(super) opened: Vec<[Point; 2]>,
}

impl<'a> Revision<'a> {
    pub(super) fn of(
        original: &'a Mesh,
        spares: &mut Spares,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        let mut mesh = spares.copy(original, budget).map_err(Fault::TooLarge)?;
        mesh.born.resize(mesh.free.len(), 0);
        let mut draft = Draft::new(mesh, budget);
        (draft.stamp, draft.paid) = (new_stamp(), original.vertices.len());
        Ok(Self {
            original,
            draft,
            closed: Vec::new(),
            opened: Vec::new(),
        })
    }

    /// Counts every triangle that was touched as new, though it may have kept its shape.
    pub(super) fn stamp_all(&mut self) {
        for &triangle in self.draft.written.iter() {
            self.draft.mesh.born[triangle as usize] = self.draft.stamp;
        }
    }

    pub(super) fn finish(self) -> Mesh {
        let (mut mesh, triangles) = (self.draft.mesh, self.draft.written.sorted());
        let mut vertices = SlotSet::default();
        for mesh in [self.original, &mesh] {
            let edges = triangles
                .iter()
                .copied()
                .filter(|&triangle| mesh.holds(triangle))
                .flat_map(sides);
            vertices.extend(edges.map(|edge| mesh.edge(edge).origin));
        }
        let vertices = vertices.sorted();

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

/// Never 0, and not repeated within two billion edits.
fn new_stamp() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(1);
    NEXT.fetch_add(2, Ordering::Relaxed)
}
