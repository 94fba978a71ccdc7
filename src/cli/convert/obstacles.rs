//! Free space as a polygon map has it: one boundary, and obstacles that have no holes.

use crate::geometry::Point;
use crate::map::{Area, Obstacle};
use crate::mesh::{EdgeId, Kind, Mesh, NONE, TriangleId, next, previous, sides};
use crate::outline::{enclose, grow};
use crate::roadmap::Roadmap;

pub(super) fn boundary_and_obstacles(roadmap: &Roadmap) -> (Vec<Point>, Vec<Obstacle>) {
    let (boundary, polygons) = match <[Area; 1]>::try_from(roadmap.free_areas()) {
        Ok([area]) => (area.outer, area.holes),
        Err(_) => (box_round_free_space(roadmap), blocked_parts(roadmap)),
    };
    let mut obstacles: Vec<Obstacle> = polygons.into_iter().map(Obstacle::Polygon).collect();
    obstacles.extend(roadmap.thin_walls().map(|ends| Obstacle::Wall(ends.into())));
    obstacles.push(Obstacle::Points(roadmap.posts().collect()));
    (boundary, obstacles)
}

/// Just clear of it, and so within the mesh, all of which is either free or blocked.
fn box_round_free_space(roadmap: &Roadmap) -> Vec<Point> {
    const MARGIN: f64 = 1e-3;
    let frame = roadmap.frame();
    let corners = roadmap.free_triangles().flatten();
    let tight = enclose(corners.map(|corner| frame.inverse_transform_point(&corner)));
    let [low, high] = grow(tight.unwrap_or_default(), MARGIN);
    let corners = [
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ];
    corners.map(|corner| frame * corner).into()
}

fn blocked_parts(roadmap: &Roadmap) -> Vec<Vec<Point>> {
    let mesh = roadmap.mesh();
    let mut is_done: Vec<bool> = (0..mesh.free.len() as u32)
        .map(|t| mesh.borders_free(3 * t))
        .collect();
    let mut parts = Vec::new();
    for first in mesh.triangles() {
        if !is_done[first as usize] {
            parts.push(corners(
                roadmap,
                &ring_round_part(mesh, first, &mut is_done),
            ));
        }
    }
    parts
}

/// Walks round a tree of the part's triangles. So the ring reaches each hole along a cut, which it
/// passes in both directions and which lies in blocked space.
fn ring_round_part(mesh: &Mesh, first: TriangleId, is_done: &mut [bool]) -> Vec<EdgeId> {
    is_done[first as usize] = true;
    let (mut ring, mut ahead) = (Vec::new(), Vec::from_iter(sides(first).into_iter().rev()));
    while let Some(side) = ahead.pop() {
        let twin = mesh.twin(side);
        if twin != NONE && !std::mem::replace(&mut is_done[twin as usize / 3], true) {
            ahead.extend([previous(twin), next(twin)]);
        } else if ring.last().is_some_and(|&last| last == twin) {
            // A cut that leads nowhere.
            ring.pop();
        } else {
            ring.push(side);
        }
    }
    ring
}

/// A Steiner point lies on a straight wall, so it is a corner only where a cut begins.
fn corners(roadmap: &Roadmap, ring: &[EdgeId]) -> Vec<Point> {
    let mesh = roadmap.mesh();
    let is_border = |side| mesh.twin(side) != NONE && mesh.borders_free(mesh.twin(side));
    let joints = ring.iter().zip(ring.iter().cycle().skip(1));
    let bends = joints.filter(|&(&before, &after)| {
        mesh.kind(mesh.ends(after)[0]) != Kind::Steiner || !is_border(before) || !is_border(after)
    });
    bends
        .map(|(_, &after)| roadmap.frame() * mesh.tail(after))
        .collect()
}
