//! Draws the whole map, without its layers: the walls, and blocked space filled.

use super::canvas::{Canvas, cross};
use super::coarse::Raster;
use super::marker::Kind;
use super::styles::{BLOCKED, COARSE_WALLS, Style, WALLS};
use crate::geometry::{Point, Vector, clipped};
use crate::mesh::{EdgeId, Mesh};
use crate::roadmap::Roadmap;

/// A map with more walls is drawn in cells, which keeps its drawing to a few megabytes.
const MAX_EXACT_WALLS: usize = 16_000;
/// The cells are made larger until they take at most this many strokes.
const MAX_STROKES: usize = 30_000;

pub(super) fn draw(canvas: &mut Canvas, roadmap: &Roadmap) {
    let (mesh, frame) = (roadmap.base_mesh(), roadmap.frame());
    let walls = || walls(mesh).map(|ends| ends.map(|end| frame * end));
    let posts = || {
        let posts = (0..mesh.vertices.len() as u32).filter(|&vertex| mesh.is_post(vertex));
        posts.map(|vertex| frame * mesh.point(vertex))
    };
    let blocked = || {
        let blocked = mesh
            .triangles()
            .filter(|&triangle| !mesh.free[triangle as usize]);
        blocked.map(|triangle| mesh.corners(triangle).map(|corner| frame * corner))
    };
    if !is_coarse(roadmap) {
        let (size, border) = (3.0 * canvas.pixel(), Vector::repeat(8.0 * canvas.pixel()));
        let window = [canvas.bounds[0] - border, canvas.bounds[1] + border];
        canvas.draw(
            &WALLS,
            walls().chain(posts().flat_map(|post| cross(post, size))),
        );
        canvas.draw(
            &BLOCKED,
            blocked().flat_map(|corners| within(corners, window)),
        );
        return;
    }
    let mut cell = 0.8 * canvas.pixel();
    loop {
        let (mut lines, mut fill) = (
            Raster::new(canvas.bounds, cell),
            Raster::new(canvas.bounds, 2.0 * cell),
        );
        walls()
            .chain(posts().map(|post| [post; 2]))
            .for_each(|wall| lines.add_line(wall));
        blocked().for_each(|corners| fill.add_triangle(corners));
        if lines.stroke_count() + fill.stroke_count() <= MAX_STROKES {
            fill.draw(
                canvas,
                &Style {
                    kind: Kind::Lines,
                    ..BLOCKED
                },
            );
            return lines.draw(canvas, &COARSE_WALLS);
        }
        cell *= 1.2;
    }
}

pub(super) fn is_coarse(roadmap: &Roadmap) -> bool {
    let mesh = roadmap.base_mesh();
    let posts = (0..mesh.vertices.len() as u32).filter(|&vertex| mesh.is_post(vertex));
    (walls(mesh).map(drop).chain(posts.map(drop)))
        .nth(MAX_EXACT_WALLS)
        .is_some()
}

fn walls(mesh: &Mesh) -> impl Iterator<Item = [Point; 2]> {
    (0..mesh.edges.len() as EdgeId)
        .filter(|&edge| mesh.is_wall(edge) && mesh.stands_for_side(edge))
        .map(|edge| [mesh.tail(edge), mesh.head(edge)])
}

/// The part of a triangle that is in a box, as triangles.
pub(super) fn within(corners: [Point; 3], [low, high]: [Point; 2]) -> Vec<[Point; 3]> {
    let mut ring = corners.to_vec();
    for (axis, limit, sign) in [
        (0, low.x, 1.0),
        (1, low.y, 1.0),
        (0, high.x, -1.0),
        (1, high.y, -1.0),
    ] {
        let depth = |point: Point| sign * (point[axis] - limit);
        if ring.iter().any(|&corner| depth(corner) < 0.0) {
            let sides = super::canvas::rim(&ring).filter_map(|ends| clipped(ends, ends.map(depth)));
            ring = sides.flatten().collect();
            ring.dedup();
        }
    }
    (2..ring.len())
        .map(|at| [ring[0], ring[at - 1], ring[at]])
        .collect()
}
