//! A zone's keys, which are the same in both formats.

use crate::map::formats::yaml::{finite, flag};
use crate::map::zones::{Zone, check_name, check_speed, check_weight};

pub(super) const KEYS: &[&str] = &[
    "polygon",
    "weight",
    "direction",
    "keepout",
    "name",
    "max_speed",
];

/// Sets any of the [`KEYS`] but the polygon.
pub(super) fn set(zone: &mut Zone, key: &str, value: &str) -> Result<(), String> {
    match key {
        "weight" => zone.weight = finite(value).and_then(check_weight)?,
        "direction" => zone.direction = Some(finite(value)?),
        "keepout" => zone.keepout = flag(value)?,
        "name" => zone.name = Some(check_name(value)?),
        "max_speed" => zone.max_speed = Some(finite(value).and_then(check_speed)?),
        _ => {}
    }
    Ok(())
}
