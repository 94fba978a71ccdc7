//! Zones in YAML. Each value checks itself as it is read, so that a fault has its line.

use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::keys::{KEYS, set};
use crate::geometry::Point;
use crate::map::formats::yaml::{self, List, Points, Scalar};
use crate::map::zones::{Zone, check_size};
use crate::map::{MapError, text};

pub(super) fn parse(text: &str) -> Result<Vec<Zone>, MapError> {
    yaml::parse(text, Document)
}

/// The keys that a mapping may have, and those of them that it has had.
struct Keys {
    known: &'static [&'static str],
    seen: Vec<&'static str>,
}

impl Keys {
    fn of(known: &'static [&'static str]) -> Self {
        let seen = Vec::new();
        Self { known, seen }
    }

    fn next<'de, A: MapAccess<'de>>(
        &mut self,
        entries: &mut A,
    ) -> Result<Option<&'static str>, A::Error> {
        entries.next_key_seed(Scalar(|written: &str| self.admit(written)))
    }

    fn admit(&mut self, written: &str) -> Result<&'static str, String> {
        let mut known = self.known.iter();
        let Some(&key) = known.find(|key| key.eq_ignore_ascii_case(written)) else {
            let (written, known) = (text::quoted(written), self.known.join("`, `"));
            return Err(format!("unknown key {written}; expected `{known}`"));
        };
        if self.seen.contains(&key) {
            return Err(format!("the key `{key}` is given twice"));
        }
        self.seen.push(key);
        Ok(key)
    }
}

struct Document;

impl<'de> Visitor<'de> for Document {
    type Value = Vec<Zone>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the key `zones` with a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Vec<Zone>, A::Error> {
        let (mut keys, mut zones) = (Keys::of(&["zones"]), None);
        let item = Entry {
            zones: &Cell::new(0),
            corners: &Cell::new(0),
        };
        while keys.next(&mut entries)?.is_some() {
            zones = Some(entries.next_value_seed(List { item, shortest: 0 })?);
        }
        // A file that is being rewritten is empty for a moment, and must not lift every rule.
        zones.ok_or_else(|| Error::custom("the key `zones` is missing; for none write `zones: []`"))
    }
}

/// Reads one zone and counts it, so that aliases cannot multiply zones beyond the limits.
#[derive(Clone, Copy)]
struct Entry<'a> {
    zones: &'a Cell<usize>,
    corners: &'a Cell<usize>,
}

impl<'de> Visitor<'de> for Entry<'_> {
    type Value = Zone;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a zone, such as `polygon: [[0, 0], [1, 0], [0, 1]]`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Zone, A::Error> {
        let mut keys = Keys::of(KEYS);
        let mut zone = Zone::new(Vec::<Point>::new());
        while let Some(key) = keys.next(&mut entries)? {
            match key {
                "polygon" => {
                    let (count, shortest) = (self.corners, 3);
                    zone.polygon = entries.next_value_seed(Points { count, shortest })?;
                }
                _ => entries.next_value_seed(Scalar(|value: &str| set(&mut zone, key, value)))?,
            }
        }
        if zone.polygon.is_empty() {
            return Err(Error::custom("the zone has no `polygon`"));
        }
        self.zones.set(self.zones.get() + 1);
        check_size(self.zones.get(), self.corners.get()).map_err(Error::custom)?;
        Ok(zone)
    }
}

impl<'de> DeserializeSeed<'de> for Entry<'_> {
    type Value = Zone;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Zone, D::Error> {
        deserializer.deserialize_map(self)
    }
}
