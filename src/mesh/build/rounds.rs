//! The order in which points go into the triangulation, and how two cores share them.

use super::delaunay::{Half, insert_all, next, previous};
use crate::geometry::Point;
use crate::mesh::draft::Fault;
use crate::mesh::{NONE, VertexId};
use crate::parallel::{LEAST_SHARED, both};

/// Each round makes the points two to this power times as many.
const GROWTH: u32 = 3;

/// Inserts the first `count` vertices, which are numbered along a curve. Rounds that each thin out
/// the next keep cavities small however the points lie, and the curve keeps the walks short.
pub(super) fn insert_in_rounds(
    halves: &mut Vec<Half>,
    points: &[Point],
    count: VertexId,
) -> Result<(), Fault> {
    let mut rounds: [Vec<VertexId>; (u64::BITS / GROWTH) as usize + 1] = Default::default();
    for vertex in 0..count {
        let scattered = u64::from(vertex).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        rounds[(scattered.leading_zeros() / GROWTH) as usize].push(vertex);
    }
    let [last, earlier @ ..] = &mut rounds;
    for round in earlier.iter().rev() {
        insert_all(halves, points, round, 0..NONE)?;
    }
    if count as usize >= LEAST_SHARED {
        *last = insert_in_halves(halves, points, last, count)?;
    }
    insert_all(halves, points, last, 0..NONE).map(drop)
}

/// Each half of the curve goes into its own copy of the mesh, and changes only triangles that have
/// no other vertices. So the two never meet. Returns the vertices that neither could insert.
fn insert_in_halves(
    halves: &mut Vec<Half>,
    points: &[Point],
    round: &[VertexId],
    count: VertexId,
) -> Result<Vec<VertexId>, Fault> {
    let (middle, shared) = (count / 2, halves.len() as u32);
    let (lower, upper) = round.split_at(round.partition_point(|&vertex| vertex < middle));
    let mut copy = Vec::with_capacity(halves.len() + 8 * upper.len());
    copy.extend_from_slice(halves);
    let (lower, upper) = both(
        count as usize,
        || insert_all(halves, points, lower, 0..middle),
        || insert_all(&mut copy, points, upper, middle..count),
    );

    let shift = halves.len() as u32 - shared;
    let moved = |Half { apex, twin }| {
        let is_new = (shared..NONE).contains(&twin);
        Half::new(apex, twin + shift * u32::from(is_new))
    };
    let is_upper = |half: u32| (middle..count).contains(&copy[half as usize].apex);
    for half in (0..shared).filter(|half| half % 4 < 3) {
        if is_upper(next(half)) & is_upper(previous(half)) {
            halves[half as usize] = moved(copy[half as usize]);
        }
    }
    halves.extend(copy[shared as usize..].iter().copied().map(moved));
    Ok([lower?, upper?].concat())
}
