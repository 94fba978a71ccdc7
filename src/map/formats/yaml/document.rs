//! Hands a YAML file to its reader.

use std::borrow::Cow;

use serde::de::{Deserializer, Visitor};

use super::{budget, limits};
use crate::map::{MapError, text};

/// Gives `reader` the keys of the file. An error has its line.
pub(crate) fn parse<T>(
    text: &str,
    reader: impl for<'de> Visitor<'de, Value = T>,
) -> Result<T, MapError> {
    let text = with_plain_spaces(without_empty_documents(text));
    let text = &*without_version(&text);
    check_limits(text)?;
    serde_yaml::Deserializer::from_str(text)
        .deserialize_map(reader)
        .map_err(|error| with_line(&error, text))
}

/// Refuses oversized YAML, and renews the budget that the reader of its values spends.
pub(crate) fn check_limits(text: &str) -> Result<(), MapError> {
    budget::reset(text.len());
    limits::check(text)
}

/// Drops the `---` that `ros2 topic echo` and some editors leave at the end.
fn without_empty_documents(text: &str) -> &str {
    let is_empty = |line: &&str| {
        let code = line.split('#').next().unwrap_or_default();
        matches!(code.trim(), "" | "---" | "...")
    };
    let tail = text.split_inclusive('\n').rev().take_while(is_empty);
    &text[..text.len() - tail.map(str::len).sum::<usize>()]
}

/// OpenCV begins with `%YAML:1.0`, which is not YAML. A blank line keeps the lines' numbers.
fn without_version(text: &str) -> Cow<'_, str> {
    let first = text.lines().find(|line| text::has_content(line));
    let start = first.and_then(|line| line.trim_start().get(..5));
    match start.filter(|start| start.eq_ignore_ascii_case("%YAML")) {
        Some(_) => (text.split_inclusive('\n'))
            .map(
                |line| match Some(line.trim_end()) == first.map(str::trim_end) {
                    true => "\n",
                    false => line,
                },
            )
            .collect(),
        None => text.into(),
    }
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

fn with_line(error: &serde_yaml::Error, text: &str) -> MapError {
    let (line, column) = error
        .location()
        .map_or((0, 0), |at| (at.line(), at.column()));
    let message = error.to_string();
    // The parser's own faults say "while scanning" or "while parsing", and the readers' do not.
    match message.contains(", while ") {
        true => text::syntax_fault(text, &message, line, column),
        false => text::fault_at(&message, line, column),
    }
}
