//! Indexes of earlier states of a grid. Adding obstacles makes no way shorter or wider, so one
//! serves for as long as every cell that was blocked still is.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::base::Base;

/// The latest base that was indexed, and before it the barest. That one outlasts passers-by, who
/// spoil the latest as soon as they move.
#[derive(Default)]
pub(super) struct Shelf(Mutex<Vec<Arc<Base>>>);

impl Shelf {
    /// The base must have its index.
    pub(super) fn put(&self, base: &Arc<Base>) {
        let mut bases = self.bases();
        bases.retain(|earlier| !Arc::ptr_eq(earlier, base) && base.only_adds_to(earlier));
        bases.truncate(1);
        bases.push(base.clone());
    }

    /// The latest whose index holds for a base.
    pub(super) fn serving(&self, base: &Base) -> Option<Arc<Base>> {
        let mut bases = self.bases();
        bases.retain(|earlier| earlier.mesh.history.is_related(&base.mesh.history));
        bases
            .iter()
            .rfind(|earlier| base.only_adds_to(earlier))
            .cloned()
    }

    fn bases(&self) -> MutexGuard<'_, Vec<Arc<Base>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
