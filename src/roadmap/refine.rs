//! Adds Steiner points until a side's length alone tells whether a disc passes it.
//!
//! This is Lens and Boigelot's refinement, with two changes that `docs/roadmap.md` explains: only
//! corners that a path can bend round are projected, and an empty gap always becomes a side.

use super::draft::{Draft, Fault};
use crate::geometry::{
    Point, TOUCHING, advance, between, cross, distance, distance_squared, dot, nearest_on_segment,
};
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, next, previous};

/// What is left to do, and to spend.
pub(super) struct Agenda {
    /// Triangles without a wall. They wait, since splitting the others keeps their walks short.
    waiting: Vec<TriangleId>,
    /// For walks longer than [`SHORT_WALK`]. At 0 some were cut off, and gaps may be missing.
    spare_steps: usize,
}

/// Steps in search of a gap that any corner may take.
const SHORT_WALK: usize = 16;

impl Agenda {
    pub(super) fn with_spare_steps(spare_steps: usize) -> Self {
        Self {
            waiting: Vec::new(),
            spare_steps,
        }
    }
}

impl Draft {
    /// Inspects these triangles, and whatever that changes in turn.
    pub(super) fn refine(
        &mut self,
        triangles: impl Iterator<Item = TriangleId>,
    ) -> Result<(), Fault> {
        let mut agenda = Agenda::with_spare_steps(8 * self.mesh.free.len());
        let mut others = Vec::with_capacity(triangles.size_hint().0);
        self.changed.clear();
        for triangle in triangles {
            if self.mesh.free[triangle as usize] {
                match self.mesh.has_wall(triangle) {
                    true => self.refine_from(triangle, &mut agenda)?,
                    false => others.push(triangle),
                }
            }
        }
        for triangle in others {
            self.refine_from(triangle, &mut agenda)?;
        }
        while agenda.spare_steps == 0 && self.span_gaps_from_walls()? {
            self.refine_from(0, &mut agenda)?;
        }
        Ok(())
    }

    #[inline]
    fn refine_from(&mut self, mut triangle: TriangleId, agenda: &mut Agenda) -> Result<(), Fault> {
        loop {
            if let Some((wall, point)) = self.mesh.missing_steiner_point(triangle, agenda) {
                self.split_wall(wall, point, Kind::Steiner)?;
            }
            triangle = loop {
                match self.changed.pop() {
                    Some(changed) if !self.mesh.free[changed as usize] => {}
                    Some(changed) if self.mesh.has_wall(changed) => break changed,
                    Some(changed) => agenda.waiting.push(changed),
                    None => match agenda.waiting.pop() {
                        Some(waiting) => break waiting,
                        None => return Ok(()),
                    },
                }
            };
        }
    }
}

impl Mesh {
    #[inline]
    pub(super) fn missing_steiner_point(
        &self,
        triangle: TriangleId,
        agenda: &mut Agenda,
    ) -> Option<(EdgeId, Point)> {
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
                let found = self.inspect(a1.point, 3 * triangle + base as u32, passage, agenda);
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
    fn inspect(
        &self,
        a1: Point,
        base: EdgeId,
        passage: f64,
        agenda: &mut Agenda,
    ) -> Option<(EdgeId, Point)> {
        let reach = (passage - self.rounding).max(0.0).powi(2);
        let is_within_reach = |from: Point, a: Point, b: Point| {
            cross(between(a, b), between(a, from)).powi(2) < reach * distance_squared(a, b)
        };
        let mut steps = 0;
        let facing = self.check(a1, base, |a, b| {
            steps += 1;
            steps <= SHORT_WALK || {
                agenda.spare_steps = agenda.spare_steps.saturating_sub(1);
                agenda.spare_steps > 0 || is_within_reach(a1, a, b)
            }
        });
        let wall = facing
            .filter(|&wall| {
                let foot = self.foot(a1, wall);
                distance_squared(a1, foot) < reach || self.is_empty_gap(base, foot)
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
                self.check(p, base, |a, b| is_within_reach(p, a, b))
            })?;
        Some((wall, self.steiner_point(a1, wall)?))
    }

    /// A corner's foot on a wall, unless an end of the wall is just as near and serves as well.
    #[inline]
    pub(super) fn steiner_point(&self, corner: Point, wall: EdgeId) -> Option<Point> {
        let foot = self.foot(corner, wall);
        let [tail, head] =
            [self.tail(wall), self.head(wall)].map(|end| distance_squared(corner, end));
        // Beside an end that the corner touches, a point would only blur the wall's direction.
        let nearer = tail.min(head).sqrt();
        (nearer > TOUCHING && distance(corner, foot) < nearer - self.rounding).then_some(foot)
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
        mut accept: impl FnMut(Point, Point) -> bool,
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

    /// Whether the disc between the corner opposite `base` and its foot on a wall avoids the ends
    /// of `base`. Beyond that side it then lies in the circumcircle, which is empty.
    #[inline]
    pub(super) fn is_empty_gap(&self, base: EdgeId, foot: Point) -> bool {
        let corner = self.point(self.apex(base));
        let margin = self.rounding * distance(corner, foot);
        let is_outside = |vertex| dot(between(vertex, corner), between(vertex, foot)) > margin;
        is_outside(self.tail(base)) && is_outside(self.head(base))
    }
}

#[inline(always)]
pub(super) fn projects_inside(point: Point, a: Point, b: Point) -> bool {
    let side = between(a, b);
    (dot(between(a, point), side) > 0.0) & (dot(between(b, point), side) < 0.0)
}
