//! From a world's file to its polygon map.

use std::path::Path;
use std::sync::Arc;

use super::collisions::{self, Placed};
use super::footprint::{self, HalfPlane, Slab, Terrain};
use super::resources::Resources;
use super::shape::Shape;
use super::{floor, sdf};
use crate::geometry::polygon::{box_corners, box_round, signed_area};
use crate::geometry::{Point, Vector};
use crate::map::formats::{Files, LoadOptions};
use crate::map::{
    Annotations, MapError, Obstacle, PolygonMap, Remark, validate_point, validate_vertex_count,
};

/// From the obstacles' bounding box to the boundary, in metres.
const SURROUNDINGS: f64 = 5.0;
/// In square metres. A smaller obstacle is not taken for a raised floor.
const SMALLEST_FLOOR: f64 = 4.0;

pub(in crate::map::formats) fn read(
    path: &Path,
    options: &LoadOptions,
    files: &mut Files,
) -> Result<PolygonMap, MapError> {
    let resources = Resources::from_environment(path);
    let (world, state) = sdf::read(path, &resources, options.ignore_state, files)?;
    let placed = collisions::place(&world, state, options, files)?;
    let range @ [low, high] = options.height_range;

    let mut found = Obstacles::default();
    for part in &placed {
        (found.add_shape(part, range)).map_err(|error| error.within(&part.name))?;
    }
    let solids = found.rings.len();
    for part in &placed {
        (found.add_terrain(part, range, solids)).map_err(|error| error.within(&part.name))?;
    }

    // To Gazebo's physics a plane has no end, and all that lies behind it is solid.
    let boundary = boundary_round(&found.rings);
    let planes = (placed.iter()).filter_map(|Placed { pose, shape, .. }| match shape {
        Shape::Plane { normal, .. } => HalfPlane::behind(normal, pose, Slab::new(range)),
        _ => None,
    });
    found.add(
        planes
            .filter_map(|plane| plane.part_of(&boundary))
            .collect(),
        None,
    )?;

    let drops = floor::drops(&placed, &found.rings, &boundary, range)?;
    if found.rings.is_empty() {
        tracing::warn!(
            "{}: no collision shape lies in the height_range from {low} to {high} m",
            path.display()
        );
    }
    let cause = format!(
        "there is no floor there within {} m under the height_range of {low},{high}",
        floor::DEEPEST
    );
    found.add(drops, Some(cause))?;

    let obstacles = found.rings.into_iter().map(Obstacle::Polygon).collect();
    let annotations = Arc::new(Annotations {
        remarks: found.remarks,
        ..Annotations::default()
    });
    Ok(PolygonMap {
        annotations,
        ..PolygonMap::new(boundary, obstacles)?
    })
}

#[derive(Default)]
struct Obstacles {
    rings: Vec<Vec<Point>>,
    vertices: usize,
    remarks: Vec<Remark>,
}

impl Obstacles {
    fn add(&mut self, rings: Vec<Vec<Point>>, remark: Option<String>) -> Result<(), MapError> {
        for ring in rings {
            ring.iter().copied().try_for_each(validate_point)?;
            self.vertices += ring.len();
            validate_vertex_count(self.vertices)?;
            self.remarks.extend(remark.clone().map(|text| Remark {
                ring: ring.clone(),
                text,
            }));
            self.rings.push(ring);
        }
        Ok(())
    }

    fn add_shape(&mut self, part: &Placed, range @ [low, _]: [f64; 2]) -> Result<(), MapError> {
        let rings = footprint::of(&part.shape, &part.pose, Slab::new(range))?;
        let is_wide = rings.iter().any(|ring| signed_area(ring) >= SMALLEST_FLOOR);
        let top = is_wide.then(|| floor::widest_top(part)).flatten();
        let top = top.filter(|top| top.height > low && top.area >= SMALLEST_FLOOR);
        let remark = top.map(|top| {
            let advice = floor::advice(range, top.height);
            format!("the top of {} is {advice}", part.name)
        });
        self.add(rings, remark)
    }

    /// The first `solids` rings are those of the shapes.
    fn add_terrain(
        &mut self,
        part: &Placed,
        range: [f64; 2],
        solids: usize,
    ) -> Result<(), MapError> {
        let Shape::Mesh { mesh, scale } = &part.shape else {
            return Ok(());
        };
        let vertices = footprint::placed(mesh, scale, &part.pose)?;
        let terrains =
            footprint::terrains(mesh, &vertices, Slab::new(range), &self.rings[..solids]);
        for Terrain { rings, heights } in terrains? {
            let ([lowest, highest], [low, high]) = (heights, range);
            let cause = format!(
                "that is under the terrain {}, which lies at heights from {lowest:.2} to \
                 {highest:.2} m, while the height_range is {low},{high}",
                part.name
            );
            self.add(rings, Some(cause))?;
        }
        Ok(())
    }
}

fn boundary_round(rings: &[Vec<Point>]) -> Vec<Point> {
    let [low, high] = match rings {
        [] => [Point::origin(); 2],
        _ => box_round(rings.iter().flatten().copied()),
    };
    let room = Vector::repeat(SURROUNDINGS);
    box_corners([low - room, high + room])
}
