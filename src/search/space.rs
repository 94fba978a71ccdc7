//! The configuration space of a disc: the mesh, with the sides that are too narrow closed.

use crate::geometry::{Point, TOUCHING};
use crate::mesh::{EdgeId, Mesh, TriangleId};

/// The disc is this much smaller than asked, so that a gap of exactly twice the clearance is open
/// whatever the rounding.
const SHRINK: f64 = 5e-10;
/// At clearance 0 a path still stands off this far, so that it is on one side of a thin wall.
const LEAST_RADIUS: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ConfigSpace<'a> {
    pub(crate) mesh: &'a Mesh,
    pub(crate) radius: f64,
    /// The narrowest gap that the disc passes.
    pub(crate) min_gap: f64,
    /// More than any rounding error in a distance, and much less than the radius.
    pub(crate) slack: f64,
}

/// A point of free space, with the triangle that holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MeshPoint {
    pub(crate) point: Point,
    pub(crate) triangle: TriangleId,
}

impl<'a> ConfigSpace<'a> {
    /// `extent` is the size of the map, which sets the rounding error of its coordinates.
    pub(crate) fn new(mesh: &'a Mesh, extent: f64, clearance: f64) -> Self {
        let slack = (8.0 * f64::EPSILON * extent).max(2e-10);
        Self {
            mesh,
            radius: 0.0,
            min_gap: 0.0,
            slack,
        }
        .with_clearance(clearance)
    }

    pub(crate) fn with_clearance(self, clearance: f64) -> Self {
        let radius = (clearance - SHRINK)
            .max(LEAST_RADIUS)
            .max(16.0 * self.slack);
        self.with_radius(radius)
    }

    /// For the radius of another space on the same map.
    pub(super) fn with_radius(self, radius: f64) -> Self {
        Self {
            radius,
            min_gap: (2.0 * radius).max(TOUCHING.next_up()),
            ..self
        }
    }

    /// The clearance that this space was made for.
    pub(crate) fn clearance(&self) -> f64 {
        self.radius + SHRINK
    }

    /// A measured distance of this much or more keeps the clearance.
    #[inline(always)]
    pub(crate) fn safe_distance(&self) -> f64 {
        self.radius - self.slack
    }

    #[inline(always)]
    pub(crate) fn is_open(&self, side: EdgeId) -> bool {
        self.mesh.edge(side).width >= self.min_gap
    }

    /// `None` inside an obstacle and off the map.
    pub(crate) fn place(&self, point: Point) -> Option<MeshPoint> {
        let triangle = self.mesh.locate(point)?;
        self.mesh.free[triangle as usize].then_some(MeshPoint { point, triangle })
    }
}
