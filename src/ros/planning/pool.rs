//! Runs queries side by side, each on a planner whose scratch memory is reused.

use std::sync::{Arc, Mutex};

use tokio::sync::Semaphore;

use super::request::{Failure, Fault};
use crate::ros::{contain, lock};
use crate::{Planner, Roadmap};

pub(super) struct Pool {
    threads: Arc<Semaphore>,
    /// A stack, so that a lone client keeps using one planner.
    idle: Arc<Mutex<Vec<Planner>>>,
}

impl Pool {
    pub(super) fn new() -> Self {
        // More than a small computer has cores: a long search must not hold up the short ones.
        let threads = std::thread::available_parallelism()
            .map_or(1, usize::from)
            .clamp(4, 16);
        Self {
            threads: Arc::new(Semaphore::new(threads)),
            idle: Arc::default(),
        }
    }

    /// A planner that panics is dropped, and only its own query fails.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        roadmap: &Roadmap,
        query: impl FnOnce(&mut Planner) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let thread = self.threads.clone().acquire_owned().await;
        let (idle, roadmap) = (self.idle.clone(), roadmap.clone());
        let work = move || {
            let _thread = thread;
            let reused = lock(&idle).pop();
            let mut planner = reused.unwrap_or_else(|| Planner::new(&roadmap));
            planner.set_roadmap(&roadmap);
            let result = query(&mut planner);
            lock(&idle).push(planner);
            result
        };
        let finished = tokio::task::spawn_blocking(|| contain(work)).await;
        finished
            .map_err(|error| error.to_string())
            .flatten()
            .map_err(|cause| {
                tracing::error!("Internal error in a query: {cause}");
                Failure::new(Fault::Internal, format!("internal error: {cause}"))
            })
    }

    /// Idle planners would otherwise each keep an old roadmap alive.
    pub(super) async fn move_to(&self, roadmap: &Roadmap) {
        let (idle, roadmap) = (self.idle.clone(), roadmap.clone());
        let refresh = move || {
            lock(&idle)
                .iter_mut()
                .for_each(|planner| planner.set_roadmap(&roadmap))
        };
        let _ = tokio::task::spawn_blocking(refresh).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Map, MapOptions, Query};

    #[tokio::test]
    async fn panics_fail_their_own_queries_and_use_up_no_thread() {
        let map = Map::load(concat!(env!("CARGO_MANIFEST_DIR"), "/maps/demo.yaml")).unwrap();
        let roadmap = Roadmap::build(&map, &MapOptions::default()).unwrap();
        let pool = Pool::new();
        for _ in 0..20 {
            let failure = pool
                .run::<()>(&roadmap, |_| panic!("on purpose"))
                .await
                .unwrap_err();
            assert_eq!(
                (failure.fault, failure.message.as_str()),
                (Fault::Internal, "internal error: on purpose")
            );
        }
        let plan = |planner: &mut Planner| planner.plan(&Query::new([1.5, 2.0], [10.5, 2.0]));
        assert!(pool.run(&roadmap, plan).await.unwrap().is_ok());
    }
}
