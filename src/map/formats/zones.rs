//! The zones file. Each value checks itself as it is read, so that a fault has its line.

use std::cell::Cell;
use std::f64::consts::TAU;
use std::fmt;
use std::path::Path;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::yaml::{self, List, Points, Scalar, finite, flag};
use super::{Files, text};
use crate::geometry::Point;
use crate::map::MapError;
use crate::map::zones::{Zone, Zones, check_size, check_weight};

impl Zones {
    /// Reads a zones file. The error names the file, the line and the cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, MapError> {
        load(path.as_ref(), &mut Files::default())
    }
}

/// As [`Zones::load`], and `files` learns of the file.
pub(crate) fn load(path: &Path, files: &mut Files) -> Result<Zones, MapError> {
    let zones = (files.text(path))
        .and_then(|text| yaml::parse(&text, Document))
        .and_then(Zones::new)
        .map_err(|error| error.within(path.display()))?;
    let widest =
        (zones.iter().filter_map(|zone| zone.direction)).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    if let Some(heading) = widest.filter(|heading| heading.abs() > TAU + 0.01) {
        let file = path.display();
        tracing::warn!(
            "{file}: a direction of {heading} looks like degrees, but counts as radians"
        );
    }
    Ok(zones)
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
        let mut keys = Keys::of(&["polygon", "weight", "direction", "keepout"]);
        let mut zone = Zone::new(Vec::<Point>::new());
        let weight = |value: &str| finite(value).and_then(check_weight);
        while let Some(key) = keys.next(&mut entries)? {
            match key {
                "polygon" => {
                    let (count, shortest) = (self.corners, 3);
                    zone.polygon = entries.next_value_seed(Points { count, shortest })?;
                }
                "weight" => zone.weight = entries.next_value_seed(Scalar(weight))?,
                "direction" => zone.direction = Some(entries.next_value_seed(Scalar(finite))?),
                _ => zone.keepout = entries.next_value_seed(Scalar(flag))?,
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
