//! Indexes of earlier states of a grid. Adding obstacles makes no path shorter or wider, so an index
//! holds for as long as every cell that was blocked still is.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use super::base::Base;
use crate::outline::Cells;

/// An editor's cache. Its roadmaps report to it once they are indexed, from any thread.
pub(super) struct IndexCache {
    /// The base with the fewest obstacles, and the latest. The first outlasts passers-by, who spoil
    /// the latest as soon as they move.
    entries: Vec<Entry>,
    sender: Sender<Arc<Base>>,
    /// Never locked: the mutex only keeps an editor `Sync`.
    reports: Mutex<Receiver<Arc<Base>>>,
}

struct Entry {
    base: Arc<Base>,
    /// Later rows that are known to block all that the base's do. `None` for polygons.
    proven: Option<Cells>,
}

impl Entry {
    fn holds_for(&mut self, base: &Base) -> bool {
        (self.proven.as_mut()).is_some_and(|proven| base.only_adds_to(&self.base, proven))
    }
}

impl Default for IndexCache {
    fn default() -> Self {
        let (sender, reports) = mpsc::channel();
        Self {
            entries: Vec::new(),
            sender,
            reports: Mutex::new(reports),
        }
    }
}

impl IndexCache {
    pub(super) fn sender(&self) -> Sender<Arc<Base>> {
        self.sender.clone()
    }

    /// The latest base whose index holds for this one, unless that has its own.
    pub(super) fn stand_in_for(&mut self, base: &Base) -> Option<Arc<Base>> {
        let entries = &mut self.entries;
        for indexed in self.reports.get_mut().ok()?.try_iter() {
            entries.retain_mut(|entry| entry.holds_for(&indexed));
            entries.truncate(1);
            entries.push(Entry {
                proven: indexed.cells.as_deref().cloned(),
                base: indexed,
            });
        }
        entries.retain(|entry| entry.base.mesh.history.is_related(&base.mesh.history));
        if base.index.get().is_some() {
            return None;
        }
        (entries.iter_mut().rev())
            .find_map(|entry| entry.holds_for(base).then(|| entry.base.clone()))
    }
}
