//! A scan that refuses oversized YAML before the parser sees it.
//!
//! The parser holds every value of a document in memory before it hands over the first, and takes
//! quadratic time on deep nesting, so these limits cannot wait for it.

use crate::limits::{MAX_NESTING, MAX_VERTICES, MAX_YAML_ALIASES};
use crate::map::{MapError, text};

/// A point takes a bracket and two commas, or three dashes, and its shape a few more.
const MAX_VALUES: usize = 5 * MAX_VERTICES;

/// What may be syntax is counted even inside quotes, so that the scan never counts too little.
#[derive(Default)]
struct Counts {
    depth: usize,
    aliases: usize,
    values: usize,
    /// Lists that hold no list, which is what points are.
    innermost_lists: usize,
}

pub(super) fn check(text: &str) -> Result<(), MapError> {
    let mut counts = Counts::default();
    let (mut previous, mut quote, mut in_comment, mut in_innermost) = (b' ', None, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        let follows_space = previous.is_ascii_whitespace();
        let starts_word = follows_space || matches!(previous, b'[' | b'{' | b',' | b':');
        match byte {
            _ if in_comment => in_comment = byte != b'\n',
            b'#' if follows_space && quote.is_none() => in_comment = true,
            b'"' | b'\'' if quote == Some(byte) && previous != b'\\' => quote = None,
            b'"' | b'\'' if quote.is_none() && starts_word => quote = Some(byte),
            b'[' | b'{' => {
                counts.depth += 1;
                counts.values += 1;
                in_innermost = true;
            }
            b']' | b'}' if quote.is_none() => {
                counts.depth = counts.depth.saturating_sub(1);
                counts.innermost_lists += usize::from(std::mem::take(&mut in_innermost));
            }
            b'*' if starts_word => counts.aliases += 1,
            b',' | b':' => counts.values += 1,
            b' ' | b'\n' if matches!(previous, b'-' | b'?') => counts.values += 1,
            _ => {}
        }
        previous = byte;
        if let Some(excess) = counts.excess() {
            let line = text::line_at(text, offset);
            return Err(MapError::new(format!("line {line}: {excess}")));
        }
    }
    Ok(())
}

impl Counts {
    #[inline]
    fn excess(&self) -> Option<String> {
        Some(if self.depth > MAX_NESTING {
            format!("brackets are nested deeper than the limit of {MAX_NESTING}")
        } else if self.aliases > MAX_YAML_ALIASES {
            format!("the file is over the limit of {MAX_YAML_ALIASES} aliases")
        } else if self.values > MAX_VALUES || self.innermost_lists > MAX_VERTICES {
            format!("the map is over the limit of {MAX_VERTICES} vertices")
        } else {
            return None;
        })
    }
}
