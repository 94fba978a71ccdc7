//! Which layers are in the roadmap, which wait for a map or its frame, and which have expired.

use std::collections::BTreeMap;

use super::layer::{Name, Received};
use crate::limits::MAX_LAYERS;
use crate::map::MapError;
use crate::navigator::host::{Fit, Host};
use crate::roadmap::RoadmapEditor;

/// Puts a layer into the roadmap, or takes it out.
pub(super) struct Edit {
    pub(super) name: Name,
    received: Option<Received>,
}

impl Edit {
    pub(super) fn apply(&self, editor: &mut RoadmapEditor) -> Result<(), MapError> {
        let obstacles = (self.received.as_ref()).map(|new| new.layer.obstacles.clone());
        editor.set_layer(&self.name.in_roadmap(), obstacles.unwrap_or_default())
    }
}

struct Waiting {
    received: Received,
    /// Why it cannot be moved into the map's frame.
    stuck: Option<String>,
}

#[derive(Default)]
pub(super) struct Placement {
    placed: BTreeMap<Name, Received>,
    waiting: BTreeMap<Name, Waiting>,
    /// To be taken out of the roadmap.
    removed: Vec<Name>,
}

impl Placement {
    pub(super) fn receive(&mut self, arrivals: BTreeMap<Name, Option<Received>>, host: &dyn Host) {
        // Removals first: they make room.
        for (name, _) in arrivals.iter().filter(|(_, layer)| layer.is_none()) {
            self.remove(name);
        }
        for (name, received) in arrivals {
            let Some(received) = received else { continue };
            let is_known = self.placed.contains_key(&name) || self.waiting.contains_key(&name);
            if is_known || matches!(name, Name::Scanned(_)) || self.count() < MAX_LAYERS {
                let stuck = self.waiting.remove(&name).and_then(|old| old.stuck);
                self.waiting.insert(name, Waiting { received, stuck });
            } else {
                name.refuse(
                    &format!("the limit of {MAX_LAYERS} layers is reached"),
                    host,
                );
            }
        }
        let now = host.run_time();
        let expired = self.newest().filter(|(_, layer)| layer.has_expired(now));
        for name in expired.map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            self.remove(&name);
        }
    }

    fn remove(&mut self, name: &Name) {
        self.waiting.remove(name);
        (self.removed).extend(self.placed.remove_entry(name).map(|(name, _)| name));
    }

    /// The latest version of each layer.
    fn newest(&self) -> impl Iterator<Item = (&Name, &Received)> {
        let placed = (self.placed.iter()).filter(|(name, _)| !self.waiting.contains_key(name));
        placed.chain((self.waiting.iter()).map(|(name, waiting)| (name, &waiting.received)))
    }

    /// Takes everything out of the roadmap, to be placed again in another frame.
    pub(super) fn lift(&mut self) {
        for (name, received) in std::mem::take(&mut self.placed) {
            self.removed.push(name.clone());
            let stuck = None;
            (self.waiting.entry(name)).or_insert(Waiting { received, stuck });
        }
    }

    /// The edits that can be made now, in order. Those that succeed come back to `record`.
    pub(super) fn take_edits(&mut self, frame: &str, host: &dyn Host) -> Vec<Edit> {
        let edit = |name, received| Edit { name, received };
        let removals = self.removed.drain(..).map(|name| edit(name, None));
        let mut edits: Vec<_> = removals.collect();
        for (name, mut waiting) in std::mem::take(&mut self.waiting) {
            let Err(cause) = waiting.received.move_into(frame, Fit::Near, host) else {
                edits.push(edit(name, Some(waiting.received)));
                continue;
            };
            if waiting.stuck.is_none() {
                tracing::warn!("Leaving out {name} until TF can place it: {cause}");
            }
            waiting.stuck = Some(cause);
            self.waiting.insert(name, waiting);
        }
        edits
    }

    pub(super) fn record(&mut self, edit: Edit) {
        (self.placed).extend(edit.received.map(|received| (edit.name, received)));
    }

    /// Whether something can change though no input arrives.
    pub(super) fn needs_polling(&self) -> bool {
        self.waiting.values().any(|waiting| waiting.stuck.is_some())
            || self.newest().any(|(_, new)| !new.layer.lifetime.is_zero())
    }

    /// Without those of the laser.
    pub(super) fn count(&self) -> usize {
        let is_reported = |(name, _): &(&Name, _)| matches!(name, Name::Reported(_));
        self.newest().filter(is_reported).count()
    }

    pub(super) fn left_out(&self) -> Option<String> {
        self.waiting.iter().find_map(|(name, waiting)| {
            Some(format!("{name} is left out: {}", waiting.stuck.as_ref()?))
        })
    }
}
