//! A scan that refuses oversized YAML before the parser sees it.
//!
//! The parser holds every value of a document in memory before it hands over the first, and takes
//! quadratic time on deep nesting, so these limits cannot wait for it.

use super::MapError;
use crate::limits::{MAX_NESTING, MAX_VERTICES, MAX_YAML_ALIASES};

/// A point takes a bracket and two commas, or three dashes.
const MAX_VALUES: usize = 3 * MAX_VERTICES + MAX_VERTICES / 2;

/// Counts what may be syntax, also inside quotes: only a comment is sure to be harmless.
pub(super) fn check(text: &str) -> Result<(), MapError> {
    let (mut depth, mut aliases, mut values) = (0_usize, 0, 0);
    for (index, line) in text.lines().enumerate() {
        let mut previous = b' ';
        for byte in line.bytes() {
            let starts_word = matches!(previous, b' ' | b'\t' | b'[' | b'{' | b',');
            match byte {
                b'#' if matches!(previous, b' ' | b'\t') => break,
                b'[' | b'{' => (depth, values) = (depth + 1, values + 1),
                b']' | b'}' => depth = depth.saturating_sub(1),
                b'*' if starts_word => aliases += 1,
                b',' | b':' => values += 1,
                b' ' if matches!(previous, b'-' | b'?') => values += 1,
                _ => {}
            }
            previous = byte;
            if depth > MAX_NESTING {
                break;
            }
        }
        values += usize::from(previous == b'-');
        let fault = if depth > MAX_NESTING {
            format!("brackets are nested deeper than the limit of {MAX_NESTING}")
        } else if aliases > MAX_YAML_ALIASES {
            format!("the file is over the limit of {MAX_YAML_ALIASES} aliases")
        } else if values > MAX_VALUES {
            format!("the map is over the limit of {MAX_VERTICES} vertices")
        } else {
            continue;
        };
        return Err(MapError::new(format!("line {}: {fault}", index + 1)));
    }
    Ok(())
}
