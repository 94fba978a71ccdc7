//! Builds the index that speeds up queries, while they and further edits go on without it.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::threads::{contain, lock, spawn_thread};
use crate::roadmap::Roadmap;

/// Rest this many times the work, since a laser outdates each index as soon as it is there.
const REST: u32 = 10;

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

fn is_idle(orders: &mut Orders) -> bool {
    orders.next.is_none() && !orders.stop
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
        lock(&self.queue.orders).next = Some(roadmap.clone());
        self.queue.arrival.notify_one();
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
            let rest = time_of(|| roadmap.build_index()) * REST;
            drop(roadmap);
            let orders = lock(&self.orders);
            drop((self.arrival).wait_timeout_while(orders, rest, |orders| !orders.stop));
        }
    }

    fn next(&self) -> Option<Roadmap> {
        let waited = self.arrival.wait_while(lock(&self.orders), is_idle);
        let mut orders = waited.unwrap_or_else(PoisonError::into_inner);
        orders.next.take().filter(|_| !orders.stop)
    }
}

fn time_of(work: impl FnOnce()) -> Duration {
    let started = Instant::now();
    if let Err(panic) = contain(work) {
        tracing::error!("Internal error while indexing; queries go on without the index: {panic}");
    }
    started.elapsed()
}

#[cfg(test)]
mod tests {
    use std::thread::sleep;

    use super::*;
    use crate::map::{Grid, Map, MapOptions};
    use crate::roadmap::RoadmapEditor;

    #[test]
    fn each_state_of_a_changing_map_gets_its_index() {
        let indexer = Indexer::start().unwrap();
        let mut editor = RoadmapEditor::new(MapOptions::default());
        let grid = Grid::new(40, 40, 0.1, [0.0; 3], vec![0; 1600]).unwrap();
        editor.set_map(Map::Grid(grid)).unwrap();

        for step in 1..10 {
            editor.patch_grid(4 * step, 20, 1, 1, &[100]).unwrap();
            let roadmap = editor.commit().unwrap();
            indexer.submit(&roadmap);
            let submitted = Instant::now();
            while !roadmap.has_index() {
                assert!(submitted.elapsed() < Duration::from_secs(60));
                sleep(Duration::from_millis(1));
            }
        }
    }
}
