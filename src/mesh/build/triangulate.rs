//! The Delaunay triangulation of points, with neighbours near each other in memory.

use super::rounds::insert_in_rounds;
use super::z_order::z_order;
use crate::geometry::{Point, distance};
use crate::mesh::draft::Fault;
use crate::mesh::{HalfEdge, Kind, Mesh, NO_CORNER, NONE, Vertex, VertexId, WALL};

/// Triangulates points and the corners of a box round them. Also gives each point's vertex.
pub(crate) fn triangulate(
    points: &[Point],
    [low, high]: [Point; 2],
) -> Result<(Mesh, Vec<VertexId>), Fault> {
    let mut mesh = Mesh::default();
    let vertex = |point| Vertex {
        point,
        corner: NO_CORNER,
    };
    // Steiner points will follow.
    let room = points.len() + points.len() / 2 + 4;
    mesh.vertices.reserve(room);
    mesh.edges.reserve(6 * room);

    let mut vertex_of = vec![NONE; points.len()];
    for index in z_order(points, [low, high]) {
        if mesh
            .vertices
            .last()
            .is_none_or(|last| last.point != points[index])
        {
            mesh.vertices.push(vertex(points[index]));
        }
        vertex_of[index] = mesh.vertices.len() as u32 - 1;
    }
    let count = mesh.vertices.len() as u32;
    let corners = [
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ];
    mesh.vertices.extend(corners.map(vertex));
    mesh.kinds = vec![Kind::Obstacle; count as usize];
    mesh.kinds.extend([Kind::Hull; 4]);

    let halves = [(0, NONE), (1, NONE), (2, 5), (2, NONE), (3, NONE), (0, 2)];
    mesh.edges.extend(halves.map(|(corner, twin)| HalfEdge {
        origin: count + corner,
        twin,
        width: WALL,
    }));
    insert_in_rounds(&mut mesh, count)?;

    mesh.free = vec![false; mesh.edges.len() / 3];
    mesh.spokes = vec![NONE; mesh.vertices.len()];
    for triangle in 0..mesh.free.len() {
        let corners = mesh.corners(triangle as u32);
        for (side, half) in mesh.edges[3 * triangle..][..3].iter_mut().enumerate() {
            mesh.spokes[half.origin as usize] = (3 * triangle + side) as u32;
            if half.twin != NONE {
                half.width = distance(corners[side], corners[(side + 1) % 3]);
            }
        }
    }
    Ok((mesh, vertex_of))
}
