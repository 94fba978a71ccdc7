//! Adds obstacles to a finished mesh, and takes them out again without a trace.
//!
//! Each addition keeps the slots that it overwrote. Undoing it first undoes the later additions
//! that built on those slots, and nothing else; those are then added again.

use std::sync::Arc;

use super::obstacle::add_obstacle;
use super::repair::repair;
use super::revision::Revision;
use crate::mesh::draft::{Draft, Fault, Journal, Slot};
use crate::mesh::hashing::{HashMap, HashSet};
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{TriangleId, VertexId};
use crate::outline::Shapes;

/// Names one obstacle for as long as it is in the mesh.
pub(super) type Key = u64;

struct Addition {
    /// `None` for Steiner points that were missing after an undo.
    shape: Option<Arc<Shapes>>,
    /// Each slot as it was, and the addition that had it before.
    slots: Vec<(TriangleId, Slot, Option<Key>)>,
    vertices: Vec<VertexId>,
}

#[derive(Default)]
pub(super) struct Overlay {
    additions: HashMap<Key, Addition>,
    last_writer: HashMap<TriangleId, Key>,
    next_key: Key,
}

impl Overlay {
    pub(super) fn new_key(&mut self) -> Key {
        self.next_key += 1;
        self.next_key
    }

    /// For starting again from the mesh without additions.
    pub(super) fn forget(&mut self) {
        (self.additions, self.last_writer) = Default::default();
    }

    pub(super) fn add(
        &mut self,
        revision: &mut Revision,
        key: Key,
        shape: Arc<Shapes>,
    ) -> Result<(), Fault> {
        add_obstacle(revision, &shape)?;
        self.record(&mut revision.draft, key, Some(shape));
        Ok(())
    }

    fn record(&mut self, draft: &mut Draft, key: Key, shape: Option<Arc<Shapes>>) {
        let journal = draft.journal.take().unwrap_or_default();
        if shape.is_none() && journal.slots.is_empty() {
            return;
        }
        let slots = journal.triangles.iter().copied().zip(journal.slots);
        let slots =
            slots.map(|(triangle, slot)| (triangle, slot, self.last_writer.insert(triangle, key)));
        let addition = Addition {
            shape,
            slots: slots.collect(),
            vertices: journal.new_vertices,
        };
        self.additions.insert(key, addition);
    }

    pub(super) fn remove(
        &mut self,
        revision: &mut Revision,
        keys: &HashSet<Key>,
    ) -> Result<(), Fault> {
        let leaving = keys
            .iter()
            .filter_map(|key| self.additions.get(key)?.shape.as_ref());
        revision
            .opened
            .extend(leaving.flat_map(|shape| shape.boxes()));
        let draft = &mut revision.draft;
        let (mut restored, mut displaced) = (SlotSet::default(), Vec::new());
        let mut stack: Vec<Key> = keys.iter().copied().collect();
        while let Some(&key) = stack.last() {
            let slots = self
                .additions
                .get(&key)
                .into_iter()
                .flat_map(|addition| &addition.slots);
            let writers = slots.filter_map(|(triangle, ..)| self.last_writer.get(triangle));
            let height = stack.len();
            stack.extend(writers.filter(|&&writer| writer != key));
            if stack.len() > height {
                continue;
            }
            stack.pop();
            if let Some(addition) = self.additions.remove(&key) {
                self.undo(draft, &addition, &mut restored);
                displaced.extend(
                    addition
                        .shape
                        .filter(|_| !keys.contains(&key))
                        .map(|shape| (key, shape)),
                );
            }
        }

        draft.journal = Some(Journal::default());
        repair(draft, &restored)?;
        let key = self.new_key();
        self.record(draft, key, None);
        // The oldest go back first, so that obstacles that move end up on top and are cheap to
        // undo.
        displaced.sort_unstable_by_key(|&(key, _)| key);
        displaced
            .into_iter()
            .try_for_each(|(key, shape)| self.add(revision, key, shape))
    }

    fn undo(&mut self, draft: &mut Draft, addition: &Addition, restored: &mut SlotSet) {
        for &(triangle, slot, writer) in &addition.slots {
            draft.restore(triangle, &slot);
            match writer {
                Some(writer) => self.last_writer.insert(triangle, writer),
                None => self.last_writer.remove(&triangle),
            };
            restored.insert(triangle);
        }
        for &vertex in &addition.vertices {
            draft.release_vertex(vertex);
        }
    }
}
