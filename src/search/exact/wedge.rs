//! The directions in which a bend looks.

use crate::geometry::{Point, Vector, between, clipped, cross, dot, left_of, scaled};

/// Metres by which it is widened. Far more than any rounding.
const MARGIN: f64 = 1e-4;

/// The unit vectors on its left and right, at most half a turn apart, or `None` for all round.
#[derive(Clone, Copy)]
pub(super) struct Wedge(Option<[Vector; 2]>);

impl Wedge {
    pub(super) const ALL: Self = Self(None);

    pub(super) fn between(rays: [Vector; 2]) -> Self {
        let have_length = rays.iter().all(|ray| dot(*ray, *ray) > 0.0);
        Self(have_length.then(|| rays.map(|ray| scaled(ray, 1.0 / dot(ray, ray).sqrt()))))
    }

    /// All that is within `reach` of the `centre`.
    pub(super) fn round(apex: Point, centre: Point, reach: f64) -> Self {
        let middle = between(apex, centre);
        let squared = dot(middle, middle) - reach * reach;
        if squared <= 0.0 {
            return Self::ALL;
        }
        let (ahead, aside) = (
            scaled(middle, squared.sqrt()),
            scaled(left_of(middle), reach),
        );
        Self::between([ahead + aside, ahead - aside])
    }

    /// The part of a side that it holds.
    #[inline(always)]
    pub(super) fn clip(&self, apex: Point, side: [Point; 2]) -> Option<[Point; 2]> {
        let Some([left, right]) = self.0 else {
            return Some(side);
        };
        [left, -right].into_iter().try_fold(side, |ends, limit| {
            clipped(
                ends,
                ends.map(|end| MARGIN - cross(limit, between(apex, end))),
            )
        })
    }
}
