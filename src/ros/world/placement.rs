//! Which overlays are in the roadmap, which wait for a map or a transform, and which have expired.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::overlay::{Edit, Key, Overlay};
use crate::limits::MAX_LAYERS;
use crate::ros::Shared;

/// How often to look again for a transform, or at a clock that need not run in real time.
const POLL: Duration = Duration::from_millis(50);

/// An overlay that is not in the roadmap yet, for lack of a map or of a transform.
struct Waiting {
    overlay: Overlay,
    /// A new layer is refused if its transform does not come soon. The mask is sent only once and
    /// a layer that was in use has been accepted, so those wait as long as it takes.
    patient: bool,
    /// Since when, and why, it cannot be placed.
    stuck: Option<(Instant, String)>,
}

#[derive(Default)]
pub(super) struct Placement {
    placed: BTreeMap<Key, Overlay>,
    waiting: BTreeMap<Key, Waiting>,
    /// To be taken out of the roadmap.
    removed: Vec<Key>,
}

impl Placement {
    pub(super) fn receive(&mut self, arrivals: BTreeMap<Key, Option<Overlay>>, shared: &Shared) {
        // Removals first: they make room.
        for (key, _) in arrivals.iter().filter(|(_, overlay)| overlay.is_none()) {
            self.waiting.remove(key);
            self.removed
                .extend(self.placed.remove_entry(key).map(|(key, _)| key));
        }
        for (key, overlay) in arrivals {
            let Some(overlay) = overlay else { continue };
            let patient = key == Key::Mask;
            if patient
                || self.placed.contains_key(&key)
                || self.waiting.contains_key(&key)
                || self.layers() < MAX_LAYERS
            {
                // A fast publisher must not put off the refusal for ever.
                let stuck = self
                    .waiting
                    .remove(&key)
                    .filter(|old| !old.patient)
                    .and_then(|old| old.stuck);
                self.waiting.insert(
                    key,
                    Waiting {
                        overlay,
                        patient,
                        stuck,
                    },
                );
            } else {
                key.refuse(
                    &format!("the limit of {MAX_LAYERS} layers is reached"),
                    shared,
                );
            }
        }
        let now = shared.clock.run_time();
        let expired = |overlay: &Overlay| overlay.expiry.is_some_and(|expiry| expiry <= now);
        let (placed, removed) = (&mut self.placed, &mut self.removed);
        self.waiting.retain(|key, waiting| {
            // It would have replaced the layer of its name, which therefore ends with it.
            let over = expired(&waiting.overlay);
            if over {
                removed.extend(placed.remove_entry(key).map(|(key, _)| key));
            }
            !over
        });
        placed.retain(|key, overlay| {
            removed.extend(expired(overlay).then(|| key.clone()));
            !expired(overlay)
        });
    }

    /// Takes everything out of the roadmap, to be placed again in another frame.
    pub(super) fn lift(&mut self) {
        for (key, overlay) in std::mem::take(&mut self.placed) {
            self.removed.push(key.clone());
            self.waiting.entry(key).or_insert(Waiting {
                overlay,
                patient: true,
                stuck: None,
            });
        }
    }

    /// The edits that can be made now, in order. Those that succeed come back to `record`.
    pub(super) fn take_edits(&mut self, frame: &str, shared: &Shared) -> Vec<Edit> {
        let mut edits: Vec<_> = self
            .removed
            .drain(..)
            .map(|key| Edit { key, overlay: None })
            .collect();
        let tolerance = shared.settings().transform_tolerance;
        for (key, mut waiting) in std::mem::take(&mut self.waiting) {
            let Err(cause) = waiting.overlay.move_into(frame, shared) else {
                edits.push(Edit {
                    key,
                    overlay: Some(waiting.overlay),
                });
                continue;
            };
            if waiting.patient && waiting.stuck.is_none() {
                tracing::warn!("Leaving out {key} until TF can place it: {cause}");
            }
            let since = waiting.stuck.map_or_else(Instant::now, |(since, _)| since);
            if waiting.patient || since.elapsed() < tolerance {
                waiting.stuck = Some((since, cause));
                self.waiting.insert(key, waiting);
            } else {
                key.refuse(&cause, shared);
            }
        }
        edits
    }

    pub(super) fn record(&mut self, edit: Edit) {
        self.placed
            .extend(edit.overlay.map(|overlay| (edit.key, overlay)));
    }

    /// How long nothing needs doing unless a message arrives.
    pub(super) fn patience(&self, shared: &Shared) -> Duration {
        if self.waiting.values().any(|waiting| waiting.stuck.is_some()) {
            return POLL;
        }
        match self
            .placed
            .values()
            .filter_map(|overlay| overlay.expiry)
            .min()
        {
            None => Duration::MAX,
            Some(_) if shared.clock.is_simulated() => POLL,
            // At most a second, as use_sim_time can be switched on meanwhile.
            Some(expiry) => expiry
                .saturating_sub(shared.clock.run_time())
                .min(Duration::from_secs(1)),
        }
    }

    pub(super) fn layers(&self) -> usize {
        let only_waiting = self
            .waiting
            .keys()
            .filter(|key| !self.placed.contains_key(key));
        self.placed
            .keys()
            .chain(only_waiting)
            .filter(|key| **key != Key::Mask)
            .count()
    }

    pub(super) fn left_out(&self) -> Option<String> {
        let mut patient = self.waiting.iter().filter(|(_, waiting)| waiting.patient);
        patient.find_map(|(key, waiting)| {
            Some(format!("{key} is left out: {}", waiting.stuck.as_ref()?.1))
        })
    }
}
