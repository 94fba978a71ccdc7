//! The heuristic's estimate of the remaining path.

use crate::geometry::{Point, advance, between, distance};
use crate::mesh::EdgeId;

/// Measured at the centre of the vehicle's inscribed disc.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// The cost of the rest of the way.
    pub(super) rest: f64,
    /// A point some way along it.
    pub(super) aim: Point,
    /// What a metre costs here.
    pub(super) weight: f64,
    /// The other tree's root, if the way there is straight.
    pub(super) sees_root: Option<u32>,
    /// The next side on the way that leaves the vehicle little room, as a half-edge on this side.
    pub(super) bottleneck: Option<EdgeId>,
    /// Where the heuristic looks first for a point nearby.
    pub(super) mark: u32,
}

/// The point that lies this far along a polyline from `point` on, or its end.
#[inline(always)]
pub(super) fn aim_along(
    mut point: Point,
    onwards: impl Iterator<Item = Point>,
    mut length: f64,
) -> Point {
    for next in onwards {
        let step = distance(point, next);
        if step > length {
            return advance(point, between(point, next), length / step);
        }
        (point, length) = (next, length - step);
    }
    point
}
