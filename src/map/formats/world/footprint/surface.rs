//! The footprint of a triangle mesh: its faces' parts in the slab, and what its solids enclose.

use std::collections::BTreeMap;

use nalgebra::Point3;

use super::slab::{Slab, crossing};
use super::union::{self, Contour};
use crate::geometry::keyhole::single_ring;
use crate::geometry::polygon::signed_area;
use crate::geometry::{Point, Vector, advance, between, cross, distance, left_of};
use crate::map::MapError;
use crate::map::formats::world::shape::TriangleMesh;

/// An upright face has no area from above, so it is grown by this much, in metres.
const SKIN: f64 = 1e-6;

/// `vertices` are the mesh's, in the world's frame.
pub(super) fn of_mesh(
    mesh: &TriangleMesh,
    vertices: &[Point3<f64>],
    is_mirrored: bool,
    slab: Slab,
) -> Result<Vec<Vec<Point>>, MapError> {
    let (mut faces, mut cuts) = (Vec::new(), Vec::new());
    let mut part = Vec::new();
    // A solid may lack a bottom. What is open higher up may be a room, with walls of no thickness.
    let (middle, mut is_open) = ((slab.low + slab.high) / 2.0, vec![false; vertices.len()]);
    for &vertex in mesh
        .rim
        .iter()
        .filter(|&&vertex| vertices[vertex as usize].z > middle)
    {
        is_open[mesh.surfaces[vertex as usize] as usize] = true;
    }
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|corner| vertices[corner as usize]);
        let sides = if is_mirrored {
            [(a, c), (c, b), (b, a)]
        } else {
            [(a, b), (b, c), (c, a)]
        };
        part.clear();
        for (from, to) in sides {
            slab.add_part(from, to, &mut part);
        }
        faces.extend(with_area(&part));
        if !is_open[mesh.surfaces[triangle[0] as usize] as usize] {
            cuts.extend(cut(sides, middle));
        }
    }
    let shapes = union::unite(faces, loops(cuts))?;
    Ok(shapes.iter().map(|shape| single_ring(shape)).collect())
}

/// A convex polygon, anticlockwise, or a thin rectangle round it if rounding could lose it.
pub(super) fn with_area(polygon: &[Point]) -> Option<Contour> {
    let farthest_from = |from: Point| {
        (polygon.iter().copied()).max_by(|&a, &b| distance(from, a).total_cmp(&distance(from, b)))
    };
    let start = farthest_from(*polygon.first()?)?;
    let end = farthest_from(start)?;
    let along = between(start, end)
        .try_normalize(1e-12)
        .unwrap_or(Vector::x());
    let is_thin =
        (polygon.iter()).all(|&point| cross(along, between(start, point)).abs() < SKIN / 2.0);
    if is_thin {
        let (start, end) = (advance(start, along, -SKIN), advance(end, along, SKIN));
        let corners = [(start, -SKIN), (end, -SKIN), (end, SKIN), (start, SKIN)];
        return Some(union::contour(
            corners.map(|(end, aside)| advance(end, left_of(along), aside)),
        ));
    }
    let mut contour = union::contour(polygon.iter().copied());
    if signed_area(polygon) < 0.0 {
        contour.reverse();
    }
    Some(contour)
}

/// Where a face meets a level plane, running so that the solid behind the face is on the left.
fn cut(sides: [(Point3<f64>, Point3<f64>); 3], height: f64) -> Option<[Point; 2]> {
    let passing = |upwards: bool| {
        let passes = |(from, to): &&(Point3<f64>, Point3<f64>)| {
            (from.z > height) != upwards && (to.z > height) == upwards
        };
        sides
            .iter()
            .find(passes)
            .map(|&(from, to)| crossing(from, to, height))
    };
    Some([passing(false)?, passing(true)?])
}

/// Joins the cuts through closed surfaces, whose ends meet exactly.
fn loops(cuts: Vec<[Point; 2]>) -> Vec<Contour> {
    let key = |point: Point| [point.x.to_bits(), point.y.to_bits()];
    let mut onward: BTreeMap<_, Vec<Point>> = BTreeMap::new();
    for &[from, to] in &cuts {
        onward.entry(key(from)).or_default().push(to);
    }
    let follow = |&[start, _]: &[Point; 2]| {
        let next = |point: &Point| onward.get_mut(&key(*point))?.pop();
        union::contour(std::iter::successors(Some(start), next).skip(1))
    };
    cuts.iter()
        .map(follow)
        .filter(|contour| contour.len() > 2)
        .collect()
}
