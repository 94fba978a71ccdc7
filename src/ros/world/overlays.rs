//! Obstacle layers and the keepout mask: what lies on top of the base map and outlives it.

use std::collections::BTreeMap;
use std::fmt;
use std::time::{Duration, Instant};

use nalgebra::{Isometry3, Vector3};
use r2r::cdt_planner::msg::Obstacle;
use r2r::geometry_msgs::msg::Point;
use r2r::std_msgs::msg::Header;

use crate::limits::MAX_LAYERS;
use crate::ros::{Shared, convert};
use crate::{Grid, RoadmapEditor};

/// How often to look again for a transform, or at a clock that need not run in real time.
const POLL: Duration = Duration::from_millis(50);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Layer(String),
    Mask,
}

impl Key {
    pub(super) fn topic(&self) -> &'static str {
        match self {
            Self::Layer(_) => "obstacles",
            Self::Mask => "keepout_filter_mask",
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layer(name) => write!(out, "the layer '{name}'"),
            Self::Mask => write!(out, "the keepout mask"),
        }
    }
}

pub(super) enum Content {
    /// Still in three dimensions, as a camera's frame needs.
    Layer(Vec<Obstacle>),
    Mask(Grid),
}

pub(super) struct Overlay {
    pub(super) header: Header,
    pub(super) content: Content,
    /// In the clock's run time.
    pub(super) expiry: Option<Duration>,
}

impl Overlay {
    /// From then on it stays where it is, whatever its first frame does.
    pub(super) fn move_into(&mut self, frame: &str, shared: &Shared) -> Result<(), String> {
        if [frame, ""].contains(&convert::frame(&self.header.frame_id)) {
            self.header.stamp = Default::default();
            return Ok(());
        }
        let transform = shared
            .transform(&self.header, frame)
            .map_err(|error| error.to_string())?;
        match &mut self.content {
            Content::Layer(obstacles) => {
                for point in obstacles
                    .iter_mut()
                    .flat_map(|obstacle| &mut obstacle.points)
                {
                    let moved = transform * convert::position(point);
                    *point = Point {
                        x: moved.x,
                        y: moved.y,
                        z: moved.z,
                    };
                }
            }
            Content::Mask(grid) => {
                let [x, y, yaw] = grid.origin;
                let corner = Isometry3::new(Vector3::new(x, y, 0.0), Vector3::z() * yaw);
                let origin = convert::grid_origin(&(transform * corner))?;
                let moved = Grid::new(
                    grid.width,
                    grid.height,
                    grid.resolution,
                    origin,
                    grid.cells.clone(),
                );
                *grid = moved.map_err(|error| error.to_string())?;
            }
        }
        self.header = convert::header(frame, Duration::ZERO);
        Ok(())
    }
}

fn edit(editor: &mut RoadmapEditor, key: &Key, content: Option<&Content>) -> Result<(), String> {
    let edited = match (key, content) {
        (Key::Layer(name), Some(Content::Layer(obstacles))) => {
            editor.set_layer(name, convert::obstacles(obstacles)?)
        }
        (Key::Layer(name), _) => editor.set_layer(name, Vec::new()),
        (Key::Mask, Some(Content::Mask(grid))) => editor.set_keepout(Some(grid.clone())),
        (Key::Mask, _) => editor.set_keepout(None),
    };
    edited.map_err(|error| error.to_string())
}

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
pub(super) struct Overlays {
    placed: BTreeMap<Key, Overlay>,
    waiting: BTreeMap<Key, Waiting>,
    /// To be taken out of the roadmap.
    removed: Vec<Key>,
}

impl Overlays {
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
                shared.health.refuse(
                    key.topic(),
                    format!("{key}: the limit of {MAX_LAYERS} layers is reached"),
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

    /// Brings the editor up to date. Returns whether it was changed.
    pub(super) fn place(
        &mut self,
        editor: &mut RoadmapEditor,
        frame: &str,
        shared: &Shared,
    ) -> bool {
        let mut changed = false;
        for key in self.removed.drain(..) {
            changed |= edit(editor, &key, None).is_ok();
        }
        let tolerance = shared.settings().transform_tolerance;
        for (key, mut waiting) in std::mem::take(&mut self.waiting) {
            let outcome = match waiting.overlay.move_into(frame, shared) {
                Ok(()) => edit(editor, &key, Some(&waiting.overlay.content)),
                Err(cause) => {
                    let since = waiting
                        .stuck
                        .as_ref()
                        .map_or_else(Instant::now, |(since, _)| *since);
                    if waiting.patient && waiting.stuck.is_none() {
                        tracing::warn!("Leaving out {key} until TF can place it: {cause}");
                    }
                    if waiting.patient || since.elapsed() < tolerance {
                        waiting.stuck = Some((since, cause));
                        self.waiting.insert(key, waiting);
                        continue;
                    }
                    Err(cause)
                }
            };
            match outcome {
                Ok(()) => {
                    self.placed.insert(key, waiting.overlay);
                    changed = true;
                }
                Err(cause) => shared.health.refuse(key.topic(), format!("{key}: {cause}")),
            }
        }
        changed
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
