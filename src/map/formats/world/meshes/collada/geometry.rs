//! The faces of one COLLADA `<geometry>`.

use std::collections::HashMap;
use std::ops::Range;

use nalgebra::Point3;
use roxmltree::Node;

use super::library::{Library, required};
use crate::map::MapError;
use crate::map::formats::world::meshes::faces::Faces;
use crate::map::formats::world::xml;

const SURFACES: [&str; 5] = ["triangles", "polylist", "polygons", "trifans", "tristrips"];

pub(super) fn read<'a, 'x>(
    geometry: Node<'a, 'x>,
    library: &Library<'a, 'x>,
) -> Result<Faces, MapError> {
    let mut faces = Faces::default();
    if xml::child(geometry, "spline").is_some() {
        return Ok(faces);
    }
    let mut sources = HashMap::new();
    let parts = xml::elements(required(geometry, "mesh")?);
    for surface in parts.filter(|&part| SURFACES.contains(&xml::name(part))) {
        let vertex_input = input(surface, "VERTEX")?;
        let vertices = library.follow(vertex_input, "source", "vertices")?;
        let source = library.follow(input(vertices, "POSITION")?, "source", "source")?;
        let points = match sources.get(&source.id()) {
            Some(points) => Range::clone(points),
            None => add_points(source, &mut faces)?,
        };
        sources.insert(source.id(), points.clone());

        // Each corner has one index for each distinct offset among the inputs.
        let offset = count(vertex_input, "offset", 0)?;
        let mut stride = offset + 1;
        for input in xml::children(surface, "input") {
            stride = stride.max(count(input, "offset", 0)? + 1);
        }
        let with_holes = xml::children(surface, "ph").flat_map(|face| xml::children(face, "p"));
        for list in xml::children(surface, "p").chain(with_holes) {
            let indices = xml::numbers::<u32>(list)?;
            let corners = (indices.iter().skip(offset).step_by(stride))
                .map(|&index| points.clone().nth(index as usize))
                .collect::<Option<Vec<u32>>>()
                .ok_or_else(|| MapError::new("a face names a vertex that is not there"))?;
            add_faces(surface, &corners, &mut faces)?;
        }
    }
    Ok(faces)
}

fn input<'a, 'x>(parent: Node<'a, 'x>, semantic: &str) -> Result<Node<'a, 'x>, MapError> {
    let mut inputs = xml::children(parent, "input");
    (inputs.find(|input| input.attribute("semantic") == Some(semantic)))
        .ok_or_else(|| MapError::new(format!("<{}> has no {semantic} input", xml::name(parent))))
}

fn count(element: Node, attribute: &str, default: usize) -> Result<usize, MapError> {
    let Some(written) = xml::attribute(element, attribute) else {
        return Ok(default);
    };
    (written.parse::<u32>().map(|count| count as usize)).map_err(|_| {
        MapError::new(format!(
            "the {attribute} of <{}> is no count",
            xml::name(element)
        ))
    })
}

/// Returns their indices.
fn add_points(source: Node, faces: &mut Faces) -> Result<Range<u32>, MapError> {
    let accessor = required(required(source, "technique_common")?, "accessor")?;
    let stride = count(accessor, "stride", 3)?;
    if stride < 3 {
        return Err(MapError::new(
            "its positions have fewer than three coordinates",
        ));
    }
    let first = faces.points.len() as u32;
    for values in xml::numbers(required(source, "float_array")?)?.chunks_exact(stride) {
        faces.add_point(Point3::new(values[0], values[1], values[2]))?;
    }
    Ok(first..faces.points.len() as u32)
}

fn add_faces(surface: Node, corners: &[u32], faces: &mut Faces) -> Result<(), MapError> {
    let cut_short = || MapError::new(format!("<{}> is cut short", xml::name(surface)));
    match xml::name(surface) {
        "triangles" if !corners.len().is_multiple_of(3) => Err(cut_short()),
        "triangles" => corners.chunks(3).try_for_each(|face| faces.add_face(face)),
        "polylist" => {
            let mut rest = corners;
            for size in xml::numbers::<u32>(required(surface, "vcount")?)? {
                faces.add_face(rest.split_off(..size as usize).ok_or_else(cut_short)?)?;
            }
            if rest.is_empty() {
                Ok(())
            } else {
                Err(cut_short())
            }
        }
        "trifans" => (2..corners.len())
            .try_for_each(|at| faces.add_face(&[corners[0], corners[at - 1], corners[at]])),
        "tristrips" => corners
            .windows(3)
            .enumerate()
            .try_for_each(|(index, face)| {
                faces.add_face(&[face[index % 2], face[1 - index % 2], face[2]])
            }),
        _ => faces.add_face(corners),
    }
}
