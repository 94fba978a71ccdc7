//! Respells JSON from other programs as the parser takes it, line for line, and bounds its size.

use std::fmt::Write;

use crate::map::{MapError, text, validate_vertex_count};

const KEYS: [&str; 6] = [
    "type",
    "features",
    "geometry",
    "geometries",
    "coordinates",
    "properties",
];
const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Polygon",
    "MultiPolygon",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
];
/// Stands for a coordinate that is no number. It is dropped as a z, and refused as an x or y.
const NO_NUMBER: &str = "1e300";

/// Mends the letter case of keys and types, numbers in quotes, and Python's `NaN`.
pub(super) fn standard(text: &str) -> Result<String, MapError> {
    let mut mended = String::with_capacity(text.len());
    let (mut rest, mut key, mut lists, mut commas) = (text, "", 0, 0);
    while let Some(start) = rest.find(['"', 'N', 'n', '[', '{', '}', ',']) {
        mended.push_str(&rest[..start]);
        let token;
        (token, rest) = rest[start..].split_at(token_length(&rest[start..]));
        let inner = token.trim_matches('"').trim();
        let among = |words: &[&'static str]| {
            (words.iter().copied()).find(|word| word.eq_ignore_ascii_case(inner))
        };
        let (mut word, mut spelt) = (None, token);
        match token {
            "[" => lists += 1,
            // An object takes the memory of several vertices.
            "{" => lists += 4,
            "," => commas += 1,
            "}" => key = "",
            "NaN" | "null" if key == "coordinates" => spelt = NO_NUMBER,
            "NaN" => spelt = "null",
            _ if !token.starts_with('"') => {}
            _ if rest.trim_start().starts_with(':') => {
                word = among(&KEYS);
                key = word.unwrap_or_default();
            }
            _ if key == "type" => word = among(&TYPES),
            _ if key == "coordinates" => {
                if let Some(number) = text::number(inner).filter(|number| number.is_finite()) {
                    let _ = write!(mended, "{number:?}");
                    spelt = "";
                }
            }
            _ => {}
        }
        match word {
            Some(word) => mended.extend(["\"", word, "\""]),
            None => mended.push_str(spelt),
        }
        validate_vertex_count(usize::max(lists, commas / 4))?;
    }
    Ok(mended + rest)
}

/// A whole string, one of the two words for nothing, or else one byte.
fn token_length(text: &str) -> usize {
    if let Some(word) = ["NaN", "null"].iter().find(|&word| text.starts_with(word)) {
        return word.len();
    }
    let Some(content) = text.strip_prefix('"') else {
        return 1;
    };
    let mut is_escaped = false;
    let end = content.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |end| end + 2)
}
