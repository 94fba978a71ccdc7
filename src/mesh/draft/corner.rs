//! Finds the vertices that a path can bend round.

use crate::geometry::{Point, between, distance, orientation};
use crate::mesh::{Kind, Mesh, NO_CORNER, VertexId};

pub(crate) fn update_corner(mesh: &mut Mesh, vertex: VertexId) {
    mesh.vertices[vertex as usize].corner = corner(mesh, vertex).unwrap_or(NO_CORNER);
}

/// Free space runs anticlockwise from the first direction to the second.
pub(crate) fn corner(mesh: &Mesh, vertex: VertexId) -> Option<[[f32; 2]; 2]> {
    if mesh.kind(vertex) != Kind::Obstacle {
        return None;
    }
    let point = mesh.point(vertex);
    let mut walls = mesh.fan(vertex).filter(|&edge| mesh.is_wall(edge));
    let Some(first) = walls.next() else {
        let is_free = mesh.borders_free(mesh.spokes[vertex as usize]);
        return is_free.then_some([[0.0; 2]; 2]);
    };
    let mut from = first;
    for to in walls.chain([first]) {
        if mesh.borders_free(from)
            && (from == to || orientation(point, mesh.head(from), mesh.head(to)) < 0.0)
        {
            return Some(corner_towards(point, [mesh.head(from), mesh.head(to)]));
        }
        from = to;
    }
    None
}

/// The corner whose walls lead from a point to these ends.
#[inline]
pub(crate) fn corner_towards(point: Point, ends: [Point; 2]) -> [[f32; 2]; 2] {
    ends.map(|end| {
        let (offset, length) = (between(point, end), distance(point, end));
        [(offset.x / length) as f32, (offset.y / length) as f32]
    })
}
