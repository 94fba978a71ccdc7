//! Makes the mesh of a grid.

use std::time::Instant;

use super::pipeline::{Stages, build};
use crate::map::MapError;
use crate::mesh::draft::{Draft, Fault, corner_between, flood_free, insert_wall};
use crate::mesh::sieve::Sieve;
use crate::mesh::{HalfEdge, Mesh, NONE, Site, VertexId, WALL};
use crate::outline::{Bitmap, Budget, corner_point, outlines};

pub(crate) fn from_bitmap(
    bitmap: &Bitmap,
    resolution: f64,
    simplify: f64,
    site: &Site,
    budget: &Budget,
    began: Instant,
) -> Result<(Mesh, Stages), MapError> {
    let shapes = outlines(bitmap, simplify, site.window(), budget, |corner| {
        corner_point(corner, resolution)
    })?;
    build(&shapes, site, budget, began, 0.0, |draft, vertex_of| {
        let rings = (shapes.lines.iter()).map(|line| &vertex_of[line.points.clone()]);
        let following = follow_rings(&mut draft.mesh, rings);
        add_walls(draft, following.clone())?;
        let mesh = &mut draft.mesh;
        for (free, [a, b, c]) in mesh.free.iter_mut().zip(mesh.edges.as_chunks().0) {
            let is_border = |from, to| is_border(&following, from, to);
            *free = is_border(a, b) | is_border(b, c) | is_border(c, a);
        }
        flood_free(mesh);
        Ok(())
    })
}

/// Finds the corners. Returns the vertices that follow each one: two where cells touch at it.
fn follow_rings<'a>(
    mesh: &mut Mesh,
    rings: impl Iterator<Item = &'a [VertexId]>,
) -> Vec<[VertexId; 2]> {
    let mut following = vec![[NONE; 2]; mesh.vertices.len()];
    for ring in rings {
        let [.., mut behind, mut vertex] = *ring else {
            continue;
        };
        for &ahead in ring {
            let slots = &mut following[vertex as usize];
            let is_second = slots[0] != NONE;
            slots[usize::from(is_second)] = ahead;
            if !(is_second && mesh.is_corner(vertex)) {
                let (point, ends) = (mesh.point(vertex), [mesh.point(ahead), mesh.point(behind)]);
                mesh.vertices[vertex as usize].corner = corner_between(point, ends);
            }
            (behind, vertex) = (vertex, ahead);
        }
    }
    following
}

/// Whether a border leads from where one half-edge begins to where the other does.
#[inline(always)]
fn is_border(following: &[[VertexId; 2]], from: &HalfEdge, to: &HalfEdge) -> bool {
    let slots = following[from.origin as usize];
    (slots[0] == to.origin) | (slots[1] == to.origin)
}

/// A grid's borders never cross, so need no marks. Most are sides already, which one pass finds.
fn add_walls(draft: &mut Draft, mut following: Vec<[VertexId; 2]>) -> Result<(), Fault> {
    let mesh = &mut draft.mesh;
    let mut memory = Vec::new();
    let mut walls = Sieve::new(&mut memory, 2 * following.len());
    for ([a, b, c], first) in mesh.edges.as_chunks().0.iter().zip((0..).step_by(3)) {
        for (side, from, to) in [(0, a, b), (1, b, c), (2, c, a)] {
            walls.offer(first + side, is_border(&following, from, to));
        }
    }
    for &wall in walls.kept() {
        let ([from, to], twin) = (mesh.ends(wall), mesh.twin(wall));
        let slots = &mut following[from as usize];
        slots[usize::from(slots[1] == to)] = NONE;
        mesh.edges[wall as usize].width = WALL;
        mesh.edges[twin as usize].width = WALL;
    }
    for (from, slots) in (0..).zip(following) {
        for to in slots.into_iter().filter(|&to| to != NONE) {
            insert_wall(draft, [from, to], None)?;
            draft.changed.clear();
        }
    }
    Ok(())
}
