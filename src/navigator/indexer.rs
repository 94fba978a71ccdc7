//! Builds the index that speeds up queries, while they and further edits go on without it.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Instant;

use super::threads::{contain, lock, spawn_thread};
use crate::roadmap::Roadmap;

/// While the map changes faster than it can be indexed, rest this many times the work.
const REST: u32 = 4;

/// Dropping it waits for its thread, whose code a plugin's host may then unload.
pub struct Indexer {
    queue: Arc<Queue>,
    thread: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Queue {
    orders: Mutex<Orders>,
    arrival: Condvar,
}

#[derive(Default)]
struct Orders {
    next: Option<Roadmap>,
    stop: bool,
}

impl Indexer {
    pub fn start() -> std::io::Result<Self> {
        let queue = Arc::<Queue>::default();
        let work = queue.clone();
        let thread = Some(spawn_thread("indexer", move || work.run())?);
        Ok(Self { queue, thread })
    }

    /// Asks for this roadmap to be indexed, instead of any that still waits.
    pub fn submit(&self, roadmap: &Roadmap) {
        let next = (!roadmap.has_index()).then(|| roadmap.clone());
        let is_work = next.is_some();
        lock(&self.queue.orders).next = next;
        if is_work {
            self.queue.arrival.notify_one();
        }
    }
}

impl Drop for Indexer {
    fn drop(&mut self) {
        lock(&self.queue.orders).stop = true;
        self.queue.arrival.notify_one();
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Queue {
    fn run(&self) {
        while let Some(roadmap) = self.next() {
            let started = Instant::now();
            if let Err(panic) = contain(move || roadmap.build_index()) {
                tracing::error!(
                    "Internal error while indexing; queries go on without the index: {panic}"
                );
            }
            let orders = lock(&self.orders);
            if orders.next.as_ref().is_some_and(|next| !next.has_index()) {
                let rest = started.elapsed() * REST;
                drop((self.arrival).wait_timeout_while(orders, rest, |orders| !orders.stop));
            }
        }
    }

    fn next(&self) -> Option<Roadmap> {
        let idle = |orders: &mut Orders| orders.next.is_none() && !orders.stop;
        let waited = self.arrival.wait_while(lock(&self.orders), idle);
        let mut orders = waited.unwrap_or_else(PoisonError::into_inner);
        orders.next.take().filter(|_| !orders.stop)
    }
}
