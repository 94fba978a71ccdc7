//! Sorts features into walkable areas and obstacles.

use std::path::Path;
use std::sync::Arc;

use super::feature::{Feature, Role};
use super::nesting::are_nested;
use crate::map::{Annotations, Area, MapError, Obstacle, PolygonMap, Remark};

const NESTED: &str =
    "that polygon lies within a larger one; to drive on it, give it the type \"nav\"";

/// The features are in metres.
pub(crate) fn polygon_map(features: Vec<Feature>, file: &Path) -> Result<PolygonMap, MapError> {
    let (mut others, mut obstacles, mut ignored) = (Vec::new(), Vec::new(), 0);
    for feature in features {
        let role = feature.role();
        if role == Some(Role::Obstacle) {
            obstacles.extend(
                feature
                    .areas
                    .into_iter()
                    .flat_map(Area::single_rings)
                    .map(Obstacle::Polygon),
            );
            obstacles.extend(feature.thin);
        } else {
            ignored += feature.thin.len();
            others.extend(feature.areas.into_iter().map(|area| (area, role)));
        }
    }
    if ignored > 0 {
        tracing::warn!(
            "{}: ignoring {ignored} lines or points; those of the type \"obstacle\" are walls and posts",
            file.display()
        );
    }
    let nested = are_nested(&Vec::from_iter(others.iter().map(|(area, _)| area)));
    let (mut areas, mut annotations) = (Vec::new(), Annotations::default());
    for ((area, role), is_nested) in others.into_iter().zip(nested) {
        if role.is_none() && is_nested {
            for ring in area.single_rings() {
                obstacles.push(Obstacle::Polygon(ring.clone()));
                let text = NESTED.to_owned();
                annotations.remarks.push(Remark { ring, text });
            }
            continue;
        }
        if role == Some(Role::Work) {
            annotations.work_areas.push(area.clone());
        }
        areas.push(area);
    }
    if areas.is_empty() {
        return Err(MapError::new("the file holds no polygon to drive in"));
    }
    Ok(PolygonMap {
        areas,
        obstacles,
        annotations: Arc::new(annotations),
    })
}
