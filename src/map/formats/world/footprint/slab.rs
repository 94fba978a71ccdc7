//! The space between two heights.

use nalgebra::Point3;

use crate::geometry::{Point, TOUCHING};

#[derive(Clone, Copy)]
pub(crate) struct Slab {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Slab {
    /// What only touches one of the heights, as a floor does, is not between them.
    pub(crate) fn new([low, high]: [f64; 2]) -> Self {
        let inset = TOUCHING.min((high - low) / 2.0);
        Self {
            low: low + inset,
            high: (high - inset).max(low + inset),
        }
    }

    /// Adds the corners of the part of a line that is in the slab, seen from above. Those of a
    /// convex polygon's sides, in turn, are the corners of its part.
    pub(super) fn add_part(&self, from: Point3<f64>, to: Point3<f64>, corners: &mut Vec<Point>) {
        if from.z.max(to.z) < self.low || from.z.min(to.z) > self.high {
            return;
        }
        for end in [from, to] {
            let height = end.z.clamp(self.low, self.high);
            let corner = if height == end.z {
                end.xy()
            } else {
                crossing(from, to, height)
            };
            if corners.last() != Some(&corner) {
                corners.push(corner);
            }
        }
    }
}

/// Where a line that is not level has this height. Either order of its ends gives the same bits.
pub(super) fn crossing(a: Point3<f64>, b: Point3<f64>, height: f64) -> Point {
    let (lower, upper) = if a.z < b.z { (a, b) } else { (b, a) };
    let share = (height - lower.z) / (upper.z - lower.z);
    Point::new(
        lower.x + share * (upper.x - lower.x),
        lower.y + share * (upper.y - lower.y),
    )
}
