//! Where a world has a floor for the robot, and how high its floors are.

use std::collections::BTreeMap;

use nalgebra::{Point3, Vector3};

use super::collisions::Placed;
use super::footprint::{self, HalfPlane, Slab, is_level, region_of};
use super::shape::Shape;
use crate::geometry::polygon::{box_corners, box_round};
use crate::geometry::region::Region;
use crate::geometry::{Point, TOUCHING};
use crate::map::MapError;

/// How far under `height_range` the floor may be, in metres.
pub(super) const DEEPEST: f64 = 0.3;
/// A wheel rolls over a narrower gap between two pieces of floor.
const WIDEST_SEAM: f64 = 0.02;
/// In square metres. Less free floor than this is only rounding.
const LEAST_AREA: f64 = 0.01;

/// The rings round the places without a floor. A world with no free floor at all is refused.
pub(super) fn drops(
    placed: &[Placed],
    obstacles: &[Vec<Point>],
    boundary: &[Point],
    range @ [low, _]: [f64; 2],
) -> Result<Vec<Vec<Point>>, MapError> {
    let window = [low - DEEPEST - 2.0 * TOUCHING, low + 2.0 * TOUCHING];
    let ground = ground_height(placed, range);
    match ground {
        // A range may reach under the usual ground without harm.
        Some(height) if height > window[1].max(0.0) => return Err(no_floor(range, Some(height))),
        Some(height) if height >= window[0] => return Ok(Vec::new()),
        _ => {}
    }
    let [from, to] = box_round(boundary.iter().copied());
    let beyond = box_corners([from.map(|at| at - 1.0), to.map(|at| at + 1.0)]);
    let (slab, mut pieces) = (Slab::new(window), Vec::new());
    for Placed { name, pose, shape } in placed {
        match shape {
            Shape::Plane { normal, .. } => pieces.extend(
                HalfPlane::behind(normal, pose, slab).and_then(|plane| plane.part_of(&beyond)),
            ),
            _ => pieces.extend(footprint::of(shape, pose, slab).map_err(|e| e.within(name))?),
        }
    }
    let floor = region_of(&pieces)?.closed(WIDEST_SEAM);
    let blocked = region_of(obstacles)?.closed(WIDEST_SEAM);
    if floor.minus(&blocked).area() < LEAST_AREA {
        let tops = placed.iter().filter_map(widest_top);
        let widest = tops.max_by(|a, b| a.area.total_cmp(&b.area));
        let has_plane = placed.iter().any(|part| upward_normal(part).is_some());
        let height = widest.map(|top| top.height).filter(|_| !has_plane);
        return Err(no_floor(range, height.or(ground)));
    }
    Ok(Region::inside(&beyond)
        .minus(&floor)
        .single_rings()
        .collect())
}

/// The height of the highest level plane that is no ceiling. A world without a ground has one at 0.
fn ground_height(placed: &[Placed], [_, high]: [f64; 2]) -> Option<f64> {
    if placed.iter().all(|part| upward_normal(part).is_none()) {
        return Some(0.0);
    }
    let level = (placed.iter()).filter(|part| upward_normal(part).is_some_and(|up| is_level(&up)));
    let heights = level.map(|part| part.pose.translation.z);
    let under_top = heights.clone().filter(|&height| height < high);
    under_top.reduce(f64::max).or(heights.reduce(f64::min))
}

/// The normal of a plane that is less steep than a wall.
fn upward_normal(Placed { pose, shape, .. }: &Placed) -> Option<Vector3<f64>> {
    match shape {
        Shape::Plane { normal, .. } => Some(pose * normal).filter(|normal| normal.z > 0.5),
        _ => None,
    }
}

fn no_floor(range @ [low, high]: [f64; 2], height: Option<f64>) -> MapError {
    let found = height.map_or(String::new(), |height| {
        format!("; the floor is {}", advice(range, height))
    });
    MapError::new(format!(
        "no free place has a floor within {DEEPEST} m under the height_range of {low},{high}{found}"
    ))
}

/// Names the height of a floor, and the range that suits a robot on it.
pub(super) fn advice([low, high]: [f64; 2], floor: f64) -> String {
    let rounded = |height: f64| (height * 1e3).round() / 1e3 + 0.0;
    // The range is taken to be meant for a floor at 0 if it could be.
    let above = if (0.0..=DEEPEST).contains(&low) {
        low
    } else {
        0.05
    };
    let [floor, low, high] = [floor, floor + above, floor + above + high - low].map(rounded);
    format!("at a height of {floor} m, and a robot on it needs height_range {low},{high}")
}

/// The level faces of a shape that look up, at one height.
pub(super) struct Top {
    pub(super) height: f64,
    pub(super) area: f64,
}

/// Of the heights at which a shape could be a floor, the one with the most area. The lowest wins
/// among nearly equal ones, so that a building's floor beats its roof.
pub(super) fn widest_top(Placed { pose, shape, .. }: &Placed) -> Option<Top> {
    let origin = pose.translation.z;
    let up = pose.rotation.inverse() * Vector3::z();
    match shape {
        Shape::Box { size } => {
            let thickness = size.dot(&up.abs());
            let faces = Vector3::new(size.y * size.z, size.x * size.z, size.x * size.y);
            Some(Top {
                height: origin + thickness / 2.0,
                area: faces.dot(&up.abs()),
            })
        }
        Shape::Round(round) => Some(Top {
            height: origin + round.reach(up),
            area: 3.0 * round.reach(Vector3::x()) * round.reach(Vector3::y()),
        }),
        Shape::Plane { .. } => None,
        Shape::Mesh { mesh, scale } | Shape::Hull { mesh, scale } => {
            let vertices = footprint::placed(mesh, scale, pose).ok()?;
            let mut by_millimetre = BTreeMap::<i64, f64>::new();
            for triangle in &mesh.triangles {
                let [a, b, c]: [Point3<f64>; 3] = triangle.map(|at| vertices[at as usize]);
                let normal = (b - a).cross(&(c - a)) * scale.product().signum();
                if normal.z > 0.0 && is_level(&normal.normalize()) {
                    *by_millimetre.entry((a.z * 1e3).round() as i64).or_default() += normal.z / 2.0;
                }
            }
            let most = by_millimetre.values().copied().fold(0.0, f64::max);
            let (height, area) = by_millimetre
                .into_iter()
                .find(|&(_, area)| area >= most / 2.0)?;
            let height = height as f64 / 1e3;
            Some(Top { height, area })
        }
    }
}
