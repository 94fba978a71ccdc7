//! Cuts the text under the header into records.

use super::columns::{Columns, REQUIRED, missing};
use super::header::{Header, is_commented};
use crate::map::formats::table::{Record, split};
use crate::map::{MapError, text};

/// How many lines a quoted note may have.
const LONGEST_NOTE: usize = 100;

/// Every record that is not blank or a header. Where files were joined, each header counts for the
/// records under it.
#[derive(Clone)]
pub(super) struct Records<'a> {
    rest: &'a str,
    line: usize,
    delimiter: char,
    columns: Columns,
    needs_yaws: bool,
}

pub(super) struct Entry<'a> {
    /// Its first, from 1.
    pub(super) line: usize,
    pub(super) record: Record<'a>,
    pub(super) columns: Columns,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, header: &Header, needs_yaws: bool) -> Result<Self, MapError> {
        let Header {
            line, delimiter, ..
        } = *header;
        let columns = Columns::new(&header.headings, needs_yaws)
            .map_err(|cause| MapError::new(format!("line {line}: {cause}")))?;
        Ok(Self {
            rest: text.splitn(line + 1, '\n').nth(line).unwrap_or(""),
            line: line + 1,
            delimiter,
            columns,
            needs_yaws,
        })
    }

    /// The next record, after its length in bytes and in lines. A quoted note may run on over
    /// lines, but not over one that is a query: then its quote was a stray.
    fn peek(&self) -> Option<(usize, usize, Record<'a>)> {
        let mut lines = self.rest.split_inclusive('\n');
        let first = lines.next()?;
        let alone = split(first, self.delimiter);
        let cells = |record: &Record<'a>| self.columns.cells(record).map(|(_, cell)| cell);
        let mut length = first.len();
        if alone.is_open {
            for (line, count) in lines.zip(2..LONGEST_NOTE) {
                length += line.len();
                if line.matches('"').count() % 2 == 1 {
                    let joined = split(&self.rest[..length], self.delimiter);
                    let is_note = |field: &&str| field.contains('\n') && !field.starts_with('"');
                    if cells(&joined).iter().any(|cell| cell.contains('\n')) {
                        break;
                    } else if joined.is_open {
                        continue;
                    } else if joined.fields.iter().any(is_note) {
                        return Some((length, count, joined));
                    }
                    break;
                }
                let next = cells(&split(line, self.delimiter));
                if next[..REQUIRED].iter().all(|c| text::number(c).is_some()) {
                    break;
                }
            }
        }
        Some((first.len(), 1, alone))
    }

    /// Returns whether the record is a header. A comment may be one that someone has put aside.
    fn follow_header(&mut self, record: &Record) -> bool {
        let has_number = record.fields.iter().any(|f| f.parse::<f64>().is_ok());
        if has_number || !missing(&record.fields).is_empty() {
            return false;
        }
        if is_commented(&record.fields) {
            return true;
        }
        let columns = Columns::new(&record.fields, self.needs_yaws);
        columns.map(|columns| self.columns = columns).is_ok()
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Entry<'a>;

    fn next(&mut self) -> Option<Entry<'a>> {
        loop {
            let (line, (length, lines, record)) = (self.line, self.peek()?);
            (self.rest, self.line) = (&self.rest[length..], line + lines);
            let is_blank = record.fields.iter().all(|field| field.is_empty());
            if !is_blank && !self.follow_header(&record) {
                let columns = self.columns;
                return Some(Entry {
                    line,
                    record,
                    columns,
                });
            }
        }
    }
}
