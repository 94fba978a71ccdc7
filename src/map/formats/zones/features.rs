//! Zones from GeoJSON's features, with the keys as properties.

use super::keys::{KEYS, set};
use crate::geometry::Point;
use crate::map::formats::features::{Feature, Role};
use crate::map::zones::Zone;
use crate::map::{Area, MapError};

pub(super) fn zones(features: Vec<Feature>) -> Result<Vec<Zone>, MapError> {
    let mut zones = Vec::new();
    for (feature, number) in features.into_iter().zip(1..) {
        let pattern =
            rules(&feature).map_err(|cause| MapError::new(format!("feature {number}: {cause}")))?;
        let rings = feature.areas.into_iter().flat_map(Area::single_rings);
        zones.extend(rings.map(|polygon| Zone {
            polygon,
            ..pattern.clone()
        }));
    }
    Ok(zones)
}

/// Drawing programs add properties of their own, so a misspelt key shows only as a missing rule.
fn rules(feature: &Feature) -> Result<Zone, String> {
    if !feature.thin.is_empty() {
        return Err("a zone is a polygon, not a line or a point".into());
    }
    let letters = |key: &str| key.replace(['_', '-', ' '], "").to_lowercase();
    let mut zone = Zone::new(Vec::<Point>::new());
    let mut has_rule = false;
    for (written, value) in feature
        .properties
        .iter()
        .filter(|(_, value)| !value.is_empty())
    {
        if let Some(&key) = KEYS.iter().find(|key| letters(key) == letters(written)) {
            set(&mut zone, key, value.trim()).map_err(|cause| format!("`{key}`: {cause}"))?;
            has_rule |= !["polygon", "name"].contains(&key);
        }
    }
    zone.keepout |= feature.role() == Some(Role::Obstacle);
    if has_rule || zone.keepout || feature.areas.is_empty() {
        return Ok(zone);
    }
    Err(
        "it has no rule; give it the property `keepout`, `weight`, `direction` or `max_speed`"
            .into(),
    )
}
