//! Builds the index that speeds up queries, while they and further edits go on without it.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::threads::{contain, lock, spawn_thread};
use crate::roadmap::Roadmap;

/// Rest this many times the work, since a laser outdates each index as soon as it is there.
const REST: u32 = 10;
/// The same for learning ahead, which costs more and gains less.
const REST_FROM_LEARNING: u32 = 50;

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
        Self::learning_by(Roadmap::learn_ahead)
    }

    fn learning_by(learn: impl Fn(&Roadmap) + Send + 'static) -> std::io::Result<Self> {
        let queue = Arc::<Queue>::default();
        let work = queue.clone();
        let thread = Some(spawn_thread("indexer", move || work.run(learn))?);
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
    fn run(&self, learn: impl Fn(&Roadmap)) {
        let (mut must_learn, mut may_learn_at) = (false, Instant::now());
        while let Some(roadmap) = self.next() {
            let mut rest_until = Instant::now();
            if !roadmap.has_index() {
                let rest = time_of(|| roadmap.build_bounds()) * REST;
                (must_learn, rest_until) = (true, Instant::now() + rest);
            }
            if must_learn && self.is_quiet_until(may_learn_at) {
                let rest = time_of(|| learn(&roadmap)) * REST_FROM_LEARNING;
                (must_learn, may_learn_at) = (false, Instant::now() + rest);
            }
            drop(roadmap);
            let rest = rest_until.saturating_duration_since(Instant::now());
            let orders = lock(&self.orders);
            drop((self.arrival).wait_timeout_while(orders, rest, |orders| !orders.stop));
        }
    }

    /// Waits for that time, or for an order.
    fn is_quiet_until(&self, time: Instant) -> bool {
        let left = time.saturating_duration_since(Instant::now());
        let waited = (self.arrival).wait_timeout_while(lock(&self.orders), left, is_idle);
        waited.is_ok_and(|(_, wait)| wait.timed_out())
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
    use std::sync::mpsc;
    use std::thread::sleep;

    use super::*;
    use crate::map::{Grid, Map, MapOptions};
    use crate::roadmap::RoadmapEditor;

    #[test]
    fn a_changing_map_is_indexed_but_seldom_learnt_ahead() {
        let lesson = Duration::from_millis(10);
        let (sender, learnt) = mpsc::channel();
        let indexer = Indexer::learning_by(move |roadmap| {
            sleep(lesson);
            drop(sender.send(roadmap.clone()));
        })
        .unwrap();
        let mut editor = RoadmapEditor::new(MapOptions::default());
        let grid = Grid::new(40, 40, 0.1, [0.0; 3], vec![0; 1600]).unwrap();
        editor.set_map(Map::Grid(grid)).unwrap();

        let started = Instant::now();
        for step in 1..10 {
            editor.patch_grid(4 * step, 20, 1, 1, &[100]).unwrap();
            let roadmap = editor.commit().unwrap();
            indexer.submit(&roadmap);
            while !roadmap.has_index() {
                sleep(lesson / 10);
            }
            sleep(2 * lesson);
        }
        let last = editor.commit().unwrap();
        let lessons = std::iter::from_fn(|| learnt.recv_timeout(Duration::from_secs(60)).ok());
        let earlier = lessons
            .map(|roadmap| roadmap.is_same(&last))
            .position(|is_last| is_last);
        let earlier = earlier.expect("the last roadmap is learnt in the end") as u32;
        assert!(lesson * REST_FROM_LEARNING * earlier <= started.elapsed());
    }
}
