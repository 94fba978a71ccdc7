//! What a guide tells of the rest of the way.

use crate::geometry::{Point, advance, between, distance};
use crate::mesh::EdgeId;

/// Holds for the vehicle's hub.
#[derive(Clone, Copy, Debug)]
pub(super) struct Advice {
    /// The cost of the rest of the way.
    pub(super) rest: f64,
    /// A point some way along it.
    pub(super) aim: Point,
    /// What a metre costs here.
    pub(super) weight: f64,
    /// The other tree's root, if the way there is straight.
    pub(super) sees_root: Option<u32>,
    /// The next side on the way that leaves the vehicle little room, as a half-edge on this side.
    pub(super) gate: Option<EdgeId>,
    /// Where the guide looks first for a point nearby.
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
