//! Bounds the bytes of long paths that wait to be sent, here and in the middleware.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::navigator::threads::lock;
use crate::navigator::{Failure, Fault};

const MAX_BYTES: usize = 192 << 20;
/// The number of replies is bounded too, which suffices for those up to this size.
const SMALL: usize = 32 << 10;
/// A pose on the wire, without its frame's name.
const POSE_BYTES: usize = 72;
/// The middleware keeps a reply until its client has it, or has been silent for this long.
const LEASE: Duration = Duration::from_secs(20);

#[derive(Default)]
pub(super) struct Backlog(Arc<Mutex<Ledger>>);

#[derive(Default)]
struct Ledger {
    /// Of answers that the node holds.
    held: usize,
    /// Those that it let go within a lease, the oldest first.
    sent: VecDeque<(Instant, usize)>,
    sent_bytes: usize,
    /// The process's memory before the first of those.
    resident_before: Option<usize>,
}

/// The share of one answer, for as long as that lives.
pub(super) struct Charge {
    ledger: Arc<Mutex<Ledger>>,
    bytes: usize,
}

impl Backlog {
    pub(super) fn charge(&self, poses: usize, frame: &str) -> Result<Option<Charge>, Failure> {
        let bytes = poses * (POSE_BYTES + frame.len());
        if bytes <= SMALL {
            return Ok(None);
        }
        let mut ledger = lock(&self.0);
        if !ledger.has_room(bytes) {
            let message = format!(
                "the limit of {} MB of paths that wait to be sent is reached; ask for fewer at \
                 once, or raise pose_spacing",
                MAX_BYTES >> 20
            );
            return Err(Failure::new(Fault::Overloaded, message));
        }
        ledger.held += bytes;
        let ledger = self.0.clone();
        Ok(Some(Charge { ledger, bytes }))
    }
}

impl Ledger {
    fn has_room(&mut self, bytes: usize) -> bool {
        let over = self.sent.partition_point(|(at, _)| at.elapsed() > LEASE);
        let expired = self.sent.drain(..over).map(|(_, bytes)| bytes);
        self.sent_bytes -= expired.sum::<usize>();
        if self.sent.is_empty() {
            self.resident_before = resident_bytes();
        }
        let Some(room) = MAX_BYTES.checked_sub(self.held + bytes) else {
            return false;
        };
        // The middleware does not say what it has delivered. What it still holds takes memory.
        let growth = || Some(resident_bytes()?.saturating_sub(self.resident_before?));
        self.sent_bytes <= room || growth().is_some_and(|growth| growth <= room)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        let mut ledger = lock(&self.ledger);
        ledger.held -= self.bytes;
        ledger.sent_bytes += self.bytes;
        ledger.sent.push_back((Instant::now(), self.bytes));
    }
}

fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kilobytes: usize = line.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes << 10)
}
