//! A scan that refuses oversized YAML before the parser sees it.
//!
//! The parser holds every value of a document in memory before it hands over the first, and takes
//! quadratic time on deep nesting, so these limits cannot wait for it.

use crate::limits::{MAX_NESTING, MAX_VERTICES, MAX_YAML_ALIASES};
use crate::map::{MapError, text};

/// A point takes a bracket and three commas, or four dashes, and its shape a few more.
const MOST_VALUES: usize = 5 * MAX_VERTICES;
/// Brackets that are opened between quotes and not closed there. Only the parser knows for sure
/// what is a quote, so they are bounded too.
const MOST_QUOTED_BRACKETS: usize = 1_000;

/// What may be syntax is counted even inside quotes, so that the scan never counts too little.
#[derive(Default)]
struct Counts {
    depth: usize,
    quoted_brackets: usize,
    aliases: usize,
    values: usize,
    /// Lists that hold no list, which is what points are.
    innermost_lists: usize,
}

struct Quote {
    mark: u8,
    /// Brackets that are open within it.
    depth: usize,
    is_escaped: bool,
}

pub(super) fn check(text: &str) -> Result<(), MapError> {
    let mut counts = Counts::default();
    let mut quote: Option<Quote> = None;
    let (mut previous, mut in_comment, mut in_innermost) = (b' ', false, false);
    for (offset, byte) in text.bytes().enumerate() {
        let follows_space = previous.is_ascii_whitespace();
        let starts_word = follows_space || matches!(previous, b'[' | b'{' | b',' | b':');
        let is_escaped = quote.as_mut().is_some_and(|quote| {
            let escapes_next = byte == b'\\' && quote.mark == b'"' && !quote.is_escaped;
            std::mem::replace(&mut quote.is_escaped, escapes_next)
        });
        match (byte, &mut quote) {
            _ if in_comment => in_comment = byte != b'\n',
            (b'#', None) if follows_space => in_comment = true,
            (_, Some(open)) if byte == open.mark && !is_escaped => quote = None,
            // The second mark of `''` goes on with the quote that the first seemed to end.
            (b'"' | b'\'', None) if starts_word || byte == previous => {
                quote = Some(Quote {
                    mark: byte,
                    depth: 0,
                    is_escaped: false,
                });
            }
            (b'[' | b'{', None) => {
                counts.depth += 1;
                counts.values += 1;
                in_innermost = true;
            }
            (b']' | b'}', None) => {
                counts.depth = counts.depth.saturating_sub(1);
                counts.innermost_lists += usize::from(std::mem::take(&mut in_innermost));
            }
            (b'[' | b'{', Some(open)) => {
                open.depth += 1;
                counts.quoted_brackets += 1;
                counts.values += 1;
            }
            (b']' | b'}', Some(open)) if open.depth > 0 => {
                open.depth -= 1;
                counts.quoted_brackets -= 1;
            }
            (b'*', _) if starts_word => counts.aliases += 1,
            (b',' | b':', _) => counts.values += 1,
            (b' ' | b'\n', _) if matches!(previous, b'-' | b'?') => counts.values += 1,
            _ => {}
        }
        previous = byte;
        if let Some(excess) = counts.excess() {
            let line = text::line_at(text, offset);
            return Err(MapError::too_large(format!("line {line}: {excess}")));
        }
    }
    Ok(())
}

impl Counts {
    #[inline]
    fn excess(&self) -> Option<String> {
        Some(if self.depth > MAX_NESTING {
            format!("brackets are nested deeper than the limit of {MAX_NESTING}")
        } else if self.quoted_brackets > MOST_QUOTED_BRACKETS {
            format!("more than {MOST_QUOTED_BRACKETS} brackets are left open between quotes")
        } else if self.aliases > MAX_YAML_ALIASES {
            format!("the file is over the limit of {MAX_YAML_ALIASES} aliases")
        } else if self.values > MOST_VALUES || self.innermost_lists > MAX_VERTICES {
            format!("the map is over the limit of {MAX_VERTICES} vertices")
        } else {
            return None;
        })
    }
}
