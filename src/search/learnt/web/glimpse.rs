//! The part of a triangle that the disc may reach on a tangent from one circle.

use crate::geometry::tangent::{Pivot, tangent_direction};
use crate::geometry::{Point, Vector, between, cross, dot, scaled};
use crate::search::sight::cone::{Cone, LEFT, RIGHT};

/// The length that stands for 1 in a packed direction.
const UNIT: f64 = i16::MAX as f64;
/// More than packing moves a direction, in those units.
const TOLERANCE: f64 = 2.0;

/// It may hold more than can be reached, so whatever it holds is still measured.
#[derive(Clone, Copy, Debug)]
pub(super) struct Glimpse {
    /// The directions that bound it on the left and on the right.
    limits: [[i16; 2]; 2],
    /// Whether a limit is for the tangent's heading, and not for the ray from the corner.
    is_heading: [bool; 2],
}

impl Glimpse {
    /// Holds nothing. It only ties the circle to the triangle.
    pub(super) const NOTHING: Self = Self {
        limits: [[0; 2]; 2],
        is_heading: [false; 2],
    };

    /// Of the points in a cone whose tangents are at least as long as the root of `squared`. `None`
    /// if it leaves no heading.
    pub(super) fn through(cone: &Cone, squared: f64) -> Option<Self> {
        let is_heading = cone.blockers.map(|blocker| {
            dot(blocker.vertex, blocker.vertex) <= squared.max(0.0)
                && cone.rays.iter().all(|&ray| dot(ray, blocker.heading) > 0.0)
        });
        let limits = [LEFT, RIGHT].map(|hand| {
            let limit = match is_heading[hand] {
                true => cone.blockers[hand].heading,
                false => cone.rays[hand],
            };
            let packed = scaled(limit, UNIT / dot(limit, limit).sqrt());
            [packed.x as i16, packed.y as i16]
        });
        (!(cone.is_pinched && is_heading == [true; 2])).then_some(Self { limits, is_heading })
    }

    #[inline(always)]
    pub(super) fn is_nothing(&self) -> bool {
        self.limits == Self::NOTHING.limits
    }

    #[inline(always)]
    pub(super) fn holds(&self, pivot: Pivot, point: Point) -> bool {
        let ray = between(pivot.centre, point);
        let directions = [ray, tangent_direction(ray, -pivot.offset).0];
        let is_within = |hand: usize, outwards: f64| {
            let ([x, y], seen) = (
                self.limits[hand],
                directions[usize::from(self.is_heading[hand])],
            );
            outwards * cross(Vector::new(x.into(), y.into()), seen)
                <= TOLERANCE * (seen.x.abs() + seen.y.abs())
        };
        is_within(LEFT, 1.0) & is_within(RIGHT, -1.0) & !self.is_nothing()
    }
}
