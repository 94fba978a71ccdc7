//! Straight lines between circles.

use super::{Point, Vector, advance, between, cross, distance_squared, dot, left_of};

/// A circle that a path bends round. A plain point has an offset of 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pivot {
    pub(crate) centre: Point,
    /// How far to the path's left the centre lies: the radius, negated for a right turn.
    pub(crate) offset: f64,
}

impl Pivot {
    pub(crate) fn point(centre: Point) -> Self {
        Self {
            centre,
            offset: 0.0,
        }
    }

    /// Whether the circles are on different sides of the path, and too near for it to pass between.
    #[inline(always)]
    pub(crate) fn squeezes(&self, other: &Self) -> bool {
        (self.offset * other.offset < 0.0)
            & (distance_squared(self.centre, other.centre) < (self.offset - other.offset).powi(2))
    }

    /// Where a path with this unit heading touches the circle.
    #[inline(always)]
    pub(crate) fn touched_at(&self, heading: Vector) -> Point {
        advance(self.centre, left_of(heading), -self.offset)
    }
}

/// A directed segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tangent {
    pub(crate) from: Point,
    /// A unit vector, also when the length is 0.
    pub(crate) heading: Vector,
    pub(crate) length: f64,
}

impl Tangent {
    /// The line that leaves one circle and arrives on the other. Circles that overlap too far to
    /// have one are taken to touch, so the caller checks that they do so only by rounding.
    #[inline(always)]
    pub(crate) fn between(from: Pivot, to: Pivot) -> Self {
        let (span, shift) = (between(from.centre, to.centre), to.offset - from.offset);
        let (direction, length) = tangent_direction(span, shift);
        let span_squared = dot(span, span);
        let norm = if length > 0.0 {
            span_squared
        } else {
            span_squared.sqrt() * shift.abs()
        };
        let heading = if norm > 0.0 {
            super::scaled(direction, 1.0 / norm)
        } else {
            Vector::x()
        };
        Self {
            from: from.touched_at(heading),
            heading,
            length,
        }
    }

    pub(crate) fn joining(from: Point, to: Point) -> Self {
        Self::between(Pivot::point(from), Pivot::point(to))
    }

    /// The point as `x` along the line and `y` to its left.
    #[inline(always)]
    pub(crate) fn coordinates(&self, point: Point) -> Point {
        let offset = between(self.from, point);
        Point::new(dot(self.heading, offset), cross(self.heading, offset))
    }
}

/// The direction (not of unit length) and length of the tangent between centres `span` apart, the
/// second of which lies `shift` farther to the left of it than the first.
#[inline(always)]
pub(crate) fn tangent_direction(span: Vector, shift: f64) -> (Vector, f64) {
    let length = (dot(span, span) - shift * shift).max(0.0).sqrt();
    let direction = Vector::new(
        length * span.x + shift * span.y,
        length * span.y - shift * span.x,
    );
    (direction, length)
}
