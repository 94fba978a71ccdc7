//! Where in the mesh a disc is that touches a corner.

use super::channel::Channel;
use super::space::ConfigSpace;
use crate::geometry::tangent::Pivot;
use crate::geometry::{TOUCHING, Vector, advance, between, cross, left_of, orientation, scaled};
use crate::mesh::{EdgeId, Mesh, TriangleId, previous};

/// The unit vector from the pivot's centre to where a path with this unit heading touches it.
#[inline(always)]
pub(super) fn normal_at(pivot: Pivot, heading: Vector) -> Vector {
    scaled(left_of(heading), -1f64.copysign(pivot.offset))
}

/// The half-edge that begins where `spoke` does and whose triangle holds the direction `normal`,
/// if that triangle is free.
#[inline]
pub(super) fn facing(mesh: &Mesh, spoke: EdgeId, normal: Vector) -> Option<EdgeId> {
    let corner = mesh.tail(spoke);
    let side_of = |point| cross(between(corner, point), normal);
    mesh.spokes_from(spoke)
        .find(|&spoke| {
            side_of(mesh.head(spoke)) >= 0.0 && side_of(mesh.tail(previous(spoke))) < 0.0
        })
        .filter(|&spoke| mesh.borders_free(spoke))
}

/// For a disc that touches the tail of `spoke` from the unit direction `normal`: the spoke that
/// faces it, and a triangle that it overlaps. `None` if an obstacle is in between.
#[inline]
pub(super) fn touching(
    space: &ConfigSpace,
    spoke: EdgeId,
    normal: Vector,
) -> Option<(EdgeId, TriangleId)> {
    let (mesh, corner) = (space.mesh, space.mesh.tail(spoke));
    let spoke = facing(mesh, spoke, normal)?;
    let within_disc = advance(corner, normal, 8.0 * space.slack);
    if orientation(mesh.head(spoke), mesh.tail(previous(spoke)), within_disc) > 0.0 {
        return Some((spoke, spoke / 3));
    }
    // The triangle is so thin that it ends before the disc begins.
    let mut channel = Channel::new(corner, spoke / 3);
    let is_open = channel.extend(mesh, advance(corner, normal, space.radius))
        && (channel.crossed.iter()).all(|&side| mesh.edge(side).width > TOUCHING);
    is_open.then(|| (spoke, channel.last_triangle()))
}

/// Whether only open sides lie between the tail of `spoke` and the centre of a disc that touches it
/// from the unit direction `normal`, which the spoke's triangle faces.
pub(super) fn is_beside(space: &ConfigSpace, spoke: EdgeId, normal: Vector) -> bool {
    let corner = space.mesh.tail(spoke);
    let mut channel = Channel::new(corner, spoke / 3);
    channel.extend(space.mesh, advance(corner, normal, space.radius))
        && channel.crossed.iter().all(|&side| space.is_open(side))
}
