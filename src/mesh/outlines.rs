//! Follows the outlines in a mesh.
//!
//! Steiner points cut a side of an outline into walls. The first of those names the side.

use super::half_edge::{EdgeId, Kind, next, previous};
use super::triangulation::Mesh;

/// The next wall along the outline, in the direction that `step` goes round a triangle.
fn adjoining_wall(mesh: &Mesh, wall: EdgeId, step: impl Fn(EdgeId) -> EdgeId) -> EdgeId {
    let mut edge = step(wall);
    while !mesh.is_wall(edge) {
        edge = step(mesh.twin(edge));
    }
    edge
}

fn begins_side(mesh: &Mesh, wall: EdgeId) -> bool {
    mesh.kind(mesh.edge(wall).origin) != Kind::Steiner
}

pub(crate) fn side_of(mesh: &Mesh, mut wall: EdgeId) -> EdgeId {
    while !begins_side(mesh, wall) {
        wall = adjoining_wall(mesh, wall, previous);
    }
    wall
}

/// Visits the walls of a side, and returns the side that follows it.
#[inline]
pub(crate) fn follow_side(mesh: &Mesh, side: EdgeId, mut visit: impl FnMut(EdgeId)) -> EdgeId {
    let mut wall = side;
    loop {
        visit(wall);
        wall = adjoining_wall(mesh, wall, next);
        if begins_side(mesh, wall) {
            return wall;
        }
    }
}
