//! Lays a mesh out anew in memory.

use crate::mesh::hints::Hints;
use crate::mesh::{HalfEdge, Mesh, NONE, Site, sides};

/// The same mesh without unused slots: free triangles first, and neighbours near each other.
pub(crate) fn packed(mesh: &Mesh, site: &Site) -> Mesh {
    let limit = mesh.vertices.len() as u32;
    let keys = (0..mesh.free.len() as u32).map(|triangle| {
        let [a, b, c] = sides(triangle).map(|edge| mesh.edge(edge).origin);
        match (mesh.is_used(triangle), mesh.free[triangle as usize]) {
            (true, true) => a.min(b).min(c),
            (true, false) => a.min(b).min(c) + limit,
            (false, _) => 2 * limit,
        }
    });
    let places = ranks(keys.collect(), 2 * limit as usize + 1);
    let mut order = vec![0; places.len()];
    for (&place, triangle) in places.iter().zip(0..) {
        order[place as usize] = triangle;
    }
    order.truncate(places.len() - mesh.unused_triangles.len());

    let count = mesh.vertices.len() - mesh.unused_vertices.len();
    let mut packed = Mesh {
        vertices: Vec::with_capacity(count),
        kinds: Vec::with_capacity(count),
        spokes: Vec::with_capacity(count),
        edges: Vec::with_capacity(3 * order.len()),
        free: order
            .iter()
            .map(|&triangle| mesh.free[triangle as usize])
            .collect(),
        hints: Hints::over(site.window(), order.len()),
        rounding: mesh.rounding,
        ..Mesh::default()
    };
    let mut renamed = vec![NONE; mesh.vertices.len()];
    for edge in order.into_iter().flat_map(sides) {
        let HalfEdge {
            origin,
            twin,
            width,
        } = *mesh.edge(edge);
        if renamed[origin as usize] == NONE {
            renamed[origin as usize] = packed.vertices.len() as u32;
            packed.vertices.push(*mesh.vertex(origin));
            packed.kinds.push(mesh.kind(origin));
            packed.spokes.push(packed.edges.len() as u32);
        }
        packed.edges.push(HalfEdge {
            origin: renamed[origin as usize],
            twin: places
                .get(twin as usize / 3)
                .map_or(NONE, |place| 3 * place + twin % 3),
            width,
        });
    }
    packed.renew_hints(0..packed.free.len() as u32);
    packed
}

/// Each item's place in a stable sort by keys below `limit`.
fn ranks(mut keys: Vec<u32>, limit: usize) -> Vec<u32> {
    let mut starts = vec![0; limit + 1];
    for &key in &keys {
        starts[key as usize + 1] += 1;
    }
    for key in 0..limit {
        starts[key + 1] += starts[key];
    }
    for key in &mut keys {
        let start = &mut starts[*key as usize];
        *key = *start;
        *start += 1;
    }
    keys
}
