//! Hands pending changes from the threads that receive them to the one that builds.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::pending::{Changes, Pending};
use crate::navigator::threads::lock;

#[derive(Default)]
pub(super) struct Inbox {
    pending: Mutex<Pending>,
    has_news: Mutex<bool>,
    arrival: Condvar,
}

impl Inbox {
    /// For what gives the builder nothing to do.
    pub(super) fn peek(&self) -> MutexGuard<'_, Pending> {
        lock(&self.pending)
    }

    pub(super) fn update<T>(&self, change: impl FnOnce(&mut Pending) -> T) -> T {
        let mut pending = self.peek();
        let result = change(&mut pending);
        pending.received += 1;
        drop(pending);
        self.wake();
        result
    }

    pub(super) fn wake(&self) {
        *lock(&self.has_news) = true;
        self.arrival.notify_one();
    }

    /// Waits for changes, but no longer than `patience`.
    pub(super) fn wait(&self, patience: Duration) {
        let waited = (self.arrival).wait_timeout_while(lock(&self.has_news), patience, |any| !*any);
        *waited.unwrap_or_else(PoisonError::into_inner).0 = false;
    }

    /// The changes, and the count of inputs that they bring the roadmap up to.
    pub(super) fn take(&self) -> (Changes, u64) {
        let mut pending = self.peek();
        (std::mem::take(&mut pending.changes), pending.received)
    }
}
