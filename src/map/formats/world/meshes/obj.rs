//! Wavefront OBJ: its vertices and faces.

use super::faces::Faces;
use crate::map::MapError;
use crate::map::text::quoted;

pub(super) fn parse(text: &str) -> Result<Faces, MapError> {
    let mut faces = Faces::default();
    let mut statement = String::new();
    for (line, number) in text.lines().chain([""]).zip(1..) {
        let line = line.split('#').next().unwrap_or_default().trim_end();
        if let Some(unfinished) = line.strip_suffix('\\') {
            statement.extend([unfinished, " "]);
            continue;
        }
        statement.push_str(line);
        add(&statement, &mut faces).map_err(|error| error.within(format_args!("line {number}")))?;
        statement.clear();
    }
    Ok(faces)
}

fn add(statement: &str, faces: &mut Faces) -> Result<(), MapError> {
    let mut words = statement.split_whitespace();
    match words.next() {
        Some("v") => faces.add_written_point(&mut words).map(drop),
        Some("f") => {
            let corners = words.map(|word| corner(word, faces.points.len()));
            let corners = corners.collect::<Result<Vec<u32>, MapError>>()?;
            if corners.len() < 3 {
                return Err(MapError::new("a face has fewer than three corners"));
            }
            faces.add_face(&corners)
        }
        Some("o" | "g") => {
            faces.begin_part(words.next().unwrap_or_default());
            Ok(())
        }
        Some("surf") => Err(MapError::new("a free-form surface cannot be read")),
        _ => Ok(()),
    }
}

/// `VERTEX/TEXTURE/NORMAL` counts from 1, or back from the latest vertex.
fn corner(word: &str, vertices: usize) -> Result<u32, MapError> {
    let index = word
        .split('/')
        .next()
        .and_then(|index| index.parse::<i64>().ok());
    let index = index.map(|index| {
        if index < 0 {
            vertices as i64 + index
        } else {
            index - 1
        }
    });
    (index.and_then(|index| u32::try_from(index).ok()))
        .ok_or_else(|| MapError::new(format!("{} names no vertex", quoted(word))))
}
