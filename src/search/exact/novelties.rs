//! Where some edits may have made tangents that were not there before.

use crate::geometry::{Point, distance};
use crate::mesh::Changes;
use crate::outline::{enclose, grow, overlap};
use crate::search::space::Space;

/// The line between the corners of any new tangent meets one of these boxes, or passes it within
/// the margin.
pub(super) struct Novelties {
    boxes: Vec<([Point; 2], f64)>,
    all: Option<[Point; 2]>,
}

impl Novelties {
    /// Such a tangent has a new corner, or was within a radius of a wall that went.
    pub(super) fn of(space: &Space, changes: &Changes) -> Self {
        let mesh = space.mesh;
        let corners = changes
            .vertices
            .iter()
            .filter(|&&vertex| mesh.has_corner(vertex));
        let opened = changes
            .opened
            .iter()
            .map(|&walls| (walls, 2.01 * space.radius));
        let boxes = corners
            .map(|&corner| ([mesh.point(corner); 2], 0.0))
            .chain(opened);
        let boxes: Vec<_> = boxes.collect();
        Self {
            all: enclose(boxes.iter().flat_map(|&(zone, _)| zone)),
            boxes,
        }
    }

    pub(super) fn add_point(&mut self, point: Point) {
        self.boxes.push(([point; 2], 0.0));
        self.all = enclose(self.all.into_iter().flatten().chain([point]));
    }

    /// The centre and the reach of a circle round those that a bend may have met, given a box round
    /// the triangles that it has seen.
    #[inline]
    pub(super) fn within(&self, sight: [Point; 2]) -> Option<(Point, f64)> {
        self.all.filter(|&all| overlap(all, sight))?;
        let met = self.boxes.iter().filter(|&&(zone, _)| overlap(zone, sight));
        let [low, high] = enclose(met.flat_map(|&(zone, margin)| grow(zone, margin)))?;
        Some((nalgebra::center(&low, &high), distance(low, high) / 2.0))
    }
}
