//! Exact distances between the points of a moving body and sides that stand still.

use super::arc::Arc;
use super::tangent::Tangent;
use super::{Point, Vector, advance, distance, left_of, side_distance_squared};

/// An arc that leaves its chord by less than this is measured as a line that thick, since its
/// centre is too far away to compute with.
const FLAT: f64 = 1e-6;

/// A steady rigid movement by a small angle: a rotation round a fixed centre, or a translation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Movement {
    /// Where the origin ends.
    shift: Vector,
    sin: f64,
    cos: f64,
    /// How far an arc leaves its chord, for each metre of that.
    bulge: f64,
}

impl Movement {
    /// `turn` is well under half a turn.
    #[inline]
    pub(crate) fn new(shift: Vector, turn: f64) -> Self {
        let (sin, cos) = if turn == 0.0 {
            (0.0, 1.0)
        } else {
            turn.sin_cos()
        };
        let quarter = turn.abs() / 4.0;
        Self {
            shift,
            sin,
            cos,
            // Half the tangent of a quarter of the turn, or a little more.
            bulge: quarter * (1.0 + quarter * quarter) / 2.0,
        }
    }

    /// The movement of the world, as the body sees it.
    #[inline]
    pub(crate) fn inverse(&self) -> Self {
        let (sin, cos, shift) = (-self.sin, self.cos, self.shift);
        Self {
            shift: Vector::new(
                sin * shift.y - cos * shift.x,
                -sin * shift.x - cos * shift.y,
            ),
            sin,
            ..*self
        }
    }

    #[inline(always)]
    pub(crate) fn trace(&self, from: Point) -> Trace {
        let to = Point::new(
            self.cos * from.x - self.sin * from.y + self.shift.x,
            self.sin * from.x + self.cos * from.y + self.shift.y,
        );
        Trace {
            from,
            to,
            bulge: self.bulge * distance(from, to),
        }
    }

    /// The least distance between the trace and the side, or `bound` if that is less.
    #[inline(always)]
    pub(crate) fn gap(&self, trace: &Trace, side: &Tangent, bound: f64) -> f64 {
        let (a, b) = (side.coordinates(trace.from), side.coordinates(trace.to));
        let far = bound + trace.bulge;
        let is_far = ((a.y > far) & (b.y > far))
            | ((a.y < -far) & (b.y < -far))
            | ((a.x < -far) & (b.x < -far))
            | ((a.x > side.length + far) & (b.x > side.length + far));
        if is_far {
            return bound;
        }
        let least = gap_to_axis([a, b], side.length) - trace.bulge;
        if least >= bound || trace.bulge < FLAT {
            return least.clamp(0.0, bound);
        }
        let end = advance(side.from, side.heading, side.length);
        self.arc(trace).distance_to_side(side.from, end).min(bound)
    }

    fn arc(&self, trace: &Trace) -> Arc {
        let middle = advance(Point::origin(), self.shift, 0.5);
        let centre = advance(
            middle,
            left_of(self.shift),
            (1.0 + self.cos) / self.sin / 2.0,
        );
        match self.sin > 0.0 {
            true => Arc::through(centre, [trace.from, trace.to]),
            false => Arc::through(centre, [trace.to, trace.from]),
        }
    }
}

/// The way of one point under a [`Movement`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trace {
    pub(crate) from: Point,
    pub(crate) to: Point,
    /// It leaves the chord by no more than this.
    pub(crate) bulge: f64,
}

/// The distance between a segment and the x axis from 0 to `length`.
#[inline]
fn gap_to_axis([a, b]: [Point; 2], length: f64) -> f64 {
    let crossing = a.x + (b.x - a.x) * a.y / (a.y - b.y);
    if (a.y < 0.0) != (b.y < 0.0) && (0.0..=length).contains(&crossing) {
        return 0.0;
    }
    let from_axis = |p: Point| p.y * p.y + (p.x - length).max(-p.x).max(0.0).powi(2);
    let from_segment = |x| side_distance_squared(Point::new(x, 0.0), a, b);
    let ends = from_segment(0.0).min(from_segment(length));
    from_axis(a).min(from_axis(b)).min(ends).sqrt()
}
