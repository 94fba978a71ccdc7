//! Fills a mesh's hints by walking along the middle of each row of buckets.

use std::hint::select_unpredictable;

use crate::mesh::hints::{Hints, Lattice, first_beyond};
use crate::mesh::{EdgeId, Mesh, NONE, Site, TriangleId, VertexId, next, previous};

/// Rows that take turns at a step, since each step waits for memory.
const ROWS_AT_ONCE: usize = 4;

/// A vertex in buckets, and the first row above it.
type Place = ([f64; 2], usize);

#[derive(Clone, Copy)]
struct Walk {
    row: usize,
    /// The half-edge ahead, and its ends.
    entry: EdgeId,
    low: VertexId,
    high: VertexId,
    /// The first whose centre is beyond that side.
    column: usize,
}

impl Walk {
    #[inline(always)]
    fn step(&mut self, mesh: &Mesh, lattice: &Lattice, vertices: &[Place]) {
        let (by_low, by_high) = (mesh.edge(next(self.entry)), mesh.edge(previous(self.entry)));
        let apex = by_high.origin;
        let is_low = vertices[apex as usize].1 <= self.row;
        self.entry = select_unpredictable(is_low, by_high.twin, by_low.twin);
        self.low = select_unpredictable(is_low, apex, self.low);
        self.high = select_unpredictable(is_low, self.high, apex);
        let (low, high) = (
            vertices[self.low as usize].0,
            vertices[self.high as usize].0,
        );
        self.column = self.column.max(lattice.column(self.row, low, high));
    }
}

/// The hints for a mesh whose triangles are about to move to these `places`.
pub(super) fn hints(mesh: &Mesh, site: &Site, places: &[TriangleId]) -> Hints {
    let mut hints = Hints::over(site.window(), places.len() - mesh.unused_triangles.len());
    let (lattice, [columns, rows]) = (hints.lattice, hints.lattice.size);
    let is_left_of_hull =
        |&edge: &EdgeId| mesh.twin(edge) == NONE && mesh.tail(edge).y > mesh.head(edge).y;
    let Some(left) = (0..mesh.edges.len() as u32).find(is_left_of_hull) else {
        return hints;
    };
    let [high, low] = mesh.ends(left);
    let scaled = mesh
        .vertices
        .iter()
        .map(|vertex| lattice.scale(vertex.point));
    let vertices: Vec<Place> = scaled.map(|at| (at, first_beyond(at[1], rows))).collect();

    // By row and column, the last triangle that was entered just before that centre.
    let mut entered = vec![NONE; ROWS_AT_ONCE * (columns + 1)];
    let bands = hints.triangles.chunks_mut(ROWS_AT_ONCE * columns);
    for (buckets, first) in bands.zip((0..).step_by(ROWS_AT_ONCE)) {
        let mut walks: [_; ROWS_AT_ONCE] = std::array::from_fn(|index| Walk {
            row: first + index,
            entry: if first + index < rows { left } else { NONE },
            low,
            high,
            column: 0,
        });
        while walks.iter().any(|walk| walk.entry != NONE) {
            for (index, walk) in walks.iter_mut().enumerate() {
                if walk.entry != NONE {
                    entered[index * (columns + 1) + walk.column] = walk.entry / 3;
                    walk.step(mesh, &lattice, &vertices);
                }
            }
        }
        for (buckets, entered) in buckets
            .chunks_mut(columns)
            .zip(entered.chunks_mut(columns + 1))
        {
            let mut triangle = 0;
            for (bucket, entered) in buckets.iter_mut().zip(entered) {
                triangle = select_unpredictable(*entered == NONE, triangle, *entered);
                (*bucket, *entered) = (places[triangle as usize], NONE);
            }
        }
    }
    hints
}
