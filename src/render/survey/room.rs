//! How much room there is in a triangle.

use crate::geometry::{Point, between, cross, distance, left_of, orientation};
use crate::mesh::{Mesh, TriangleId, sides};
use crate::search::probe::Probe;
use crate::search::space::MeshPoint;

/// The roomiest of a few points of the triangle, with its distance to the obstacles up to `enough`.
/// The points are those where the room peaks between corners, between walls, and along a side.
pub(super) fn roomiest(
    mesh: &Mesh,
    probe: &mut Probe,
    triangle: TriangleId,
    enough: f64,
) -> (Point, f64) {
    let corners = sides(triangle).map(|side| mesh.tail(side));
    let open = sides(triangle)
        .into_iter()
        .filter(|&side| !mesh.is_wall(side));
    let middles = open.map(|side| nalgebra::center(&mesh.tail(side), &mesh.head(side)));
    let mut best = (corners[0], 0.0);
    for point in middles
        .chain(circumcentre(corners))
        .chain([incentre(corners)])
    {
        let nearest = probe.nearest(mesh, MeshPoint { point, triangle }, enough);
        match nearest.map(|obstacle| distance(point, obstacle)) {
            None => return (point, enough),
            Some(room) if room > best.1 => best = (point, room),
            Some(_) => {}
        }
    }
    best
}

pub(super) fn area(mesh: &Mesh, triangle: TriangleId) -> f64 {
    let [a, b, c] = sides(triangle).map(|side| mesh.tail(side));
    cross(between(a, b), between(a, c)) / 2.0
}

/// Only if it lies in the triangle.
fn circumcentre([a, b, c]: [Point; 3]) -> Option<Point> {
    let (ab, ac) = (between(a, b), between(a, c));
    let centre =
        a + left_of(ab * ac.norm_squared() - ac * ab.norm_squared()) / (2.0 * cross(ab, ac));
    let is_inside = |(from, to)| orientation(from, to, centre) >= 0.0;
    let is_finite = centre.iter().all(|value| value.is_finite());
    (is_finite && [(a, b), (b, c), (c, a)].into_iter().all(is_inside)).then_some(centre)
}

fn incentre([a, b, c]: [Point; 3]) -> Point {
    let (facing_b, facing_c) = (distance(c, a), distance(a, b));
    let perimeter = distance(b, c) + facing_b + facing_c;
    a + (between(a, b) * facing_b + between(a, c) * facing_c) / perimeter
}
