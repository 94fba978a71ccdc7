//! Terrain: a sheet of triangles that is a height field. All that lies under it is earth.

use std::collections::BTreeMap;

use nalgebra::Point3;

use super::slab::Slab;
use super::surface::with_area;
use super::union;
use crate::geometry::Point;
use crate::geometry::keyhole::single_ring;
use crate::geometry::polygon::{box_round, signed_area};
use crate::map::MapError;
use crate::map::formats::world::shape::TriangleMesh;

/// The share of a terrain's area that may be upright or overhang. A building has more.
const STEEP_SHARE: f64 = 0.05;
/// The upward part of a unit normal, under which a face is upright.
const UPRIGHT: f64 = 0.02;
/// In square metres. A smaller sheet that hangs in the air is a sign or a lamp.
const SMALLEST_AFLOAT: f64 = 25.0;
/// How far beside a roof, in metres, the walls may stand that carry it.
const EAVES: f64 = 0.5;

pub(crate) struct Terrain {
    /// Where it is higher than the bottom of the slab.
    pub(crate) rings: Vec<Vec<Point>>,
    /// Its lowest and its highest point.
    pub(crate) heights: [f64; 2],
}

/// The terrains in a mesh that rise above the slab. `vertices` are in the world's frame. A sheet
/// that is wholly above the slab is a roof if one of the `obstacles` in the slab could carry it.
pub(crate) fn terrains(
    mesh: &TriangleMesh,
    vertices: &[Point3<f64>],
    slab: Slab,
    obstacles: &[Vec<Point>],
) -> Result<Vec<Terrain>, MapError> {
    let surface_of = |vertex: u32| mesh.surfaces[vertex as usize];
    let open = mesh
        .rim
        .iter()
        .map(|&vertex| (surface_of(vertex), Vec::new()));
    let mut sheets: BTreeMap<u32, Vec<[Point3<f64>; 3]>> = open.collect();
    for triangle in &mesh.triangles {
        if let Some(faces) = sheets.get_mut(&surface_of(triangle[0])) {
            faces.push(triangle.map(|corner| vertices[corner as usize]));
        }
    }
    let mut found = Vec::new();
    for faces in sheets.values().filter(|faces| is_height_field(faces)) {
        let levels = || faces.iter().flatten().map(|corner| corner.z);
        let heights = [
            levels().fold(f64::MAX, f64::min),
            levels().fold(f64::MIN, f64::max),
        ];
        if heights[1] > slab.high && (heights[0] <= slab.high || !is_overhead(faces, obstacles)) {
            let rings = above(faces, slab.low)?;
            found.push(Terrain { rings, heights });
        }
    }
    Ok(found)
}

/// Either winding counts, since physics engines collide with both sides of a face.
fn is_height_field(faces: &[[Point3<f64>; 3]]) -> bool {
    let [mut up, mut down, mut all] = [0.0; 3];
    for [a, b, c] in faces {
        let normal = (b - a).cross(&(c - a));
        let area = normal.norm();
        up += if normal.z > UPRIGHT * area { area } else { 0.0 };
        down += if normal.z < -UPRIGHT * area {
            area
        } else {
            0.0
        };
        all += area;
    }
    f64::max(up, down) > (1.0 - STEEP_SHARE) * all
}

fn is_overhead(faces: &[[Point3<f64>; 3]], obstacles: &[Vec<Point>]) -> bool {
    let area = |face: &[Point3<f64>; 3]| signed_area(&face.map(|corner| corner.xy())).abs();
    let [low, high] = box_round(faces.iter().flatten().map(|corner| corner.xy()));
    let could_carry = |ring: &Vec<Point>| {
        let [from, to] = box_round(ring.iter().copied());
        (from - high).max() <= EAVES && (low - to).max() <= EAVES
    };
    faces.iter().map(area).sum::<f64>() < SMALLEST_AFLOAT || obstacles.iter().any(could_carry)
}

fn above(faces: &[[Point3<f64>; 3]], low: f64) -> Result<Vec<Vec<Point>>, MapError> {
    let high = f64::INFINITY;
    let part = |&[a, b, c]: &[Point3<f64>; 3]| {
        let mut corners = Vec::new();
        for (from, to) in [(a, b), (b, c), (c, a)] {
            Slab { low, high }.add_part(from, to, &mut corners);
        }
        with_area(&corners)
    };
    let shapes = union::unite(faces.iter().filter_map(part).collect(), Vec::new())?;
    Ok(shapes.iter().map(|shape| single_ring(shape)).collect())
}
