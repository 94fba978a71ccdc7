//! Hands a YAML file to its reader.

use std::borrow::Cow;

use serde::de::{Deserializer, Visitor};

use super::limits;
use crate::map::MapError;

/// Gives `reader` the keys of the file. An error has its line.
pub(crate) fn parse<T>(
    text: &str,
    reader: impl for<'de> Visitor<'de, Value = T>,
) -> Result<T, MapError> {
    let text = &*with_plain_spaces(text);
    limits::check(text)?;
    serde_yaml::Deserializer::from_str(text)
        .deserialize_map(reader)
        .map_err(with_line)
}

/// Text copied from a web page has no-break spaces. Only a file's name may mean them.
fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if !text.contains('\u{a0}') {
        return text.into();
    }
    let tidy = |line: &str| match line.split_once(':') {
        Some((key, name)) if key.trim().eq_ignore_ascii_case("image") => {
            format!("{key}: {}", name.trim_start_matches('\u{a0}'))
        }
        _ => line.replace('\u{a0}', " "),
    };
    text.split_inclusive('\n').map(tidy).collect()
}

/// Puts the line first, as in every other message, and keeps quoted text from filling the screen.
fn with_line(error: serde_yaml::Error) -> MapError {
    const LONGEST: usize = 300;
    let mut message = error.to_string();
    if let Some(at) = error.location() {
        let place = format!(" at line {} column {}", at.line(), at.column());
        message = format!("line {}: {}", at.line(), message.replacen(&place, "", 1));
    }
    if let Some((end, _)) = message.char_indices().nth(LONGEST) {
        message.replace_range(end.., "...");
    }
    MapError::new(message)
}
