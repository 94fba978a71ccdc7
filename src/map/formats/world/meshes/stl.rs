//! STL, binary or ASCII.

use nalgebra::Point3;

use super::faces::Faces;
use crate::map::MapError;
use crate::map::formats::world::shape::validate_triangle_count;
use crate::map::text::decode;

const HEADER_BYTES: usize = 80;
/// A normal, three corners and two bytes of attributes.
const FACET_BYTES: usize = 50;

pub(super) fn parse(bytes: Vec<u8>) -> Result<Faces, MapError> {
    let body = bytes
        .get(HEADER_BYTES..)
        .and_then(<[u8]>::split_first_chunk);
    let body = body.map(|(count, facets)| (u32::from_le_bytes(*count) as usize, facets));
    // Binary files may begin with "solid" too. Text would spell a count far past any file's size.
    match body {
        Some((count, facets)) if count <= facets.len() / FACET_BYTES => binary(count, facets),
        _ => match decode(bytes) {
            Ok(text) => ascii(&text),
            Err(_) => Err(MapError::new("the binary STL file is cut short")),
        },
    }
}

fn binary(count: usize, facets: &[u8]) -> Result<Faces, MapError> {
    validate_triangle_count(count)?;
    let mut faces = Faces::default();
    for facet in &facets.as_chunks::<FACET_BYTES>().0[..count] {
        let number = |at: usize| f64::from(f32::from_le_bytes(facet.as_chunks().0[at]));
        let mut corner =
            |at| faces.add_point(Point3::new(number(at), number(at + 1), number(at + 2)));
        let corners = [corner(3)?, corner(6)?, corner(9)?];
        faces.add_face(&corners)?;
    }
    Ok(faces)
}

fn ascii(text: &str) -> Result<Faces, MapError> {
    let mut faces = Faces::default();
    let mut corners = Vec::new();
    let mut is_ended = false;
    for (line, number) in text.lines().zip(1..) {
        let in_line = |error: MapError| error.within(format_args!("line {number}"));
        let mut words = line.split_whitespace();
        while let Some(word) = words.next() {
            let is = |keyword| word.eq_ignore_ascii_case(keyword);
            if is("vertex") {
                corners.push(faces.add_written_point(&mut words).map_err(in_line)?);
                is_ended = false;
            } else if is("endloop") {
                if corners.len() < 3 {
                    return Err(in_line(MapError::new(
                        "a facet has fewer than three vertices",
                    )));
                }
                faces.add_face(&corners).map_err(in_line)?;
                corners.clear();
            } else if is("endsolid") || is("end") {
                is_ended = corners.is_empty();
                break;
            } else if is("solid") {
                break;
            }
        }
    }
    if !is_ended {
        return Err(MapError::new(
            "this is no STL file, or it is cut short before endsolid",
        ));
    }
    Ok(faces)
}
