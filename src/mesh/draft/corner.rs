//! Finds the vertices that a path can bend round.

use crate::geometry::{between, distance, orientation};
use crate::mesh::{EdgeId, Kind, Mesh, NO_CORNER, VertexId};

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
    let direction = |edge: EdgeId| {
        let (offset, length) = (
            between(point, mesh.head(edge)),
            distance(point, mesh.head(edge)),
        );
        [(offset.x / length) as f32, (offset.y / length) as f32]
    };
    let mut from = first;
    for to in walls.chain([first]) {
        if mesh.borders_free(from)
            && (from == to || orientation(point, mesh.head(from), mesh.head(to)) < 0.0)
        {
            return Some([direction(from), direction(to)]);
        }
        from = to;
    }
    None
}
