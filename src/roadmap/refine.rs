//! Adds Steiner points until a side's length alone tells whether a disc passes it.
//!
//! This is Lens and Boigelot's refinement, with two changes that `docs/roadmap.md` explains: only
//! corners that a path can bend round are projected, and an empty gap always becomes a side.

use super::draft::{Draft, Fault};
use super::mesh::{EdgeId, Kind, Mesh, TriangleId, next, previous, sides};
use crate::geometry::{
    Point, advance, between, distance, distance_squared, dot, nearest_on_segment,
};

impl Draft {
    pub(super) fn refine_all(&mut self) -> Result<(), Fault> {
        self.changed.clear();
        let count = self.mesh.free.len() as u32;
        // Triangles at a wall go first: splitting them keeps the others' walks short.
        for walls in [1, 0] {
            for triangle in 0..count {
                let at_wall = |edge: &EdgeId| self.mesh.is_wall(*edge);
                if self.mesh.free[triangle as usize]
                    && sides(triangle).into_iter().filter(at_wall).count().min(1) == walls
                {
                    self.changed.push(triangle);
                    self.refine_changed()?;
                }
            }
        }
        Ok(())
    }

    /// Inspects the changed triangles, and those that this changes in turn.
    pub(super) fn refine_changed(&mut self) -> Result<(), Fault> {
        while let Some(triangle) = self.changed.pop() {
            if let Some((wall, point)) = self.mesh.missing_steiner_point(triangle) {
                self.split_wall(wall, point, Kind::Steiner)?;
            }
        }
        Ok(())
    }
}

impl Mesh {
    #[inline]
    pub(super) fn missing_steiner_point(&self, triangle: TriangleId) -> Option<(EdgeId, Point)> {
        if !self.free[triangle as usize] {
            return None;
        }
        (sides(triangle).into_iter())
            .filter(|&base| self.is_corner(self.apex(base)))
            .find_map(|base| self.inspect(base))
    }

    /// The paper's test of the corner A1 that lies opposite the side A2 A3.
    fn inspect(&self, base: EdgeId) -> Option<(EdgeId, Point)> {
        let (a1, a2, a3) = (
            self.point(self.apex(base)),
            self.tail(base),
            self.head(base),
        );
        if !projects_inside(a1, a2, a3) {
            return None;
        }
        // The widest disc that the two sides at A1 let through: negative if either is a wall.
        let passage = self
            .edge(next(base))
            .width
            .min(self.edge(previous(base)).width);
        let narrows = |from: Point, wall: EdgeId| {
            distance(from, self.foot(from, wall)) < passage - self.rounding
        };

        let wall = self
            .facing_wall(a1, base)
            .filter(|&wall| narrows(a1, wall) || self.is_empty_gap(a1, base, wall))
            .or_else(|| {
                // P mirrors A1 along the circumcircle, parallel to A2 A3.
                let side = between(a2, a3);
                let p = advance(
                    a1,
                    side,
                    1.0 - 2.0 * dot(between(a2, a1), side) / dot(side, side),
                );
                let wall = (passage > 0.0).then(|| self.facing_wall(p, base))??;
                narrows(p, wall).then_some(wall)
            })?;

        // An end of the wall that is just as near serves as the Steiner point.
        let foot = self.foot(a1, wall);
        let to_end =
            distance_squared(a1, self.tail(wall)).min(distance_squared(a1, self.head(wall)));
        (distance(a1, foot) < to_end.sqrt() - self.rounding).then_some((wall, foot))
    }

    fn foot(&self, from: Point, edge: EdgeId) -> Point {
        nearest_on_segment(from, self.tail(edge), self.head(edge))
    }

    /// The paper's `Check`: the wall beyond `base` that `from` projects onto.
    #[inline]
    fn facing_wall(&self, from: Point, base: EdgeId) -> Option<EdgeId> {
        self.sides_facing(from, base)
            .find(|&side| self.is_wall(side))
    }

    /// `base` and the sides beyond it that `from` projects onto, up to a wall. Delaunay's rule
    /// leaves at most one such side in each triangle.
    #[inline]
    fn sides_facing(&self, from: Point, base: EdgeId) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(Some(base), move |&side| {
            let twin = (!self.is_wall(side)).then(|| self.twin(side))?;
            [next(twin), previous(twin)]
                .into_iter()
                .find(|&beyond| projects_inside(from, self.tail(beyond), self.head(beyond)))
        })
        .take(self.free.len())
    }

    /// Whether the disc between a corner and its foot on a wall avoids every vertex on the way.
    fn is_empty_gap(&self, corner: Point, base: EdgeId, wall: EdgeId) -> bool {
        let foot = self.foot(corner, wall);
        let margin = self.rounding * distance(corner, foot);
        self.sides_facing(corner, base)
            .flat_map(|side| [self.tail(side), self.head(side)])
            .all(|vertex| dot(between(vertex, corner), between(vertex, foot)) > margin)
    }
}

#[inline(always)]
fn projects_inside(point: Point, a: Point, b: Point) -> bool {
    let side = between(a, b);
    dot(between(a, point), side) > 0.0 && dot(between(b, point), side) < 0.0
}
