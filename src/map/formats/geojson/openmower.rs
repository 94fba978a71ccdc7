//! OpenMower's `map.json`, whose areas are always in metres.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::geometry::Point;
use crate::map::formats::features::Feature;
use crate::map::{MapError, text};

#[derive(Deserialize)]
pub(super) struct Document {
    areas: Vec<MapArea>,
}

#[derive(Deserialize)]
struct MapArea {
    outline: Vec<Corner>,
    properties: Properties,
}

#[derive(Deserialize)]
struct Corner {
    x: f64,
    y: f64,
}

#[derive(Deserialize)]
struct Properties {
    r#type: String,
    active: Option<bool>,
}

/// Whether the text is one object with `areas`, and without GeoJSON's `type`.
pub(super) fn is_map(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Keys {
        areas: Option<IgnoredAny>,
        r#type: Option<IgnoredAny>,
    }
    let is_map = |keys: Keys| keys.areas.is_some() && keys.r#type.is_none();
    text.contains("\"areas\"") && serde_json::from_str(text).is_ok_and(is_map)
}

impl Document {
    /// Drafts are left out, and so are inactive areas, unless they are obstacles.
    pub(super) fn features(self) -> Result<Vec<Feature>, MapError> {
        let mut features = Vec::new();
        for (
            MapArea {
                outline,
                properties,
            },
            number,
        ) in self.areas.into_iter().zip(1..)
        {
            let within = |error: MapError| error.within(format_args!("area {number}"));
            let kind = properties.r#type.to_lowercase();
            match (kind.as_str(), properties.active) {
                ("draft", _) | ("mow" | "nav", Some(false)) => continue,
                ("mow" | "nav" | "obstacle", _) => {}
                (other, _) => {
                    let cause = format!(
                        "the type {} is not mow, nav or obstacle",
                        text::quoted(other)
                    );
                    return Err(within(MapError::new(cause)));
                }
            }
            let mut feature = Feature {
                properties: vec![("type".to_owned(), kind)],
                ..Feature::default()
            };
            let ring = outline.iter().map(|corner| Point::new(corner.x, corner.y));
            feature.add_polygon(vec![ring.collect()]).map_err(within)?;
            features.push(feature);
        }
        Ok(features)
    }
}
