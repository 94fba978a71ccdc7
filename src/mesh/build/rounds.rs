//! The order in which points go into the triangulation, and how two cores share them.

use super::cores::{LEAST_SHARED, both};
use super::delaunay::Inserter;
use crate::mesh::draft::Fault;
use crate::mesh::{EdgeId, Mesh, NONE, VertexId};

/// Each round makes the points two to this power times as many.
const GROWTH: u32 = 3;

/// Inserts the first `count` vertices, which are numbered along a curve. Rounds that each thin out
/// the next keep cavities small however the points lie, and the curve keeps the walks short.
pub(super) fn insert_in_rounds(mesh: &mut Mesh, count: VertexId) -> Result<(), Fault> {
    let mut rounds: [Vec<VertexId>; (u64::BITS / GROWTH) as usize + 1] = Default::default();
    for vertex in 0..count {
        let scattered = u64::from(vertex).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        rounds[(scattered.leading_zeros() / GROWTH) as usize].push(vertex);
    }
    let [last, earlier @ ..] = &mut rounds;
    for round in earlier.iter().rev() {
        Inserter::insert_all(mesh, round, 0..NONE)?;
    }
    if count as usize >= LEAST_SHARED {
        *last = insert_in_halves(mesh, last, count)?;
    }
    Inserter::insert_all(mesh, last, 0..NONE).map(drop)
}

/// Each half of the curve goes into its own copy of the mesh, and changes only triangles that have
/// no other vertices. So the two never meet. Returns the vertices that neither could insert.
fn insert_in_halves(
    mesh: &mut Mesh,
    round: &[VertexId],
    count: VertexId,
) -> Result<Vec<VertexId>, Fault> {
    let (middle, shared) = (count / 2, mesh.edges.len() as EdgeId);
    let (lower, upper) = round.split_at(round.partition_point(|&vertex| vertex < middle));
    let mut copy = Mesh {
        vertices: mesh.vertices.clone(),
        ..Mesh::default()
    };
    copy.edges.reserve_exact(mesh.edges.len() + 6 * upper.len());
    copy.edges.extend_from_slice(&mesh.edges);
    let (lower, upper) = both(
        count as usize,
        || Inserter::insert_all(mesh, lower, 0..middle),
        || Inserter::insert_all(&mut copy, upper, middle..count),
    );

    let shift = mesh.edges.len() as EdgeId - shared;
    let moved = |edge: EdgeId| {
        let mut half = *copy.edge(edge);
        half.twin += if half.twin >= shared { shift } else { 0 };
        half
    };
    for edge in 0..shared {
        if copy
            .ends(edge)
            .iter()
            .all(|end| (middle..count).contains(end))
        {
            mesh.edges[edge as usize] = moved(edge);
        }
    }
    mesh.edges
        .extend((shared..copy.edges.len() as EdgeId).map(moved));
    Ok([lower?, upper?].concat())
}
