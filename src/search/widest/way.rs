//! What limits the path between two triangles.

use std::cmp::Reverse;

use crate::mesh::{EdgeId, Mesh, NONE};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Widest {
    /// No side need be crossed, or none that is narrower than was asked about.
    Unlimited,
    /// The narrowest side on the widest path.
    Through(EdgeId),
    NoWay,
}

impl Widest {
    pub(crate) fn width(self, mesh: &Mesh) -> f64 {
        match self {
            Self::Unlimited => f64::INFINITY,
            Self::Through(side) => mesh.edge(side).width,
            Self::NoWay => 0.0,
        }
    }
}

/// An open side, ordered by its width. Ties are broken, so that every method names the same side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Gap(u64, Reverse<EdgeId>);

impl Gap {
    #[inline(always)]
    pub(super) fn of(mesh: &Mesh, side: EdgeId) -> Self {
        let edge = mesh.edge(side);
        Self(edge.width.to_bits(), Reverse(side.min(edge.twin)))
    }

    /// Above all that are narrower, and below all others.
    pub(super) fn just_under(width: f64) -> Self {
        Self(width.to_bits(), Reverse(NONE))
    }

    /// [`NONE`] for one that is no side.
    pub(super) fn side(self) -> EdgeId {
        self.1.0
    }
}
