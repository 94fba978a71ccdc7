//! Adds Steiner points until a side's length alone tells whether a disc passes it.
//!
//! This is Lens and Boigelot's refinement, with two changes that `docs/roadmap.md` explains: only
//! corners that a path can bend round are projected, and an empty gap always becomes a side.

use super::draft::{Draft, Fault};
use super::mesh::{EdgeId, Kind, Mesh, TriangleId, next, previous, sides};
use crate::geometry::{
    Point, advance, between, cross, distance, distance_squared, dot, nearest_on_segment,
};

impl Draft {
    pub(super) fn refine_all(&mut self) -> Result<(), Fault> {
        self.changed.clear();
        // Triangles at a wall go first: splitting them keeps the others' walks short.
        let mut others = Vec::with_capacity(self.mesh.free.len());
        for triangle in 0..self.mesh.free.len() as u32 {
            if self.mesh.free[triangle as usize] {
                match sides(triangle)
                    .into_iter()
                    .any(|edge| self.mesh.is_wall(edge))
                {
                    true => self.refine_from(triangle)?,
                    false => others.push(triangle),
                }
            }
        }
        others
            .into_iter()
            .try_for_each(|triangle| self.refine_from(triangle))
    }

    /// Inspects a triangle, and whatever that changes in turn.
    #[inline]
    pub(super) fn refine_from(&mut self, mut triangle: TriangleId) -> Result<(), Fault> {
        loop {
            if let Some((wall, point)) = self.mesh.missing_steiner_point(triangle) {
                self.split_wall(wall, point, Kind::Steiner)?;
            }
            let Some(changed) = self.changed.pop() else {
                return Ok(());
            };
            triangle = changed;
        }
    }
}

impl Mesh {
    #[inline]
    pub(super) fn missing_steiner_point(&self, triangle: TriangleId) -> Option<(EdgeId, Point)> {
        if !self.free[triangle as usize] {
            return None;
        }
        let halves = &self.edges[3 * triangle as usize..][..3];
        let vertices = [0, 1, 2].map(|i| self.vertex(halves[i].origin));
        for (base, right, left) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let (a1, a2, a3) = (vertices[left], vertices[base].point, vertices[right].point);
            // Tested together: each alone is a branch that the processor cannot predict.
            if !a1.corner[0][0].is_nan() & projects_inside(a1.point, a2, a3) {
                let passage = halves[right].width.min(halves[left].width);
                let found = self.inspect(a1.point, 3 * triangle + base as u32, passage);
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    /// The paper's test of the corner A1 that projects onto the side A2 A3, `base`. `passage` is
    /// the widest disc that the other two sides let through, or negative if one is a wall.
    #[inline]
    fn inspect(&self, a1: Point, base: EdgeId, passage: f64) -> Option<(EdgeId, Point)> {
        let reach = (passage - self.rounding).max(0.0).powi(2);
        let facing = self.check(a1, base, |_, _| true);
        let wall = facing
            .filter(|&wall| {
                let foot = self.foot(a1, wall);
                distance_squared(a1, foot) < reach || self.is_empty_gap(a1, base, foot)
            })
            .or_else(|| {
                if reach == 0.0 || facing == Some(base) {
                    return None;
                }
                // P mirrors A1 along the circumcircle, parallel to A2 A3.
                let (a2, side) = (self.tail(base), between(self.tail(base), self.head(base)));
                let p = advance(
                    a1,
                    side,
                    1.0 - 2.0 * dot(between(a2, a1), side) / dot(side, side),
                );
                self.check(p, base, |a, b| {
                    cross(between(a, b), between(a, p)).powi(2) < reach * distance_squared(a, b)
                })
            })?;

        // An end of the wall that is just as near serves as the Steiner point.
        let foot = self.foot(a1, wall);
        let to_end =
            distance_squared(a1, self.tail(wall)).min(distance_squared(a1, self.head(wall)));
        (distance(a1, foot) < to_end.sqrt() - self.rounding).then_some((wall, foot))
    }

    #[inline(always)]
    fn foot(&self, from: Point, edge: EdgeId) -> Point {
        nearest_on_segment(from, self.tail(edge), self.head(edge))
    }

    /// The paper's `Check`: follows the sides that `from` projects onto, from `side` to a wall, for
    /// as long as their ends are accepted. Delaunay's rule leaves one at most in each triangle.
    #[inline(always)]
    fn check(
        &self,
        from: Point,
        mut side: EdgeId,
        accept: impl Fn(Point, Point) -> bool,
    ) -> Option<EdgeId> {
        let (mut tail, mut head) = (self.tail(side), self.head(side));
        // Each side is farther than the last. The bound only guards against rounding.
        for _ in 0..self.free.len() {
            if !accept(tail, head) {
                break;
            }
            if self.is_wall(side) {
                return Some(side);
            }
            let twin = self.twin(side);
            let apex = self.point(self.apex(twin));
            if projects_inside(from, tail, apex) {
                (side, head) = (next(twin), apex);
            } else if projects_inside(from, apex, head) {
                (side, tail) = (previous(twin), apex);
            } else {
                break;
            }
        }
        None
    }

    /// Whether the disc between a corner and its foot on a wall avoids every vertex on the way.
    fn is_empty_gap(&self, corner: Point, base: EdgeId, foot: Point) -> bool {
        let margin = self.rounding * distance(corner, foot);
        let is_outside = |vertex| dot(between(vertex, corner), between(vertex, foot)) > margin;
        self.check(corner, base, |a, b| is_outside(a) && is_outside(b))
            .is_some()
    }
}

#[inline(always)]
fn projects_inside(point: Point, a: Point, b: Point) -> bool {
    let side = between(a, b);
    (dot(between(a, point), side) > 0.0) & (dot(between(b, point), side) < 0.0)
}
