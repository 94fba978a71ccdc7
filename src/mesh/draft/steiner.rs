//! Finds where a corner needs a Steiner point.
//!
//! This is Lens and Boigelot's refinement, with two changes that `docs/roadmap.md` explains: only
//! corners that a path can bend round are projected, and an empty gap always becomes a side.

use crate::geometry::{
    Point, TOUCHING, advance, between, cross, distance, distance_squared, dot, nearest_on_segment,
};
use crate::mesh::{EdgeId, Mesh, TriangleId, next, previous};

/// Steps in search of a gap that any corner may take.
const SHORT_WALK: usize = 16;

/// The wall and the point of it that one of the triangle's corners asks for. Walks longer than
/// [`SHORT_WALK`] draw on `spare_steps`.
#[inline]
pub(crate) fn missing_steiner_point(
    mesh: &Mesh,
    triangle: TriangleId,
    spare_steps: &mut usize,
) -> Option<(EdgeId, Point)> {
    if !mesh.free[triangle as usize] {
        return None;
    }
    let halves = &mesh.edges[3 * triangle as usize..][..3];
    let vertices = [0, 1, 2].map(|i| mesh.vertex(halves[i].origin));
    for (base, right, left) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
        let (a1, a2, a3) = (vertices[left], vertices[base].point, vertices[right].point);
        // Tested together: each alone is a branch that the processor cannot predict.
        if !a1.corner[0][0].is_nan() & projects_inside(a1.point, a2, a3) {
            let reach = reach(mesh, halves[right].width, halves[left].width);
            let found = inspect(
                mesh,
                a1.point,
                3 * triangle + base as u32,
                reach,
                spare_steps,
            );
            if found.is_some() {
                return found;
            }
        }
    }
    None
}

/// The square of the widest disc that a corner's two sides let through, or 0 if one is a wall.
#[inline(always)]
pub(super) fn reach(mesh: &Mesh, one_width: f64, other_width: f64) -> f64 {
    let passage = if one_width < other_width {
        one_width
    } else {
        other_width
    } - mesh.rounding;
    if passage > 0.0 { passage } else { 0.0 }.powi(2)
}

/// Whether the line through `a` and `b` is nearer than the root of `reach`.
#[inline(always)]
pub(super) fn is_within_reach(from: Point, a: Point, b: Point, reach: f64) -> bool {
    cross(between(a, b), between(a, from)).powi(2) < reach * distance_squared(a, b)
}

/// The paper's P, which mirrors A1 along the circumcircle, parallel to A2 A3.
#[inline(always)]
pub(super) fn mirror_image(a1: Point, a2: Point, a3: Point) -> Point {
    let side = between(a2, a3);
    let share = dot(between(a2, a1), side) / dot(side, side);
    advance(a1, side, 1.0 - 2.0 * share)
}

/// The paper's test of the corner A1 that projects onto the side A2 A3, `base`.
#[inline]
fn inspect(
    mesh: &Mesh,
    a1: Point,
    base: EdgeId,
    reach: f64,
    spare_steps: &mut usize,
) -> Option<(EdgeId, Point)> {
    let mut steps = 0;
    let facing = check(mesh, a1, base, |a, b| {
        steps += 1;
        steps <= SHORT_WALK || {
            *spare_steps = spare_steps.saturating_sub(1);
            *spare_steps > 0 || is_within_reach(a1, a, b, reach)
        }
    });
    let wall = facing
        .filter(|&wall| {
            let foot = foot(mesh, a1, wall);
            distance_squared(a1, foot) < reach || is_empty_gap(mesh, base, foot)
        })
        .or_else(|| {
            if reach == 0.0 || facing == Some(base) {
                return None;
            }
            let p = mirror_image(a1, mesh.tail(base), mesh.head(base));
            check(mesh, p, base, |a, b| is_within_reach(p, a, b, reach))
        })?;
    Some((wall, steiner_point(mesh, a1, wall)?))
}

/// A corner's foot on a wall, unless an end of the wall is just as near and serves as well.
#[inline]
pub(crate) fn steiner_point(mesh: &Mesh, corner: Point, wall: EdgeId) -> Option<Point> {
    let foot = foot(mesh, corner, wall);
    let [tail, head] = [mesh.tail(wall), mesh.head(wall)].map(|end| distance_squared(corner, end));
    // Beside an end that the corner touches, a point would only blur the wall's direction.
    let nearer = tail.min(head).sqrt();
    ((nearer > TOUCHING) & (distance(corner, foot) < nearer - mesh.rounding)).then_some(foot)
}

#[inline(always)]
fn foot(mesh: &Mesh, from: Point, edge: EdgeId) -> Point {
    nearest_on_segment(from, mesh.tail(edge), mesh.head(edge))
}

/// The paper's `Check`: follows the sides that `from` projects onto, from `side` to a wall, for
/// as long as their ends are accepted. Delaunay's rule leaves one at most in each triangle.
#[inline(always)]
fn check(
    mesh: &Mesh,
    from: Point,
    mut side: EdgeId,
    mut accept: impl FnMut(Point, Point) -> bool,
) -> Option<EdgeId> {
    let (mut tail, mut head) = (mesh.tail(side), mesh.head(side));
    // Each side is farther than the last. The bound only guards against rounding.
    for _ in 0..mesh.free.len() {
        if !accept(tail, head) {
            break;
        }
        if mesh.is_wall(side) {
            return Some(side);
        }
        let twin = mesh.twin(side);
        let apex = mesh.point(mesh.apex(twin));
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
pub(crate) fn is_empty_gap(mesh: &Mesh, base: EdgeId, foot: Point) -> bool {
    let corner = mesh.point(mesh.apex(base));
    let margin = mesh.rounding * distance(corner, foot);
    let is_outside = |vertex| dot(between(vertex, corner), between(vertex, foot)) > margin;
    is_outside(mesh.tail(base)) & is_outside(mesh.head(base))
}

#[inline(always)]
pub(crate) fn projects_inside(point: Point, a: Point, b: Point) -> bool {
    let side = between(a, b);
    (dot(between(a, point), side) > 0.0) & (dot(between(b, point), side) < 0.0)
}
