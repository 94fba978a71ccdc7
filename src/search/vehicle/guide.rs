//! What a tree is told of the rest of its way.

use crate::geometry::Point;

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
    /// Where the guide looks first for a point nearby.
    pub(super) mark: u32,
}
