//! Lays a mesh out anew in memory.

use super::scan::hints;
use super::sorting::Sorting;
use crate::mesh::{HalfEdge, Mesh, NONE, Site, TriangleId};
use crate::parallel::both;

/// The same mesh without unused slots: free triangles first, and neighbours near each other.
pub(crate) fn packed(mesh: &Mesh, site: &Site) -> Mesh {
    let Sorting { places, mut order } = sorting(mesh);
    order.truncate(places.len() - mesh.unused_triangles.len());

    let (packed, hints) = both(
        mesh.vertices.len(),
        || reordered(mesh, &order, &places),
        || hints(mesh, site, &places),
    );
    Mesh { hints, ..packed }
}

/// Triangles go by their lowest vertex, as those lie along a curve. Unused slots come last.
fn sorting(mesh: &Mesh) -> Sorting {
    let limit = mesh.vertices.len() as u32;
    let triangles = mesh.edges.as_chunks().0.iter().zip(&mesh.free);
    let keys = triangles.map(|([a, b, c], &free)| match a.origin == b.origin {
        true => 2 * limit,
        false => a.origin.min(b.origin).min(c.origin) + limit * u32::from(!free),
    });
    Sorting::by(keys.collect(), 2 * limit)
}

/// Vertices are numbered as the triangles first name them.
fn reordered(mesh: &Mesh, order: &[TriangleId], places: &[TriangleId]) -> Mesh {
    let (mut renamed, mut count) = (vec![NONE; mesh.vertices.len()], 0);
    // By new vertex: its old number, and its first half-edge. The next entry is written whether
    // or not a vertex is new, which is quicker than a branch that cannot be predicted.
    let mut firsts = vec![(0, 0); mesh.vertices.len() + 1];
    let mut edges = Vec::with_capacity(3 * order.len());
    for &triangle in order {
        let first = edges.len() as u32;
        let [a, b, c] = mesh.edges.as_chunks().0[triangle as usize];
        let mut moved = |half: HalfEdge, edge| {
            firsts[count as usize] = (half.origin, edge);
            let origin = &mut renamed[half.origin as usize];
            *origin = count.min(*origin);
            count += u32::from(*origin == count);
            let beyond = half.twin / 3;
            HalfEdge {
                origin: *origin,
                twin: (places.get(beyond as usize))
                    .map_or(NONE, |place| 3 * place + (half.twin - 3 * beyond)),
                width: half.width,
            }
        };
        edges.extend([moved(a, first), moved(b, first + 1), moved(c, first + 2)]);
    }
    let firsts = firsts[..count as usize].iter();
    let free_count = mesh.free.iter().filter(|&&free| free).count();
    Mesh {
        vertices: firsts.clone().map(|&(old, _)| *mesh.vertex(old)).collect(),
        kinds: firsts.clone().map(|&(old, _)| mesh.kind(old)).collect(),
        spokes: firsts.map(|&(_, edge)| edge).collect(),
        edges,
        free: (0..order.len()).map(|place| place < free_count).collect(),
        rounding: mesh.rounding,
        ..Mesh::default()
    }
}
