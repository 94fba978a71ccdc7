//! Places a node among the triangles round its corner.

use super::node::SearchNode;
use crate::mesh::{EdgeId, TriangleId};
use crate::search::arrival::touching;
use crate::search::rolling::{self, Passes};
use crate::search::space::ConfigSpace;

/// The spoke whose triangle faces the arrival, and a triangle that the disc overlaps there. `None`
/// if an obstacle is in between.
pub(in crate::search) fn arrival(
    space: &ConfigSpace,
    node: &SearchNode,
) -> Option<(EdgeId, TriangleId)> {
    touching(space, node.spoke, node.normal())
}

/// As [`rolling::free_angles`], from the arrival.
pub(in crate::search) fn free_angles(space: &ConfigSpace, node: &SearchNode) -> [f64; 2] {
    free_angles_within(space, node, None)
}

pub(super) fn free_angles_within(
    space: &ConfigSpace,
    node: &SearchNode,
    passes: Option<Passes>,
) -> [f64; 2] {
    rolling::free_angles(space, node.spoke, node.normal_angle(), passes)
}
