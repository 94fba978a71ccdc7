//! Which layers are in the roadmap, which wait for a map or its frame, and which cannot be used.

use std::collections::BTreeMap;
use std::time::Duration;

use super::layer::{Name, Received, Unusable, Update};
use crate::limits::MAX_LAYERS;
use crate::map::MapError;
use crate::navigator::failure::{Failure, Fault};
use crate::navigator::host::{Fit, Host};
use crate::roadmap::RoadmapEditor;

/// Puts a layer into the roadmap, or takes it out.
pub(super) struct Edit {
    name: Name,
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
    unusable: BTreeMap<Name, Unusable>,
    /// To be taken out of the roadmap.
    removed: Vec<Name>,
}

impl Placement {
    pub(super) fn receive(&mut self, updates: BTreeMap<Name, Update>, host: &dyn Host) {
        // Removals first: they make room.
        for (name, _) in (updates.iter()).filter(|(_, update)| matches!(update, Update::Remove)) {
            self.remove(name);
        }
        for (name, update) in updates {
            match update {
                Update::Set(received) => self.admit(name, received, host),
                Update::Fail(why) => self.fail(name, why),
                Update::Remove => {}
            }
        }
        let now = host.run_time();
        let expired = self.expiries().filter(|(_, expiry)| *expiry <= now);
        for name in expired.map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            self.remove(&name);
        }
    }

    fn admit(&mut self, name: Name, received: Received, host: &dyn Host) {
        let is_known = self.placed.contains_key(&name) || self.waiting.contains_key(&name);
        if is_known || matches!(name, Name::Scanned(_)) || self.count() < MAX_LAYERS {
            self.unusable.remove(&name);
            let stuck = self.waiting.remove(&name).and_then(|old| old.stuck);
            self.waiting.insert(name, Waiting { received, stuck });
        } else {
            let cause = format!("the limit of {MAX_LAYERS} layers is reached");
            name.refuse(&cause, host);
            self.fail(name, Unusable::refused(cause, received.expiry));
        }
    }

    /// The older version goes too, since it no longer says where the obstacles are.
    fn fail(&mut self, name: Name, why: Unusable) {
        self.remove(&name);
        if self.unusable.len() < MAX_LAYERS {
            self.unusable.insert(name, why);
        }
    }

    fn remove(&mut self, name: &Name) {
        self.waiting.remove(name);
        self.unusable.remove(name);
        (self.removed).extend(self.placed.remove_entry(name).map(|(name, _)| name));
    }

    fn expiries(&self) -> impl Iterator<Item = (&Name, Duration)> {
        let usable = self.newest().map(|(name, layer)| (name, layer.expiry));
        usable.chain(self.unusable.iter().map(|(name, why)| (name, why.expiry)))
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

    /// The edits that can be made now, in order. Each comes back to `record` or `refuse`.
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
                tracing::warn!("Refusing requests until TF can place {name}: {cause}");
            }
            waiting.stuck = Some(cause);
            self.waiting.insert(name, waiting);
        }
        edits
    }

    pub(super) fn record(&mut self, edit: Edit) {
        (self.placed).extend(edit.received.map(|received| (edit.name, received)));
    }

    pub(super) fn refuse(&mut self, edit: Edit, cause: String, host: &dyn Host) {
        edit.name.refuse(&cause, host);
        // An obstacle that could not be taken out makes no path unsafe.
        if let Some(received) = edit.received {
            self.fail(edit.name, Unusable::refused(cause, received.expiry));
        }
    }

    /// Whether something can change though no input arrives.
    pub(super) fn needs_polling(&self) -> bool {
        self.waiting.values().any(|waiting| waiting.stuck.is_some())
            || self.expiries().any(|(_, expiry)| expiry != Duration::MAX)
    }

    /// Without those of the laser.
    pub(super) fn count(&self) -> usize {
        let is_reported = |(name, _): &(&Name, _)| matches!(name, Name::Reported(_));
        self.newest().filter(is_reported).count()
    }

    /// The layers whose newest versions are not in the roadmap, each with a request's failure.
    pub(super) fn left_out(&self) -> Vec<(Name, Failure)> {
        let unusable = (self.unusable.iter()).map(|(name, why)| (name, why.fault, &why.cause));
        let stuck = (self.waiting.iter())
            .filter_map(|(name, waiting)| Some((name, Fault::Transform, waiting.stuck.as_ref()?)));
        let failure = |(name, fault, cause): (&Name, Fault, &String)| {
            (
                name.clone(),
                Failure::new(fault, format!("{name} cannot be used: {cause}")),
            )
        };
        unusable.chain(stuck).map(failure).collect()
    }
}
