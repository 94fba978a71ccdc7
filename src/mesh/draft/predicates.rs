//! What the shape of one or two triangles allows.

use crate::geometry::{Point, Vector, advance, between, cross, distance_squared, dot, orientation};
use crate::mesh::{EdgeId, Mesh, TriangleId};

/// Whether the vertex beyond an open side is inside the circumcircle of its triangle.
#[inline(always)]
pub(crate) fn breaks_delaunay(mesh: &Mesh, edge: EdgeId) -> bool {
    !mesh.is_wall(edge) && {
        let twin = mesh.twin(edge);
        let (near, beyond) = (mesh.point(mesh.apex(edge)), mesh.point(mesh.apex(twin)));
        is_in_circle([mesh.tail(edge), mesh.tail(twin), near], beyond)
    }
}

/// Whether a point beyond the first side of an anticlockwise triangle is inside its circumcircle.
#[inline(always)]
fn is_in_circle([a, b, c]: [Point; 3], beyond: Point) -> bool {
    // The two opposite angles must not exceed half a turn: this is the sine of their sum.
    let (ca, cb, db, da) = (
        between(c, a),
        between(c, b),
        between(beyond, b),
        between(beyond, a),
    );
    let (near_sine, far_sine) = (cross(ca, cb), cross(db, da));
    let (near_cosine, far_cosine) = (dot(ca, cb), dot(db, da));
    let sine = near_sine * far_cosine + near_cosine * far_sine;
    let scale = (near_sine.abs() + near_cosine.abs()) * (far_sine.abs() + far_cosine.abs());
    // Grids are full of ties, and either diagonal will do. Only slivers need exact arithmetic.
    let (error, thickness) = (1e-14 * scale, 1e-8 * (near_sine * far_sine).abs());
    if sine.abs() + thickness <= 2.0 * error && sine.abs() <= error {
        return is_exactly_in_circle([a, b, c, beyond]);
    }
    sine < -error
}

#[cold]
fn is_exactly_in_circle(points: [Point; 4]) -> bool {
    let [a, b, c, d] = points.map(|point| robust::Coord {
        x: point.x,
        y: point.y,
    });
    robust::incircle(a, b, c, d) > 0.0
}

/// Whether the side's two triangles form a strictly convex quadrilateral.
pub(crate) fn is_flippable(mesh: &Mesh, edge: EdgeId) -> bool {
    let (near, far) = (mesh.apex(edge), mesh.apex(mesh.twin(edge)));
    let (near, far) = (mesh.point(near), mesh.point(far));
    (orientation(near, far, mesh.tail(edge)) < 0.0)
        & (orientation(near, far, mesh.head(edge)) > 0.0)
}

/// Whether `point` is within `reach` of the segment, and nearer to each end than the other end is.
#[inline(always)]
pub(crate) fn grazes(point: Point, a: Point, b: Point, reach: f64) -> bool {
    let (side, offset) = (between(a, b), between(a, point));
    let length_squared = dot(side, side);
    (cross(side, offset).powi(2) <= reach * reach * length_squared)
        & (dot(offset, offset) < length_squared)
        & (distance_squared(point, b) < length_squared)
}

/// The half of a side whose triangle is no thicker than rounding.
#[inline]
pub(crate) fn sliver_beside(mesh: &Mesh, edge: EdgeId) -> Option<EdgeId> {
    let (tail, head) = (mesh.tail(edge), mesh.head(edge));
    let is_sliver = |&half: &EdgeId| grazes(mesh.point(mesh.apex(half)), tail, head, mesh.rounding);
    [edge, mesh.twin(edge)].into_iter().find(is_sliver)
}

/// The circle through a triangle's corners, a little enlarged. That of a sliver may not be a number,
/// and then reaches everything.
#[derive(Clone, Copy)]
pub(crate) struct Circumcircle {
    centre: Point,
    radius_squared: f64,
}

impl Circumcircle {
    #[inline(always)]
    pub(crate) fn of(mesh: &Mesh, triangle: TriangleId) -> Self {
        let [a, b, c] = mesh.corners(triangle);
        let (u, v) = (between(a, b), between(a, c));
        let centre = advance(a, diameter_times_cross(u, v), 0.5 / cross(u, v));
        Self {
            centre,
            radius_squared: 1.000_001 * distance_squared(centre, a),
        }
    }

    #[inline(always)]
    pub(crate) fn reaches_side(self, from: Point, to: Point) -> bool {
        let side = between(from, to);
        let share = dot(between(from, self.centre), side) / dot(side, side);
        self.holds(advance(from, side, share.clamp(0.0, 1.0)))
    }

    #[inline(always)]
    pub(crate) fn reaches_box(self, [low, high]: [Point; 2]) -> bool {
        let (x, y) = (self.centre.x, self.centre.y);
        self.holds(Point::new(
            x.max(low.x).min(high.x),
            y.max(low.y).min(high.y),
        ))
    }

    #[inline(always)]
    fn holds(self, point: Point) -> bool {
        let is_outside = distance_squared(self.centre, point) > self.radius_squared;
        !is_outside
    }
}

/// The circumcircle's diameter from the corner with the sides `u` and `v`, times their cross product.
#[inline(always)]
pub(super) fn diameter_times_cross(u: Vector, v: Vector) -> Vector {
    Vector::new(
        v.y * dot(u, u) - u.y * dot(v, v),
        u.x * dot(v, v) - v.x * dot(u, u),
    )
}
