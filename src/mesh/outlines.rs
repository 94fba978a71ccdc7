//! Follows the outlines in a mesh.
//!
//! Steiner points cut a side of an outline into walls. The first of those names the side.

use super::half_edge::{EdgeId, Kind, next, previous};
use super::triangulation::Mesh;

/// The next wall along the outline, in the direction that `step` goes round a triangle.
fn adjoining_wall(mesh: &Mesh, wall: EdgeId, step: fn(EdgeId) -> EdgeId) -> EdgeId {
    let mut edge = step(wall);
    while !mesh.is_wall(edge) {
        edge = step(mesh.twin(edge));
    }
    edge
}

pub(crate) fn begins_side(mesh: &Mesh, wall: EdgeId) -> bool {
    mesh.kind(mesh.edge(wall).origin) != Kind::Steiner
}

pub(crate) fn side_of(mesh: &Mesh, mut wall: EdgeId) -> EdgeId {
    while !begins_side(mesh, wall) {
        wall = adjoining_wall(mesh, wall, previous);
    }
    wall
}

pub(crate) fn pieces(mesh: &Mesh, side: EdgeId) -> impl Iterator<Item = EdgeId> {
    std::iter::successors(Some(side), |&wall| {
        Some(adjoining_wall(mesh, wall, next)).filter(|&wall| !begins_side(mesh, wall))
    })
}

pub(crate) fn following_side(mesh: &Mesh, side: EdgeId) -> EdgeId {
    adjoining_wall(mesh, pieces(mesh, side).last().unwrap_or(side), next)
}

pub(crate) fn preceding_side(mesh: &Mesh, side: EdgeId) -> EdgeId {
    side_of(mesh, adjoining_wall(mesh, side, previous))
}
