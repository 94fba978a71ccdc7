//! The solid that SDFormat's polylines stand for.

use earcut::Earcut;
use nalgebra::Point3;

use super::faces::Faces;
use crate::geometry::{Point, orientation};
use crate::map::MapError;
use crate::map::formats::world::footprint::even_odd;
use crate::map::formats::world::shape::TriangleMesh;

/// What is inside an odd number of `rings`, from z = 0 up to `height`.
pub(crate) fn extrude(rings: &[Vec<Point>], height: f64) -> Result<TriangleMesh, MapError> {
    let mut faces = Faces::default();
    let shapes = even_odd(rings)?;
    for shape in &shapes {
        let first = faces.points.len() as u32;
        let mut ring_ends = Vec::new();
        for ring in shape {
            add_sides(ring, height, &mut faces)?;
            ring_ends.push((faces.points.len() as u32 - first) / 2);
        }
        let flat = shape.concat();
        let (holes, mut indices) = (&ring_ends[..shape.len() - 1], Vec::new());
        Earcut::new().earcut(
            flat.iter().map(|point| [point.x, point.y]),
            holes,
            &mut indices,
        );
        for &[a, b, c] in indices.as_chunks().0 {
            let is_clockwise =
                orientation(flat[a as usize], flat[b as usize], flat[c as usize]) < 0.0;
            let [a, b, c] =
                if is_clockwise { [a, c, b] } else { [a, b, c] }.map(|at| first + 2 * at);
            faces.add_face(&[a, c, b])?;
            faces.add_face(&[a + 1, b + 1, c + 1])?;
        }
    }
    if shapes.is_empty() {
        // Lines that enclose nothing are still walls.
        (rings.iter()).try_for_each(|ring| add_sides(ring, height, &mut faces))?;
    }
    Ok(faces.into_mesh())
}

/// Adds a point at the bottom and then one at the top for each corner.
fn add_sides(ring: &[Point], height: f64, faces: &mut Faces) -> Result<(), MapError> {
    let mut bottom = Vec::new();
    for corner in ring {
        bottom.push(faces.add_point(Point3::new(corner.x, corner.y, 0.0))?);
        faces.add_point(Point3::new(corner.x, corner.y, height))?;
    }
    (bottom.iter().zip(bottom.iter().cycle().skip(1)))
        .try_for_each(|(&from, &to)| faces.add_face(&[from, to, to + 1, from + 1]))
}
