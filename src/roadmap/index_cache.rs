//! Indexes of earlier states of a grid. Adding obstacles makes no way shorter or wider, so one
//! serves for as long as every cell that was blocked still is.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::base::Base;
use crate::outline::Cells;

/// The latest base that was indexed, and before it the barest. That one outlasts passers-by, who
/// spoil the latest as soon as they move.
#[derive(Default)]
pub(super) struct IndexCache(Mutex<Vec<Kept>>);

struct Kept {
    base: Arc<Base>,
    /// Later rows that are known to block all that the base's do. `None` for polygons.
    proven: Option<Cells>,
}

impl Kept {
    fn serves(&mut self, base: &Base) -> bool {
        (self.proven.as_mut()).is_some_and(|proven| base.only_adds_to(&self.base, proven))
    }
}

impl IndexCache {
    /// The base must have its index.
    pub(super) fn put(&self, base: &Arc<Base>) {
        let mut all = self.kept();
        all.retain_mut(|kept| !Arc::ptr_eq(&kept.base, base) && kept.serves(base));
        all.truncate(1);
        all.push(Kept {
            base: base.clone(),
            proven: base.cells.as_deref().cloned(),
        });
    }

    /// The latest whose index holds for a base.
    pub(super) fn serving(&self, base: &Base) -> Option<Arc<Base>> {
        let mut all = self.kept();
        all.retain(|kept| kept.base.mesh.history.is_related(&base.mesh.history));
        (all.iter_mut().rev()).find_map(|kept| kept.serves(base).then(|| kept.base.clone()))
    }

    fn kept(&self) -> MutexGuard<'_, Vec<Kept>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
