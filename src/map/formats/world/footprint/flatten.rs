//! Picks the way to flatten a shape.

use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector3};

use super::plane::is_level;
use super::slab::Slab;
use super::{convex, surface};
use crate::geometry::Point;
use crate::limits::MAX_COORDINATE;
use crate::map::MapError;
use crate::map::formats::world::shape::{Shape, TriangleMesh};

/// Rings that are each filled by the non-zero rule. Of a plane, this is the part that is drawn.
pub(crate) fn of(
    shape: &Shape,
    pose: &Isometry3<f64>,
    slab: Slab,
) -> Result<Vec<Vec<Point>>, MapError> {
    validate(&pose.translation.vector.into())?;
    let ring = match shape {
        Shape::Box { size } => convex::of_box(size, pose, slab),
        Shape::Round(round) => convex::of_body(|direction| round.reach(direction), pose, slab),
        Shape::Plane { normal, .. } if is_level(&(pose * normal)) => Vec::new(),
        Shape::Plane { normal, size } => {
            let facing = UnitQuaternion::rotation_between(&Vector3::z(), normal);
            convex::of_box(&size.push(0.0), &(pose * facing.unwrap_or_default()), slab)
        }
        Shape::Hull { mesh, scale } => {
            let points = placed(mesh, scale, &Isometry3::identity())?;
            let reach = |direction: Vector3<f64>| {
                let along = |point: &Point3<f64>| point.coords.dot(&direction);
                points.iter().map(along).fold(f64::MIN, f64::max)
            };
            convex::of_body(reach, pose, slab)
        }
        Shape::Mesh { mesh, scale } => {
            let is_mirrored = scale.product() < 0.0;
            return surface::of_mesh(mesh, &placed(mesh, scale, pose)?, is_mirrored, slab);
        }
    };
    Ok(if ring.is_empty() {
        Vec::new()
    } else {
        vec![ring]
    })
}

/// The vertices of a mesh in the frame of `pose`'s parent.
pub(crate) fn placed(
    mesh: &TriangleMesh,
    scale: &Vector3<f64>,
    pose: &Isometry3<f64>,
) -> Result<Vec<Point3<f64>>, MapError> {
    let place = |vertex: &Point3<f64>| {
        let point = pose * Point3::from(vertex.coords.component_mul(scale));
        validate(&point).map(|()| point)
    };
    mesh.vertices.iter().map(place).collect()
}

fn validate(point: &Point3<f64>) -> Result<(), MapError> {
    if point.iter().all(|value| value.abs() <= MAX_COORDINATE) {
        return Ok(());
    }
    Err(MapError::new(format!(
        "it reaches past the limit of {MAX_COORDINATE} m from the origin"
    )))
}
