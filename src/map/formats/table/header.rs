//! Finds the header among titles and comments.

use std::cmp::Reverse;

use super::columns::Schema;
use super::records::{DELIMITERS, split};
use crate::map::text;

const SEARCHED_LINES: usize = 100;

pub(super) struct Header {
    /// From 1.
    pub(super) line: usize,
    pub(super) delimiter: char,
    pub(super) headings: Vec<String>,
}

impl Header {
    /// The line that names most columns. A comment counts, as NumPy writes its header so, but only
    /// if no real header follows it before the first row.
    pub(super) fn find(text: &str, schema: Schema) -> Option<Self> {
        let mut candidates: Vec<Self> = Vec::new();
        for (text, line) in text.lines().zip(1..).take(SEARCHED_LINES) {
            for delimiter in DELIMITERS {
                let headings = split(text, delimiter);
                let numbers = headings.iter().filter_map(|field| text::number(field));
                let is_complete = |header: &Self| schema.lacking(&header.headings) == 0;
                if numbers.count() >= schema.required && candidates.iter().any(is_complete) {
                    return Self::best(candidates, schema);
                }
                if schema.lacking(&headings) < schema.required {
                    candidates.push(Self {
                        line,
                        delimiter,
                        headings,
                    });
                }
            }
        }
        Self::best(candidates, schema)
    }

    fn best(candidates: Vec<Self>, schema: Schema) -> Option<Self> {
        candidates.into_iter().min_by_key(|header| {
            let lacking = schema.lacking(&header.headings);
            let is_real = !is_commented(&header.headings) && lacking < schema.required - 1;
            // Of comments, the one nearest to the rows.
            (
                !is_real,
                lacking,
                (!is_real).then_some(Reverse(header.line)),
            )
        })
    }
}

/// A lone `#` or `%` is the heading of a column.
pub(super) fn is_commented(headings: &[String]) -> bool {
    let marks = ["#", "//", "%", "--", ";"];
    (marks.iter()).any(|mark| {
        headings[0]
            .strip_prefix(mark)
            .is_some_and(|rest| !rest.is_empty())
    })
}
