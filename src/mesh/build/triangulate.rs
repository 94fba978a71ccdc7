//! The Delaunay triangulation of points, with neighbours near each other in memory.

use super::delaunay::Half;
use super::rounds::insert_in_rounds;
use super::sorting::Sorting;
use super::z_order::z_order;
use crate::geometry::{Point, distance};
use crate::mesh::draft::Fault;
use crate::mesh::{HalfEdge, Kind, Mesh, NO_CORNER, NONE, Vertex, VertexId, WALL};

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
    let count = sorted.len() as u32;
    sorted.extend([
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ]);

    let mut halves = Vec::with_capacity(8 * sorted.len());
    for triangle in [
        [(2, NONE), (0, NONE), (1, 6)],
        [(0, NONE), (2, NONE), (3, 2)],
    ] {
        halves.extend(triangle.map(|(corner, twin)| Half::new(count + corner, twin)));
        halves.push(Half::UNUSED);
    }
    insert_in_rounds(&mut halves, &sorted, count)?;
    Ok((mesh_of(&halves, &sorted), vertex_of))
}

/// The last four points are the hull's.
fn mesh_of(halves: &[Half], points: &[Point]) -> Mesh {
    // Steiner points will follow.
    let room = points.len() + points.len() / 2;
    let mut mesh = Mesh {
        vertices: Vec::with_capacity(room),
        edges: Vec::with_capacity(6 * room),
        free: vec![false; halves.len() / 4],
        kinds: vec![Kind::Obstacle; points.len()],
        spokes: vec![NONE; points.len()],
        ..Mesh::default()
    };
    mesh.kinds[points.len() - 4..].fill(Kind::Hull);
    mesh.vertices.extend(points.iter().map(|&point| Vertex {
        point,
        corner: NO_CORNER,
    }));
    // Insertion scatters neighbours, and every later pass would wait for memory.
    let triangles = halves.as_chunks::<4>().0;
    let lowest = triangles
        .iter()
        .map(|[a, b, c, _]| a.apex.min(b.apex).min(c.apex));
    let Sorting { places, order } = Sorting::by(lowest.collect(), points.len() as u32);
    for (&triangle, first) in order.iter().zip((0..).step_by(3)) {
        let [a, b, c, _] = &triangles[triangle as usize];
        let mut half_edge = |edge, Half { twin, .. }, origin: VertexId, end: VertexId| {
            mesh.spokes[origin as usize] = edge;
            let (twin, width) = match twin {
                NONE => (NONE, WALL),
                _ => (
                    3 * places[twin as usize / 4] + twin % 4,
                    distance(points[origin as usize], points[end as usize]),
                ),
            };
            HalfEdge {
                origin,
                twin,
                width,
            }
        };
        mesh.edges.extend([
            half_edge(first, *a, b.apex, c.apex),
            half_edge(first + 1, *b, c.apex, a.apex),
            half_edge(first + 2, *c, a.apex, b.apex),
        ]);
    }
    mesh
}
