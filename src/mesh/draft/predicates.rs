//! What the shape of one or two triangles allows.

use crate::geometry::{
    Point, between, cross, distance_squared, dot, nearest_on_segment, orientation,
};
use crate::mesh::{EdgeId, Mesh, TriangleId};

/// Whether the vertex beyond an open side is inside the circumcircle of its triangle.
#[inline(always)]
pub(crate) fn breaks_delaunay(mesh: &Mesh, edge: EdgeId) -> bool {
    !mesh.is_wall(edge) && {
        let [near, beyond] = [edge, mesh.twin(edge)].map(|half| mesh.point(mesh.apex(half)));
        is_in_circle([mesh.tail(edge), mesh.head(edge), near], beyond)
    }
}

/// Whether a point beyond the first side of an anticlockwise triangle is inside its circumcircle.
#[inline(always)]
pub(crate) fn is_in_circle([a, b, c]: [Point; 3], beyond: Point) -> bool {
    // The two opposite angles must not exceed half a turn: this is the sine of their sum.
    let (ca, cb, db, da) = (
        between(c, a),
        between(c, b),
        between(beyond, b),
        between(beyond, a),
    );
    let (near_sine, far_sine) = (cross(ca, cb), cross(db, da));
    let sine = near_sine * dot(db, da) + dot(ca, cb) * far_sine;
    let scale = dot(ca, ca) * dot(cb, cb) * dot(db, db) * dot(da, da);
    if sine * sine > 1e-28 * scale {
        return sine < 0.0;
    }
    // Grids are full of ties, and either diagonal will do. Only slivers need exact arithmetic.
    let coord = |point: Point| robust::Coord {
        x: point.x,
        y: point.y,
    };
    (near_sine * far_sine).powi(2) < 1e-12 * scale
        && robust::incircle(coord(a), coord(b), coord(c), coord(beyond)) > 0.0
}

/// Whether the side's two triangles form a strictly convex quadrilateral.
pub(crate) fn is_flippable(mesh: &Mesh, edge: EdgeId) -> bool {
    let [near, far] = [edge, mesh.twin(edge)].map(|half| mesh.point(mesh.apex(half)));
    orientation(near, far, mesh.tail(edge)) < 0.0 && orientation(near, far, mesh.head(edge)) > 0.0
}

/// Whether `point` is within `reach` of the segment, and nearer to each end than the other end is.
#[inline(always)]
pub(crate) fn grazes(point: Point, a: Point, b: Point, reach: f64) -> bool {
    let (side, offset) = (between(a, b), between(a, point));
    let length_squared = dot(side, side);
    cross(side, offset).powi(2) <= reach * reach * length_squared
        && dot(offset, offset) < length_squared
        && distance_squared(point, b) < length_squared
}

/// The half of a side whose triangle is no thicker than rounding.
#[inline]
pub(crate) fn sliver_beside(mesh: &Mesh, edge: EdgeId) -> Option<EdgeId> {
    let (tail, head) = (mesh.tail(edge), mesh.head(edge));
    let is_sliver = |&half: &EdgeId| grazes(mesh.point(mesh.apex(half)), tail, head, mesh.rounding);
    [edge, mesh.twin(edge)].into_iter().find(is_sliver)
}

pub(crate) fn circle_reaches(mesh: &Mesh, triangle: TriangleId, from: Point, to: Point) -> bool {
    let [a, b, c] = mesh.corners(triangle);
    let (u, v) = (between(a, b), between(a, c));
    let scale = 0.5 / cross(u, v);
    let centre = Point::new(
        a.x + scale * (v.y * dot(u, u) - u.y * dot(v, v)),
        a.y + scale * (u.x * dot(v, v) - v.x * dot(u, u)),
    );
    let gap = distance_squared(centre, nearest_on_segment(centre, from, to));
    // A sliver's centre is not a number, and counts as reaching.
    gap.partial_cmp(&(1.000_001 * distance_squared(centre, a))) != Some(std::cmp::Ordering::Greater)
}
