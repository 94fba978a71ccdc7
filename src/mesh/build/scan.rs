//! Fills a mesh's hints by walking along the middle of each row of buckets.

use std::hint::select_unpredictable;

use crate::mesh::hints::Hints;
use crate::mesh::{Mesh, NONE, Site, TriangleId, next, previous};

/// The hints for a mesh whose triangles are about to move to these `places`.
pub(super) fn hints(mesh: &Mesh, site: &Site, places: &[TriangleId]) -> Hints {
    let mut hints = Hints::over(site.window(), places.len() - mesh.unused_triangles.len());
    let (lattice, [columns, _]) = (hints.lattice, hints.lattice.size);
    let is_left_of_hull =
        |&edge: &u32| mesh.twin(edge) == NONE && mesh.tail(edge).y > mesh.head(edge).y;
    let Some(left) = (0..mesh.edges.len() as u32).find(is_left_of_hull) else {
        return hints;
    };
    // By column, the last triangle that was entered before its centre and after the one before.
    let mut entered = vec![NONE; columns + 1];
    for (row, buckets) in hints.triangles.chunks_mut(columns).enumerate() {
        let (mut low, mut high) = (
            lattice.scale(mesh.head(left)),
            lattice.scale(mesh.tail(left)),
        );
        let (mut entry, mut column, top) = (left, 0, row as f64 + 1.0);
        while entry != NONE {
            entered[column] = entry / 3;
            let (by_low, by_high) = (mesh.edge(next(entry)), mesh.edge(previous(entry)));
            let apex = lattice.scale(mesh.point(by_high.origin));
            let is_low = apex[1] + 0.5 < top;
            entry = select_unpredictable(is_low, by_high.twin, by_low.twin);
            low = select_unpredictable(is_low, apex, low);
            high = select_unpredictable(is_low, high, apex);
            column = column.max(lattice.column(row, low, high));
        }
        let mut triangle = 0;
        for (bucket, entered) in buckets.iter_mut().zip(&mut entered) {
            triangle = select_unpredictable(*entered == NONE, triangle, *entered);
            (*bucket, *entered) = (places[triangle as usize], NONE);
        }
    }
    hints
}
