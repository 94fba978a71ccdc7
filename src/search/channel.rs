//! The triangles that a polyline passes through.

use crate::geometry::{Point, orientation};
use crate::mesh::{EdgeId, Mesh, TriangleId, next, previous};

/// The half-edges crossed so far, less each crossing that was undone straight away. Polylines that
/// pass every vertex on the same side have the same channel.
#[derive(Clone, Debug)]
pub(crate) struct Channel {
    pub(crate) crossed: Vec<EdgeId>,
    triangle: TriangleId,
    end: Point,
}

impl Channel {
    pub(crate) fn new(point: Point, triangle: TriangleId) -> Self {
        Self {
            crossed: Vec::new(),
            triangle,
            end: point,
        }
    }

    /// Goes straight on to `to`, unless a wall is in the way.
    pub(crate) fn extend(&mut self, mesh: &Mesh, to: Point) -> bool {
        self.extend_to_wall(mesh, to).is_none()
    }

    /// Goes straight on to `to`, or stops at a wall and returns it.
    pub(crate) fn extend_to_wall(&mut self, mesh: &Mesh, to: Point) -> Option<EdgeId> {
        let from = std::mem::replace(&mut self.end, to);
        // A vertex on the line counts as left of it, so the line never runs through one.
        let is_left = |edge| orientation(from, to, mesh.tail(edge)) >= 0.0;
        let first = 3 * self.triangle;
        let is_beyond = |side| orientation(mesh.tail(side), mesh.head(side), to) < 0.0;
        let mut exit = (first..first + 3).find(|&side| !is_left(side) && is_left(next(side)));
        // The line may only graze its first triangle, along a side.
        exit = exit.or_else(|| (first..first + 3).find(|&side| is_beyond(side)));
        while let Some(side) = exit.filter(|&side| is_beyond(side)) {
            if mesh.is_wall(side) {
                return Some(side);
            }
            let entry = mesh.edge(side).twin;
            if self.crossed.pop_if(|last| *last == entry).is_none() {
                self.crossed.push(side);
            }
            self.triangle = entry / 3;
            exit = Some(if is_left(previous(entry)) {
                next(entry)
            } else {
                previous(entry)
            });
        }
        None
    }

    pub(crate) fn last_triangle(&self) -> TriangleId {
        self.triangle
    }
}
