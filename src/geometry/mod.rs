//! Points, predicates, tangents and arcs. Knows nothing of maps or meshes.

pub(crate) mod arc;
pub(crate) mod curve;
pub(crate) mod keyhole;
pub(crate) mod motion;
pub(crate) mod polygon;
pub(crate) mod pose;
pub(crate) mod region;
pub(crate) mod steering;
pub(crate) mod tangent;
pub(crate) mod trace;

use std::f64::consts::TAU;

/// A position in the plane, in metres.
pub type Point = nalgebra::Point2<f64>;
pub(crate) type Vector = nalgebra::Vector2<f64>;

/// Obstacles this near each other touch: nothing passes between them.
pub(crate) const TOUCHING: f64 = 1e-6;
/// A turn the wrong way by less than this angle is rounding.
pub(crate) const STRAIGHT: f64 = 1e-12;

// These helpers spell out the coordinates: they sit in every inner loop, and nalgebra's generic
// operators are many times slower in builds that are not fully optimised.

/// The vector from `from` to `to`.
#[inline(always)]
pub(crate) fn between(from: Point, to: Point) -> Vector {
    Vector::new(to.x - from.x, to.y - from.y)
}

#[inline(always)]
pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a.x * b.x + a.y * b.y
}

/// Positive when `b` points to the left of `a`.
#[inline(always)]
pub(crate) fn cross(a: Vector, b: Vector) -> f64 {
    a.x * b.y - a.y * b.x
}

#[inline(always)]
pub(crate) fn distance_squared(a: Point, b: Point) -> f64 {
    let offset = between(a, b);
    dot(offset, offset)
}

#[inline(always)]
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    distance_squared(a, b).sqrt()
}

/// `from + factor * direction`.
#[inline(always)]
pub(crate) fn advance(from: Point, direction: Vector, factor: f64) -> Point {
    Point::new(from.x + factor * direction.x, from.y + factor * direction.y)
}

/// The point of the segment from `a` to `b` that is nearest to `point`.
#[inline(always)]
pub(crate) fn nearest_on_segment(point: Point, a: Point, b: Point) -> Point {
    let side = between(a, b);
    let (along, length_squared) = (dot(between(a, point), side), dot(side, side));
    if along <= 0.0 {
        a
    } else if along >= length_squared {
        b
    } else {
        advance(a, side, along / length_squared)
    }
}

/// Positive when `c` is left of the line from `a` to `b`, zero on it. The sign is exact.
#[inline(always)]
pub(crate) fn orientation(a: Point, b: Point, c: Point) -> f64 {
    // The `robust` crate's own filter, without its branch on the sign.
    const ERROR: f64 = 3.330_669_062_177_372_2e-16;
    let (left, right) = ((a.x - c.x) * (b.y - c.y), (a.y - c.y) * (b.x - c.x));
    match (left - right).abs() >= ERROR * (left + right).abs() {
        true => left - right,
        false => exact_orientation(a, b, c),
    }
}

#[inline(never)]
fn exact_orientation(a: Point, b: Point, c: Point) -> f64 {
    let coord = |p: Point| robust::Coord { x: p.x, y: p.y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// The vector turned a quarter turn to the left.
#[inline(always)]
pub(crate) fn left_of(vector: Vector) -> Vector {
    Vector::new(-vector.y, vector.x)
}

#[inline(always)]
pub(crate) fn angle_of(vector: Vector) -> f64 {
    vector.y.atan2(vector.x)
}

/// The unit vector at this angle from the x axis.
#[inline(always)]
pub(crate) fn direction_at(angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    Vector::new(cos, sin)
}

/// The squared distance from `point` to the segment from `a` to `b`.
#[inline(always)]
pub(crate) fn side_distance_squared(point: Point, a: Point, b: Point) -> f64 {
    distance_squared(point, nearest_on_segment(point, a, b))
}

/// `vector * factor`.
#[inline(always)]
pub(crate) fn scaled(vector: Vector, factor: f64) -> Vector {
    Vector::new(vector.x * factor, vector.y * factor)
}

/// The part of the segment on which an affine function, given by its values at the two ends, is
/// not negative.
#[inline(always)]
pub(crate) fn clipped([a, b]: [Point; 2], [at_a, at_b]: [f64; 2]) -> Option<[Point; 2]> {
    let crossing = || advance(a, between(a, b), at_a / (at_a - at_b));
    match (at_a >= 0.0, at_b >= 0.0) {
        (true, true) => Some([a, b]),
        (true, false) => Some([a, crossing()]),
        (false, true) => Some([crossing(), b]),
        (false, false) => None,
    }
}

/// Whether `b` points to the left of `a` even if the end of either is moved sideways by `error`.
#[inline(always)]
pub(crate) fn is_clearly_left(a: Vector, b: Vector, error: f64) -> bool {
    cross(a, b) > error * (a.x.abs() + a.y.abs() + b.x.abs() + b.y.abs())
}

/// An angle of less than two turns either way, brought into one positive turn.
#[inline(always)]
pub(crate) fn within_turn(angle: f64) -> f64 {
    let angle = if angle < 0.0 {
        angle + TAU
    } else {
        angle - TAU
    };
    if angle < 0.0 { angle + TAU } else { angle }
}
