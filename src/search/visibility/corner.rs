//! The tangents to a corner that a cone has met.

use super::cone::{Cone, WALL_TOLERANCE};
use crate::geometry::tangent::{Pivot, Tangent, tangent_direction};
use crate::geometry::{Vector, between, cross, distance_squared};
use crate::mesh::VertexId;
use crate::search::space::ConfigSpace;

/// Shows `take` both ways round the vertex, if it is a corner, but for those that its own walls or
/// the cone's blockers rule out.
#[inline(always)]
pub(in crate::search) fn tangents_to(
    space: &ConfigSpace,
    from: Pivot,
    cone: &Cone,
    corner: VertexId,
    mut take: impl FnMut(Pivot, &Tangent),
) {
    if !space.mesh.is_corner(corner) {
        return;
    }
    let vertex = space.mesh.vertex(corner);
    let span = between(from.centre, vertex.point);
    let least = -WALL_TOLERANCE * distance_squared(from.centre, vertex.point);
    let [a, b] = vertex.corner;
    let walls = [
        Vector::new(a[0].into(), a[1].into()),
        Vector::new(b[0].into(), b[1].into()),
    ];
    let are_walls_behind = |sense: f64| {
        let (direction, _) = tangent_direction(span, sense * space.radius - from.offset);
        (sense * cross(direction, walls[0]) > least) & (sense * cross(direction, walls[1]) > least)
    };
    // Both are tested before either is taken, since each branch is hard to predict.
    let mut senses = u8::from(are_walls_behind(1.0)) | u8::from(are_walls_behind(-1.0)) << 1;
    while senses != 0 {
        let pivot = Pivot {
            centre: vertex.point,
            offset: space.radius * [-1.0, 1.0][usize::from(senses & 1)],
        };
        senses &= senses - 1;
        if from.squeezes(&pivot) {
            continue;
        }
        let tangent = Tangent::between(from, pivot);
        if !cone.blocks(space, &from, &tangent) {
            take(pivot, &tangent);
        }
    }
}
