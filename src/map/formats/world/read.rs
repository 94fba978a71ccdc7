//! From a world's file to its polygon map.

use std::path::Path;

use super::collisions::{self, Placed};
use super::footprint::{self, HalfPlane, Slab};
use super::resources::Resources;
use super::sdf;
use super::shape::Shape;
use crate::geometry::{Point, Vector};
use crate::map::formats::{Files, LoadOptions};
use crate::map::{MapError, Obstacle, PolygonMap, validate_point, validate_vertex_count};

/// From the obstacles' bounding box to the boundary, in metres.
const SURROUNDINGS: f64 = 5.0;

pub(in crate::map::formats) fn read(
    path: &Path,
    options: &LoadOptions,
    files: &mut Files,
) -> Result<PolygonMap, MapError> {
    let world = sdf::read(path, &Resources::from_environment(path), files)?;
    let placed = collisions::place(&world, options, files)?;
    let slab = Slab::new(options.height_range);

    let mut rings: Vec<Vec<Point>> = Vec::new();
    let mut vertices = 0;
    for Placed { name, pose, shape } in &placed {
        let flattened = footprint::of(shape, pose, slab).and_then(|rings| {
            rings
                .iter()
                .flatten()
                .copied()
                .try_for_each(validate_point)?;
            Ok(rings)
        });
        let flattened = flattened.map_err(|error| error.within(name))?;
        vertices += flattened.iter().map(Vec::len).sum::<usize>();
        validate_vertex_count(vertices)?;
        rings.extend(flattened);
    }
    if rings.is_empty() {
        let [low, high] = options.height_range;
        tracing::warn!(
            "{}: no collision shape lies in the height_range from {low} to {high} m",
            path.display()
        );
    }

    // To Gazebo's physics a plane has no end, and all that lies behind it is solid.
    let boundary = boundary_round(&rings);
    let planes = (placed.iter()).filter_map(|Placed { pose, shape, .. }| match shape {
        Shape::Plane { normal, .. } => HalfPlane::behind(normal, pose, slab),
        _ => None,
    });
    rings.extend(planes.filter_map(|plane| plane.part_of(&boundary)));
    PolygonMap::new(boundary, rings.into_iter().map(Obstacle::Polygon).collect())
}

fn boundary_round(rings: &[Vec<Point>]) -> Vec<Point> {
    let boxes = rings.iter().flatten().map(|&point| (point, point));
    let (low, high) = boxes
        .reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))
        .unwrap_or_default();
    let room = Vector::repeat(SURROUNDINGS);
    let (low, high) = (low - room, high + room);
    vec![
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ]
}
