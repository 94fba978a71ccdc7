//! A zone's keys, which are the same in both formats.

use crate::map::formats::yaml::{finite, flag};
use crate::map::zones::{Zone, check_weight};

pub(super) const KEYS: &[&str] = &["polygon", "weight", "direction", "keepout"];

/// Sets any of the [`KEYS`] but the polygon.
pub(super) fn set(zone: &mut Zone, key: &str, value: &str) -> Result<(), String> {
    match key {
        "weight" => zone.weight = finite(value).and_then(check_weight)?,
        "direction" => zone.direction = Some(finite(value)?),
        "keepout" => zone.keepout = flag(value)?,
        _ => {}
    }
    Ok(())
}
