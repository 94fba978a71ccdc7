//! Layers that wait for the transform of their own stamp.

use std::collections::{BTreeMap, VecDeque};
use std::time::{Duration, Instant};

use super::layer::{Name, Received, Unusable, Update};
use crate::limits::{MAX_LAYERS, MAX_VERTICES};
use crate::navigator::host::{Fit, Host};

/// Versions of one layer that wait. If only the newest did, a publisher that is ahead of its
/// transforms would never have one placed.
const MAX_VERSIONS: usize = 16;
/// A version that has waited this long makes room for newer ones first.
const HOPELESS: Duration = Duration::from_secs(10);

struct Version {
    received: Received,
    since: Instant,
    /// The arrival of the oldest version that this one stands for.
    awaited_since: Instant,
}

#[derive(Default)]
struct Queue {
    /// The oldest first. Never empty between calls.
    versions: VecDeque<Version>,
    /// A version has waited for `transform_tolerance` in vain, and that has been reported.
    is_overdue: bool,
}

/// Where layers go, and how long they wait to get there exactly.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) frame: &'a str,
    pub(super) tolerance: Duration,
    /// Without a map the frame is only a guess, and no cause for a warning.
    pub(super) has_map: bool,
    pub(super) host: &'a dyn Host,
}

#[derive(Default)]
pub(super) struct Arrivals(BTreeMap<Name, Queue>);

impl Arrivals {
    /// Returns the layer if it need not wait.
    pub(super) fn receive(
        &mut self,
        name: &Name,
        mut received: Received,
        target: Target,
    ) -> Result<Option<Update>, String> {
        let is_removal = received.layer.obstacles.is_empty();
        if is_removal || (received.move_into(target.frame, Fit::Exact, target.host)).is_ok() {
            self.0.remove(name);
            return Ok(Some(if is_removal {
                Update::Remove
            } else {
                Update::Set(received)
            }));
        }
        if self.0.len() >= MAX_LAYERS && !self.0.contains_key(name) {
            return Err(format!("the limit of {MAX_LAYERS} layers is reached"));
        }
        let versions = self.0.values().flat_map(|queue| &queue.versions);
        let points: usize = versions.map(|old| old.received.point_count()).sum();
        if points + received.point_count() > MAX_VERTICES {
            return Err(format!(
                "the layers that wait for TF would be over the limit of {MAX_VERTICES} vertices"
            ));
        }
        let versions = &mut self.0.entry(name.clone()).or_default().versions;
        let since = Instant::now();
        let mut awaited_since = since;
        if versions.len() >= MAX_VERSIONS {
            if versions[0].since.elapsed() > HOPELESS {
                versions.pop_front();
            } else if let Some(replaced) = versions.pop_back() {
                // A request that waits for the replaced version now waits for this one.
                awaited_since = replaced.awaited_since;
            }
        }
        versions.push_back(Version {
            received,
            since,
            awaited_since,
        });
        Ok(None)
    }

    /// The layers whose wait is over.
    pub(super) fn take_ready(&mut self, target: Target) -> Vec<(Name, Update)> {
        let mut ready = Vec::new();
        self.0.retain(|name, queue| {
            ready.extend((queue.take_ready(name, target)).map(|layer| (name.clone(), layer)));
            !queue.versions.is_empty()
        });
        ready
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn forget(&mut self, name: &Name) {
        self.0.remove(name);
    }

    /// The layers that had arrived by then, and may still get their transforms in time.
    pub(super) fn awaited(&self, by: Instant) -> impl Iterator<Item = &Name> {
        let is_awaited =
            move |queue: &Queue| !queue.is_overdue && queue.versions[0].awaited_since <= by;
        (self.0.iter()).filter_map(move |(name, queue)| is_awaited(queue).then_some(name))
    }
}

impl Queue {
    /// The newest version that can be placed, which replaces those before it, or else the news
    /// that one is overdue.
    fn take_ready(&mut self, name: &Name, target: Target) -> Option<Update> {
        let Target { frame, host, .. } = target;
        if self.versions.back()?.received.expiry <= host.run_time() {
            // It would have replaced the layer of its name, which therefore ends with it.
            self.versions.clear();
            return Some(Update::Remove);
        }
        let mut overdue = None;
        for (index, version) in self.versions.iter_mut().enumerate().rev() {
            let has_waited = version.since.elapsed() >= target.tolerance;
            let fit = if has_waited {
                Fit::NearOrLater
            } else {
                Fit::Exact
            };
            match version.received.move_into(frame, fit, host) {
                Ok(()) => {
                    self.is_overdue = false;
                    let placed = self.versions.drain(..=index).next_back()?;
                    return Some(Update::Set(placed.received));
                }
                Err(cause) if has_waited => overdue = overdue.or(Some(cause)),
                Err(_) => {}
            }
        }
        let cause = overdue.filter(|_| target.has_map && !self.is_overdue)?;
        name.refuse(&format!("{cause}; it is kept until TF can place it"), host);
        self.is_overdue = true;
        Some(Update::Fail(Unusable::unplaced(cause)))
    }
}
