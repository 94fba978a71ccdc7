//! Decides which markers to send: those that changed, and the rest in slow turns. RViz forgets
//! markers when it is reset or a namespace is unticked, and tells nobody.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::marker::{Marker, Update};

/// Up to this size every message is the whole drawing, so that the latched one is complete.
const SMALL_BYTES: usize = 64 << 10;
/// The drawing is repeated at this rate, but within these times.
const BYTES_A_SECOND: f64 = 400e3;
const REPEAT_SECONDS: [f64; 2] = [2.0, 6.0];
/// A deletion is repeated for this long, since a busy viewer can miss a message.
const MOURNING: Duration = Duration::from_secs(13);

#[derive(Default)]
pub(super) struct Outbox {
    /// By id, which no two markers share.
    entries: BTreeMap<i32, Entry>,
    last_turn: Option<Instant>,
    /// The bytes that may be repeated.
    credit: f64,
}

struct Entry {
    marker: Arc<Marker>,
    /// The part of the drawing that it belongs to.
    part: usize,
    changed: Instant,
    sent: Option<Instant>,
}

impl Outbox {
    /// Replaces one part of the drawing.
    pub(super) fn replace(&mut self, part: usize, markers: Vec<Marker>, now: Instant) {
        let mut fresh: BTreeMap<i32, Marker> = markers
            .into_iter()
            .map(|marker| (marker.id, marker))
            .collect();
        for entry in self.entries.values().filter(|entry| entry.part == part) {
            fresh.entry(entry.marker.id).or_insert_with(|| Marker {
                points: Vec::new(),
                text: String::new(),
                ..*entry.marker
            });
        }
        for (id, marker) in fresh {
            let is_shown = match self.entries.get(&id) {
                Some(old) => *old.marker == marker || (old.marker.is_empty() && marker.is_empty()),
                None => marker.is_empty(),
            };
            if !is_shown {
                let marker = Arc::new(marker);
                self.entries.insert(
                    id,
                    Entry {
                        marker,
                        part,
                        changed: now,
                        sent: None,
                    },
                );
            }
        }
    }

    pub(super) fn take(&mut self, has_new_viewer: bool, now: Instant) -> Option<Update> {
        (self.entries).retain(|_, entry| {
            !entry.marker.is_empty() || entry.sent.is_none() || now - entry.changed < MOURNING
        });
        let bytes: usize = self
            .entries
            .values()
            .map(|entry| entry.marker.bytes())
            .sum();
        let period = (bytes as f64 / BYTES_A_SECOND).clamp(REPEAT_SECONDS[0], REPEAT_SECONDS[1]);
        let elapsed = (now - self.last_turn.replace(now).unwrap_or(now)).as_secs_f64();
        self.credit = (self.credit + bytes as f64 * elapsed / period).min(bytes as f64);

        let mut due: Vec<&mut Entry> = self.entries.values_mut().collect();
        let has_changed = due.iter().any(|entry| entry.sent.is_none());
        if has_new_viewer || (bytes <= SMALL_BYTES && (has_changed || self.credit >= bytes as f64))
        {
            self.credit = 0.0;
        } else if bytes <= SMALL_BYTES {
            return None;
        } else {
            due.sort_by_key(|entry| entry.sent);
            due.retain(|entry| {
                let is_repeated = entry.sent.is_some() && self.credit > 0.0;
                self.credit -= if is_repeated {
                    entry.marker.bytes() as f64
                } else {
                    0.0
                };
                is_repeated || entry.sent.is_none()
            });
        }
        due.iter_mut().for_each(|entry| entry.sent = Some(now));
        (!due.is_empty()).then(|| Update {
            deletes_all: has_new_viewer,
            markers: due.iter().map(|entry| entry.marker.clone()).collect(),
        })
    }
}
