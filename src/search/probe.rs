//! Exact distances to the obstacles, measured by flooding the triangles nearby.

use super::marks::Marks;
use super::space::{ConfigSpace, MeshPoint};
use crate::geometry::arc::Arc;
use crate::geometry::tangent::Tangent;
use crate::geometry::{
    Point, TOUCHING, between, cross, distance, distance_squared, nearest_on_segment,
    side_distance_squared,
};
use crate::mesh::{EdgeId, Mesh, NONE, TriangleId, next, previous};
use crate::path::Segment;

#[derive(Debug, Default)]
pub(crate) struct Probe {
    visited: Marks,
    triangles: Vec<TriangleId>,
    /// Sides to cross, with their ends in the frame of the line that is measured.
    sides: Vec<(EdgeId, End, End)>,
}

#[derive(Clone, Copy, Debug)]
struct End {
    point: Point,
    /// A bit for each side of the box round the line that it lies beyond. The box only shrinks.
    outside: u32,
}

/// Walls, and gaps so narrow that their ends touch.
#[inline(always)]
fn is_solid(mesh: &Mesh, side: EdgeId) -> bool {
    mesh.edge(side).width <= TOUCHING
}

/// Whether even the endless line through a side is farther from the point than the root of
/// `squared`. It needs no division.
#[inline(always)]
fn is_far_beyond(point: Point, a: Point, b: Point, squared: f64) -> bool {
    cross(between(a, b), between(a, point)).powi(2) > squared * distance_squared(a, b)
}

/// Out of line, or the compiler takes the root at every vertex and the next step waits for it.
#[cold]
#[inline(never)]
fn rarely_sqrt(squared: f64) -> f64 {
    squared.sqrt()
}

#[inline(always)]
fn corners_of(mesh: &Mesh, triangle: TriangleId) -> [Point; 3] {
    [
        mesh.tail(3 * triangle),
        mesh.tail(3 * triangle + 1),
        mesh.tail(3 * triangle + 2),
    ]
}

impl Probe {
    /// Shows `crosses` each side of each triangle reached, with its ends, and goes on through
    /// those for which it says so.
    #[inline]
    pub(crate) fn flood(
        &mut self,
        mesh: &Mesh,
        from: impl IntoIterator<Item = TriangleId>,
        mut crosses: impl FnMut(EdgeId, Point, Point) -> bool,
    ) {
        self.visited.reset(mesh.free.len());
        self.triangles.clear();
        self.triangles.extend(
            from.into_iter()
                .filter(|&triangle| self.visited.visit(triangle)),
        );
        let mut done = 0;
        while let Some(&triangle) = self.triangles.get(done) {
            done += 1;
            let corners = corners_of(mesh, triangle);
            for (corner, following) in [(0, 1), (1, 2), (2, 0)] {
                let side = 3 * triangle + corner as u32;
                let twin = mesh.edge(side).twin;
                if crosses(side, corners[corner], corners[following])
                    && twin != NONE
                    && self.visited.visit(twin / 3)
                {
                    self.triangles.push(twin / 3);
                }
            }
        }
    }

    /// Whether the latest flood reached the triangle.
    pub(crate) fn has_reached(&self, triangle: TriangleId) -> bool {
        self.visited.get(triangle).is_some()
    }

    /// The nearest point of an obstacle, if it is nearer than `bound`.
    pub(crate) fn nearest(&mut self, mesh: &Mesh, from: MeshPoint, bound: f64) -> Option<Point> {
        let (mut least, mut nearest) = (bound * bound, None);
        self.flood(mesh, [from.triangle], |side, a, b| {
            if is_far_beyond(from.point, a, b, least) {
                return false;
            }
            let (is_wall, foot) = (mesh.is_wall(side), nearest_on_segment(from.point, a, b));
            let obstacle = if is_wall { foot } else { a };
            if distance_squared(from.point, obstacle) < least {
                (least, nearest) = (distance_squared(from.point, obstacle), Some(obstacle));
            }
            !is_wall && distance_squared(from.point, foot) < least
        });
        nearest
    }

    /// The distance to the nearest obstacle, or `bound` if that is less.
    pub(crate) fn point_clearance(&mut self, mesh: &Mesh, from: MeshPoint, bound: f64) -> f64 {
        self.nearest(mesh, from, bound)
            .map_or(bound, |point| distance(from.point, point))
    }

    /// The place of a point at which the disc fits.
    pub(crate) fn room_at(&mut self, space: &ConfigSpace, point: Point) -> Option<MeshPoint> {
        space.place(point).filter(|&place| self.fits(space, place))
    }

    pub(crate) fn fits(&mut self, space: &ConfigSpace, place: MeshPoint) -> bool {
        let (mesh, point) = (space.mesh, place.point);
        let (safe, mut fits) = (space.safe_distance().powi(2), true);
        self.flood(mesh, [place.triangle], |side, a, b| {
            let overlaps = fits
                && !is_far_beyond(point, a, b, safe)
                && side_distance_squared(point, a, b) < safe;
            fits &= !(overlaps && (mesh.is_wall(side) || distance_squared(point, a) < safe));
            overlaps && fits
        });
        fits
    }

    /// Whether the disc can move along the line. It must overlap `triangle`, which is free.
    #[inline]
    pub(crate) fn is_clear(
        &mut self,
        space: &ConfigSpace,
        triangle: TriangleId,
        line: &Tangent,
    ) -> bool {
        let safe = space.safe_distance();
        self.line_clearance(space.mesh, triangle, line, safe, safe) >= safe
    }

    /// The closest approach of the segments to an obstacle, or `bound` if that is less.
    pub(crate) fn path_clearance(
        &mut self,
        space: &ConfigSpace,
        segments: &[Segment],
        bound: f64,
    ) -> f64 {
        segments.iter().fold(bound, |bound, segment| {
            let Some(MeshPoint { triangle, .. }) = space.place(segment.point_at(0.0)) else {
                return 0.0;
            };
            match *segment {
                Segment::Line { from, to } => self.line_clearance(
                    space.mesh,
                    triangle,
                    &Tangent::joining(from, to),
                    bound,
                    0.0,
                ),
                Segment::Arc {
                    centre,
                    radius,
                    start_angle,
                    sweep,
                } => {
                    let arc = Arc::new(centre, radius, start_angle, sweep);
                    self.arc_clearance(space.mesh, triangle, &arc, bound)
                }
            }
        })
    }

    /// The line's closest approach or `bound`, whichever is less. Stops early below `enough`.
    fn line_clearance(
        &mut self,
        mesh: &Mesh,
        triangle: TriangleId,
        line: &Tangent,
        mut bound: f64,
        enough: f64,
    ) -> f64 {
        let length = line.length;
        let approach = |bound: &mut f64, squared: f64| {
            if squared < *bound * *bound {
                *bound = rarely_sqrt(squared);
            }
        };
        let meet = |bound: &mut f64, vertex: Point| {
            let point = line.coordinates(vertex);
            let (x, y) = (point.x, point.y);
            let outside = u32::from(y >= *bound)
                | u32::from(y <= -*bound) << 1
                | u32::from(x <= -*bound) << 2
                | u32::from(x >= length + *bound) << 3;
            if outside == 0 {
                approach(bound, y * y + (x - length).max(-x).max(0.0).powi(2));
            }
            End { point, outside }
        };
        let is_near = |a: End, b: End| a.outside & b.outside == 0;

        self.visited.reset(mesh.free.len());
        self.visited.visit(triangle);
        self.sides.clear();
        let [a, b, c] = corners_of(mesh, triangle);
        let (a, b, c) = (
            meet(&mut bound, a),
            meet(&mut bound, b),
            meet(&mut bound, c),
        );
        for side in [
            (3 * triangle, a, b),
            (3 * triangle + 1, b, c),
            (3 * triangle + 2, c, a),
        ] {
            self.sides.extend(is_near(side.1, side.2).then_some(side));
        }
        // The side to cross next stays out of the stack: most triangles have only one.
        let mut ahead = None;
        while bound >= enough
            && let Some((side, a, b)) = ahead.take().or_else(|| self.sides.pop())
        {
            if is_solid(mesh, side) {
                let (a, b) = (a.point, b.point);
                let crossing = a.x + (b.x - a.x) * a.y / (a.y - b.y);
                if (a.y < 0.0) != (b.y < 0.0) && (0.0..=length).contains(&crossing) {
                    return 0.0;
                }
                for end in [Point::origin(), Point::new(length, 0.0)] {
                    approach(&mut bound, side_distance_squared(end, a, b));
                }
                if mesh.is_wall(side) {
                    continue;
                }
            }
            let entry = mesh.edge(side).twin;
            if self.visited.visit(entry / 3) {
                let apex = meet(&mut bound, mesh.tail(previous(entry)));
                let (first, second) = ((next(entry), a, apex), (previous(entry), apex, b));
                let is_first_near = is_near(a, apex);
                let is_second_near = is_near(apex, b);
                if is_first_near & is_second_near {
                    self.sides.push(second);
                }
                ahead = (is_first_near | is_second_near).then_some(if is_first_near {
                    first
                } else {
                    second
                });
            }
        }
        bound
    }

    fn arc_clearance(
        &mut self,
        mesh: &Mesh,
        triangle: TriangleId,
        arc: &Arc,
        mut bound: f64,
    ) -> f64 {
        let (middle, reach) = arc.bounding_circle();
        self.flood(mesh, [triangle], |side, a, b| {
            if side_distance_squared(middle, a, b) >= (reach + bound).powi(2) {
                return false;
            }
            let is_solid = is_solid(mesh, side);
            bound = bound.min(if is_solid {
                arc.distance_to_side(a, b)
            } else {
                arc.distance_to_point(a)
            });
            !mesh.is_wall(side)
        });
        bound
    }
}
