//! Builds the index that speeds up queries on another thread, and only where that pays.
//!
//! Freeing a cell outdates an index, so under a laser most would never be used. This is the ski
//! rental problem: an index is built once queries without one have taken as long as the last build.
//! After an index that did not earn its cost, they must take twice as long again.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::threads::{contain, lock, spawn_thread};
use crate::roadmap::Roadmap;

/// At worst, indexing takes this small a share of the queries' time.
const MAX_BACKOFF: u32 = 32;

/// Dropping it waits for its thread, whose code a plugin's host may then unload.
pub(super) struct Indexer {
    account: Arc<Mutex<Account>>,
    worker: Option<(Sender<Roadmap>, JoinHandle<()>)>,
}

/// Times since the last index was ordered.
#[derive(Default)]
struct Account {
    /// What that index took to build. `None` while it is being built.
    cost: Option<Duration>,
    /// Zero before the first index.
    backoff: u32,
    with_index: Duration,
    without_index: Duration,
}

impl Account {
    /// Returns whether an index is due, and then begins to count for that one.
    fn order(&mut self) -> bool {
        let backoff = match self.cost {
            _ if self.backoff == 0 => 1,
            None => return false,
            Some(cost) if self.with_index >= cost => 1,
            Some(_) => (2 * self.backoff).min(MAX_BACKOFF),
        };
        let is_due = self.without_index >= self.cost.unwrap_or_default() * backoff;
        if is_due {
            *self = Self {
                backoff,
                ..Self::default()
            };
        }
        is_due
    }
}

impl Indexer {
    pub(super) fn start() -> std::io::Result<Self> {
        let (account, (orders, roadmaps)) = (Arc::<Mutex<Account>>::default(), mpsc::channel());
        let shared = account.clone();
        let thread = spawn_thread("indexer", move || {
            for roadmap in roadmaps {
                let started = Instant::now();
                if let Err(panic) = contain(|| Roadmap::build_index(&roadmap)) {
                    tracing::error!(
                        "Internal error while indexing; queries go on without the index: {panic}"
                    );
                }
                lock(&shared).cost = Some(started.elapsed());
            }
        })?;
        Ok(Self {
            account,
            worker: Some((orders, thread)),
        })
    }

    /// The very first roadmap is indexed before any query asks for it.
    pub(super) fn note_roadmap(&self, roadmap: &Roadmap) {
        self.note_query(roadmap, Duration::ZERO);
    }

    pub(super) fn note_query(&self, roadmap: &Roadmap, time: Duration) {
        let mut account = lock(&self.account);
        if roadmap.context().index.is_some() {
            account.with_index += time;
            return;
        }
        account.without_index += time;
        if let Some((orders, _)) = self.worker.as_ref().filter(|_| account.order()) {
            drop(orders.send(roadmap.clone()));
        }
    }
}

impl Drop for Indexer {
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.worker.take() {
            drop(orders);
            drop(thread.join());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many indexes of 10 ms are built for 10,000 queries of 1 ms, if each serves so many.
    fn indexes_built(served: u32) -> u32 {
        let (mut account, mut left, mut built) = (Account::default(), 0, 0);
        for _ in 0..10_000 {
            if left > 0 {
                left -= 1;
                account.with_index += Duration::from_millis(1);
                continue;
            }
            account.without_index += Duration::from_millis(1);
            if account.order() {
                (account.cost, left, built) = (Some(Duration::from_millis(10)), served, built + 1);
            }
        }
        built
    }

    #[test]
    fn indexes_that_are_never_used_become_rare_and_useful_ones_do_not() {
        assert!(indexes_built(0) < 40);
        assert!(indexes_built(90) >= 100);
    }
}
