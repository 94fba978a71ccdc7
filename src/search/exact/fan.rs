//! A bend among the triangles round its corner.

use super::bend::Bend;
use crate::mesh::{EdgeId, TriangleId};
use crate::search::arrival::touching;
use crate::search::rolling::{self, Passes};
use crate::search::space::ConfigSpace;

/// The spoke whose triangle faces the arrival, and a triangle that the disc overlaps there. `None`
/// if an obstacle is in between.
pub(in crate::search) fn arrival(space: &ConfigSpace, bend: &Bend) -> Option<(EdgeId, TriangleId)> {
    touching(space, bend.spoke, bend.normal())
}

/// As [`rolling::free_angles`], from the arrival.
pub(in crate::search) fn free_angles(space: &ConfigSpace, bend: &Bend) -> [f64; 2] {
    free_angles_within(space, bend, None)
}

pub(super) fn free_angles_within(
    space: &ConfigSpace,
    bend: &Bend,
    passes: Option<Passes>,
) -> [f64; 2] {
    rolling::free_angles(space, bend.spoke, bend.normal_angle(), passes)
}
