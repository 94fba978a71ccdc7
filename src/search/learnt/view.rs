//! What is kept of one corner.

use crate::geometry::Point;
use crate::mesh::{EdgeId, VertexId};

/// One of the two ways round a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::search) struct Circle(pub(super) u32);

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
}

/// The tangent to another circle, for all radii at once.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Link {
    pub(in crate::search) centre: Point,
    pub(in crate::search) circle: Circle,
    /// Leaves the far corner, on the side from which the disc touches it.
    pub(in crate::search) spoke: EdgeId,
    /// The tangent is blocked at any radius outside these two.
    pub(in crate::search) least: f32,
    pub(in crate::search) most: f32,
    /// The radius at which it was measured and found free, or 0. A smaller disc sweeps only a part
    /// of that area, but for its two end positions if the path changes its sense of turning.
    pub(in crate::search) measured: f32,
}

/// The radii that a view serves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Band {
    pub(super) floor: f64,
    pub(super) ceiling: f64,
}

impl Band {
    /// What is learnt before anything is asked: the clearances of most indoor robots.
    pub(super) const USUAL: Self = Self {
        floor: 0.09,
        ceiling: 0.6,
    };

    /// The lower the floor, the more cracks a view looks through, and the more it costs.
    pub(super) fn around(radius: f64) -> Self {
        let halvings = (radius / Self::USUAL.floor).log2().floor();
        Self {
            floor: if halvings < -2.0 {
                0.0
            } else {
                (Self::USUAL.floor * halvings.exp2()).min(radius)
            },
            ceiling: if radius <= Self::USUAL.ceiling {
                Self::USUAL.ceiling
            } else {
                2.0 * radius
            },
        }
    }

    pub(super) fn with(self, other: Self) -> Self {
        Self {
            floor: self.floor.min(other.floor),
            ceiling: self.ceiling.max(other.ceiling),
        }
    }

    #[inline(always)]
    pub(super) fn holds(self, radius: f64) -> bool {
        (self.floor..=self.ceiling).contains(&radius)
    }
}

#[derive(Debug)]
pub(super) struct View {
    pub(super) band: Band,
    /// Every tangent that is free at a radius of the band, by falling `most`. `None` where the
    /// corner sees too much for a list to be of use.
    pub(super) links: Option<Box<[Link]>>,
}
