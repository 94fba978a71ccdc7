//! Shares work between cores. No result depends on how many there are.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// With fewer vertices, starting a thread can take as long as it saves.
const LEAST_SHARED: usize = 5_000;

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
                .unwrap_or_else(|panic| resume_unwind(panic))
        });
        (first, second.expect("one thread or the other took the job"))
    })
}

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// The results of `work` for `0..count`, from up to so many threads, each with a `state` of its own.
/// An error stops them all.
pub(crate) fn try_map<S, T: Send, E: Send>(
    count: usize,
    threads: usize,
    state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, usize) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let next = AtomicUsize::new(0);
    let share = || {
        let mut state = state();
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < count)
            .map(|index| Ok((index, work(&mut state, index)?)))
            .collect::<Result<Vec<_>, E>>()
            .inspect_err(|_| next.store(count, Ordering::Relaxed))
    };
    let mut all = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, share).ok();
        let helpers = Vec::from_iter((1..threads.min(count)).filter_map(spawn));
        let mut all = share()?;
        for helper in helpers {
            all.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic))?);
        }
        Ok(all)
    })?;
    all.sort_unstable_by_key(|&(index, _)| index);
    Ok(all.into_iter().map(|(_, result)| result).collect())
}
