//! Shares a build's work between two cores. Its result does not depend on how many there are.

use std::sync::Mutex;
use std::thread;

/// With fewer vertices, starting a thread can take as long as it saves.
pub(crate) const LEAST_SHARED: usize = 5_000;

/// Does both jobs, on two threads if the mesh has enough `vertices` and a thread can be had.
pub(crate) fn both<A, B: Send>(
    vertices: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if vertices < LEAST_SHARED {
        return (first(), second());
    }
    let waiting = Mutex::new(Some(second));
    let do_second = || {
        let job = waiting.lock().ok()?.take()?;
        Some(job())
    };
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, do_second);
        let first = first();
        let second = do_second().or_else(|| {
            helper
                .ok()?
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        (first, second.expect("one thread or the other took the job"))
    })
}
