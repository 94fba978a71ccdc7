//! Finds the header among titles and comments.

use std::cmp::Reverse;

use super::columns::{REQUIRED, missing};
use crate::map::formats::table::{DELIMITERS, split};
use crate::map::text;

const SEARCHED_LINES: usize = 100;

pub(super) struct Header<'a> {
    /// From 1.
    pub(super) line: usize,
    pub(super) delimiter: char,
    pub(super) headings: Vec<&'a str>,
}

impl<'a> Header<'a> {
    /// The line that names most columns. A comment counts, as NumPy writes its header so, but only
    /// if no real header follows it before the first row.
    pub(super) fn find(text: &'a str) -> Option<Self> {
        let mut candidates: Vec<Self> = Vec::new();
        for (text, line) in text.lines().zip(1..).take(SEARCHED_LINES) {
            for delimiter in DELIMITERS {
                let headings = split(text, delimiter).fields;
                let numbers = headings.iter().filter_map(|field| text::number(field));
                if numbers.count() >= REQUIRED && candidates.iter().any(Self::is_complete) {
                    return Self::best(candidates);
                }
                if missing(&headings).len() < REQUIRED {
                    candidates.push(Self {
                        line,
                        delimiter,
                        headings,
                    });
                }
            }
        }
        Self::best(candidates)
    }

    fn best(candidates: Vec<Self>) -> Option<Self> {
        candidates.into_iter().min_by_key(|header| {
            let lacking = missing(&header.headings).len();
            let is_real = !is_commented(&header.headings) && lacking < REQUIRED - 1;
            // Of comments, the one nearest to the rows.
            (
                !is_real,
                lacking,
                (!is_real).then_some(Reverse(header.line)),
            )
        })
    }

    fn is_complete(&self) -> bool {
        missing(&self.headings).is_empty()
    }
}

/// A lone `#` or `%` is the heading of a column.
pub(super) fn is_commented(headings: &[&str]) -> bool {
    let marks = ["#", "//", "%", "--", ";"];
    (marks.iter()).any(|mark| {
        headings[0]
            .strip_prefix(mark)
            .is_some_and(|rest| !rest.is_empty())
    })
}
