//! Counts the messages that enter and leave a queue, so that a request can wait for earlier ones.

use std::sync::atomic::{AtomicU64, Ordering};

use tokio::sync::watch;

#[derive(Default)]
pub(super) struct Progress {
    entered: AtomicU64,
    left: watch::Sender<u64>,
}

impl Progress {
    pub(super) fn enter(&self) {
        self.entered.fetch_add(1, Ordering::SeqCst);
    }

    pub(super) fn leave(&self) {
        self.left.send_modify(|left| *left += 1);
    }

    /// Lets go of all but this many of the latest.
    pub(super) fn leave_all_but(&self, count: u64) {
        let done = self.entered.load(Ordering::SeqCst).saturating_sub(count);
        (self.left).send_if_modified(|left| std::mem::replace(left, done.max(*left)) < done);
    }

    /// Waits until all that has entered so far has left.
    pub(super) async fn caught_up(&self) {
        let entered = self.entered.load(Ordering::SeqCst);
        let _ = self
            .left
            .subscribe()
            .wait_for(|left| *left >= entered)
            .await;
    }
}
