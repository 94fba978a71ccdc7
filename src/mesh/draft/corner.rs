//! Finds the vertices that a path can bend round.

use std::hint::select_unpredictable;

use crate::geometry::{Point, between, distance, orientation};
use crate::mesh::sieve::Sieve;
use crate::mesh::{Kind, Mesh, NO_CORNER, VertexId};

pub(super) fn update_corner(mesh: &mut Mesh, vertex: VertexId) {
    mesh.vertices[vertex as usize].corner = corner(mesh, vertex).unwrap_or(NO_CORNER);
}

/// Most vertices begin one wall of free space and end one, and need no walk round them.
pub(crate) fn update_all_corners(mesh: &mut Mesh) {
    #[derive(Clone, Copy, Default)]
    struct Walls {
        count: u32,
        ahead: VertexId,
        behind: VertexId,
    }
    let mut memory = Vec::new();
    let mut edges = Sieve::new(&mut memory, mesh.edges.len());
    for edge in 0..mesh.edges.len() as u32 {
        edges.offer(edge, mesh.is_wall(edge) & mesh.borders_free(edge));
    }
    let mut walls = vec![Walls::default(); mesh.vertices.len()];
    for &edge in edges.kept() {
        let [from, to] = mesh.ends(edge);
        walls[from as usize].count += 1;
        (walls[from as usize].ahead, walls[to as usize].behind) = (to, from);
    }
    for (
        Walls {
            count,
            ahead,
            behind,
        },
        vertex,
    ) in walls.into_iter().zip(0..)
    {
        if count != 1 || ahead == behind || mesh.kind(vertex) != Kind::Obstacle {
            update_corner(mesh, vertex);
            continue;
        }
        let (point, ends) = (mesh.point(vertex), [mesh.point(ahead), mesh.point(behind)]);
        mesh.vertices[vertex as usize].corner = corner_between(point, ends);
    }
}

/// The corner, if it is one, where free space runs anticlockwise from one end to the other.
#[inline]
pub(crate) fn corner_between(point: Point, ends: [Point; 2]) -> [[f32; 2]; 2] {
    let is_corner = orientation(point, ends[0], ends[1]) < 0.0;
    select_unpredictable(is_corner, corner_towards(point, ends), NO_CORNER)
}

/// Free space runs anticlockwise from the first direction to the second.
fn corner(mesh: &Mesh, vertex: VertexId) -> Option<[[f32; 2]; 2]> {
    if mesh.kind(vertex) != Kind::Obstacle {
        return None;
    }
    let point = mesh.point(vertex);
    let mut walls = mesh.fan(vertex).filter(|&edge| mesh.is_wall(edge));
    let Some(first) = walls.next() else {
        let is_free = mesh.borders_free(mesh.spokes[vertex as usize]);
        return is_free.then_some([[0.0; 2]; 2]);
    };
    let mut from = first;
    for to in walls.chain([first]) {
        if mesh.borders_free(from)
            && (from == to || orientation(point, mesh.head(from), mesh.head(to)) < 0.0)
        {
            return Some(corner_towards(point, [mesh.head(from), mesh.head(to)]));
        }
        from = to;
    }
    None
}

/// The corner whose walls lead from a point to these ends.
#[inline]
fn corner_towards(point: Point, ends: [Point; 2]) -> [[f32; 2]; 2] {
    let direction = |end| {
        let (offset, length) = (between(point, end), distance(point, end));
        [(offset.x / length) as f32, (offset.y / length) as f32]
    };
    [direction(ends[0]), direction(ends[1])]
}
