//! Turns the Delaunay triangulation of points into a mesh, with neighbours near each other in memory.

use spade::Triangulation;

use super::delaunay::{Delaunay, delaunay};
use super::sorting::Sorting;
use super::z_order::z_order;
use crate::geometry::{Point, distance};
use crate::mesh::draft::Fault;
use crate::mesh::{HalfEdge, Kind, Mesh, NO_CORNER, NONE, Vertex, VertexId, WALL, sides};

/// Triangulates points and the corners of a box round them. Also gives each point's vertex.
pub(crate) fn triangulate(
    points: &[Point],
    [low, high]: [Point; 2],
) -> Result<(Mesh, Vec<VertexId>), Fault> {
    let (mut sorted, mut vertex_of) = (
        Vec::with_capacity(points.len() + 4),
        vec![NONE; points.len()],
    );
    for index in z_order(points, [low, high]) {
        if sorted.last() != Some(&points[index]) {
            sorted.push(points[index]);
        }
        vertex_of[index] = sorted.len() as u32 - 1;
    }
    sorted.extend([
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ]);

    let delaunay = delaunay(&sorted).ok_or(Fault::Degenerate(low))?;
    Ok((mesh_of(delaunay, &sorted), vertex_of))
}

/// The last four points are the hull's.
fn mesh_of(delaunay: Delaunay, points: &[Point]) -> Mesh {
    let triangles = Vec::from_iter(delaunay.inner_faces().map(|face| {
        (face.adjacent_edges()).map(|edge| (edge.index() as u32, edge.from().data().vertex))
    }));
    let mut edge_of = vec![NONE; delaunay.num_directed_edges()];
    drop(delaunay);

    // Steiner points will follow.
    let room = points.len() + points.len() / 2;
    let mut mesh = Mesh {
        vertices: Vec::with_capacity(room),
        edges: Vec::with_capacity(6 * room),
        free: vec![false; triangles.len()],
        kinds: vec![Kind::Obstacle; points.len()],
        spokes: vec![NONE; points.len()],
        ..Mesh::default()
    };
    mesh.kinds[points.len() - 4..].fill(Kind::Hull);
    mesh.vertices.extend(points.iter().map(|&point| Vertex {
        point,
        corner: NO_CORNER,
    }));
    // The bulk load scatters neighbours, and every later pass would wait for memory.
    let lowest = triangles.iter().map(|[a, b, c]| a.1.min(b.1).min(c.1));
    let Sorting { places, order } = Sorting::by(lowest.collect(), points.len() as u32);
    for (halves, place) in triangles.iter().zip(places) {
        for ((half, _), edge) in halves.iter().zip(sides(place)) {
            edge_of[*half as usize] = edge;
        }
    }
    for triangle in order {
        let [a, b, c] = triangles[triangle as usize];
        for ((half, origin), (_, end)) in [(a, b), (b, c), (c, a)] {
            // Spade numbers the two halves of a side in a row.
            let twin = edge_of[half as usize ^ 1];
            let width = match twin {
                NONE => WALL,
                _ => distance(points[origin as usize], points[end as usize]),
            };
            mesh.spokes[origin as usize] = mesh.edges.len() as u32;
            mesh.edges.push(HalfEdge {
                origin,
                twin,
                width,
            });
        }
    }
    mesh
}
