//! The circle round a corner, with the sense in which a path turns on it.

use crate::geometry::tangent::Pivot;
use crate::mesh::VertexId;
use crate::search::space::ConfigSpace;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::search) struct Circle(u32);

impl Circle {
    /// `offset` is positive for a left turn.
    #[inline(always)]
    pub(in crate::search) fn new(corner: VertexId, offset: f64) -> Self {
        Self(2 * corner + u32::from(offset < 0.0))
    }

    #[inline(always)]
    pub(in crate::search) fn corner(self) -> VertexId {
        self.0 / 2
    }

    /// 1 for a left turn, -1 for a right turn.
    #[inline(always)]
    pub(in crate::search) fn sense(self) -> f64 {
        1.0 - 2.0 * f64::from(self.0 % 2)
    }

    #[inline(always)]
    pub(super) fn pivot(self, space: &ConfigSpace) -> Pivot {
        Pivot {
            centre: space.mesh.point(self.corner()),
            offset: self.sense() * space.radius,
        }
    }
}
