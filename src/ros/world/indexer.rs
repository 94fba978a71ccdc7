//! Builds the index that speeds up queries, while they and further edits go on without it.

use std::sync::{Arc, mpsc};
use std::time::Instant;

use crate::ros::{Shared, contain, spawn_thread};

/// While the map changes faster than it can be indexed, rest this many times the work.
const REST: u32 = 4;

/// Each message on the returned channel asks for the newest roadmap to be indexed.
pub(super) fn start(shared: &Arc<Shared>) -> std::io::Result<mpsc::SyncSender<()>> {
    let (requests, received) = mpsc::sync_channel(1);
    let shared = shared.clone();
    let unindexed = move || {
        shared
            .snapshot()
            .filter(|snapshot| !snapshot.roadmap.has_index())
    };
    spawn_thread("indexer", move || {
        for () in received {
            let Some(snapshot) = unindexed() else {
                continue;
            };
            let started = Instant::now();
            if let Err(panic) = contain(move || snapshot.roadmap.build_index()) {
                tracing::error!(
                    "Internal error while indexing; queries go on without the index: {panic}"
                );
            }
            if unindexed().is_some() {
                std::thread::sleep(started.elapsed() * REST);
            }
        }
    })?;
    Ok(requests)
}
