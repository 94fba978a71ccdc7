//! Layers that wait for the transform of their own stamp.

use std::collections::{BTreeMap, VecDeque};
use std::time::{Duration, Instant};

use super::layer::{Name, Received};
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
}

#[derive(Default)]
struct Queue {
    /// The oldest first. Never empty between calls.
    versions: VecDeque<Version>,
    /// Why a version cannot be placed, once it has waited for `transform_tolerance`.
    overdue: Option<String>,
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

/// A layer in the map's frame, or `None` to remove it.
pub(super) type Placed = Option<Received>;

#[derive(Default)]
pub(super) struct Arrivals(BTreeMap<Name, Queue>);

impl Arrivals {
    /// Returns the layer if it need not wait.
    pub(super) fn receive(
        &mut self,
        name: &Name,
        mut received: Received,
        target: Target,
    ) -> Result<Option<Placed>, String> {
        let is_removal = received.layer.obstacles.is_empty();
        if is_removal || (received.move_into(target.frame, Fit::Exact, target.host)).is_ok() {
            self.0.remove(name);
            return Ok(Some((!is_removal).then_some(received)));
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
        if versions.len() >= MAX_VERSIONS {
            let is_hopeless = versions[0].since.elapsed() > HOPELESS;
            versions.remove(if is_hopeless { 0 } else { MAX_VERSIONS - 1 });
        }
        let since = Instant::now();
        versions.push_back(Version { received, since });
        Ok(None)
    }

    /// The layers whose wait is over.
    pub(super) fn take_ready(&mut self, target: Target) -> Vec<(Name, Placed)> {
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

    pub(super) fn left_out(&self) -> Option<String> {
        let mut queues = self.0.iter();
        queues.find_map(|(name, queue)| {
            Some(format!("{name} is left out: {}", queue.overdue.as_ref()?))
        })
    }
}

impl Queue {
    /// The newest version that can be placed, which replaces those before it.
    fn take_ready(&mut self, name: &Name, target: Target) -> Option<Placed> {
        let Target { frame, host, .. } = target;
        if self.versions.back()?.received.has_expired(host.run_time()) {
            // It would have replaced the layer of its name, which therefore ends with it.
            self.versions.clear();
            return Some(None);
        }
        for (index, version) in self.versions.iter_mut().enumerate().rev() {
            let has_waited = version.since.elapsed() >= target.tolerance;
            let fit = if has_waited {
                Fit::NearOrLater
            } else {
                Fit::Exact
            };
            match version.received.move_into(frame, fit, host) {
                Ok(()) => {
                    self.overdue = None;
                    let placed = self.versions.drain(..=index).next_back();
                    return Some(placed.map(|version| version.received));
                }
                Err(cause) if has_waited && target.has_map && self.overdue.is_none() => {
                    name.refuse(&format!("{cause}; it is kept until TF can place it"), host);
                    self.overdue = Some(cause);
                }
                Err(_) => {}
            }
        }
        None
    }
}
