//! Planes that are not the ground.

use nalgebra::{Isometry3, Vector3};

use super::slab::Slab;
use crate::geometry::{Point, Vector, clipped};

/// The points whose dot product with `normal` is at most `offset`.
pub(crate) struct HalfPlane {
    normal: Vector,
    offset: f64,
}

/// Whether a plane or a face with this unit normal is level.
pub(crate) fn is_level(normal: &Vector3<f64>) -> bool {
    normal.xy().norm() < 1e-4
}

impl HalfPlane {
    /// Where some of the slab is behind the plane through the origin of `pose`.
    pub(crate) fn behind(normal: &Vector3<f64>, pose: &Isometry3<f64>, slab: Slab) -> Option<Self> {
        let normal = pose * normal;
        let height = if normal.z > 0.0 { slab.low } else { slab.high };
        (!is_level(&normal)).then(|| Self {
            normal: normal.xy(),
            offset: normal.dot(&pose.translation.vector) - normal.z * height,
        })
    }

    pub(crate) fn part_of(&self, convex: &[Point]) -> Option<Vec<Point>> {
        let depth = |point: Point| self.offset - self.normal.dot(&point.coords);
        let sides = convex.iter().zip(convex.iter().cycle().skip(1));
        let parts = sides.filter_map(|(&a, &b)| clipped([a, b], [depth(a), depth(b)]));
        let mut ring: Vec<Point> = parts.flatten().collect();
        ring.dedup();
        (!ring.is_empty()).then_some(ring)
    }
}
