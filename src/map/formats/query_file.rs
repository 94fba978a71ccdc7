//! The CSV file of `--queries`.

use std::path::Path;

use super::table::{DecimalMarks, Record, split};
use super::{Files, text};
use crate::geometry::Point;
use crate::limits::MAX_QUERY_ROWS;
use crate::map::MapError;

const COLUMNS: [&str; 5] = ["start_x", "start_y", "goal_x", "goal_y", "clearance"];
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// How far down the header is looked for, and how many lines a quoted note may have.
const LOOKAHEAD_LINES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Row {
    pub(crate) start: Point,
    pub(crate) goal: Point,
    pub(crate) clearance: f64,
}

/// The file's rows in order: each a query, or why it is none. `clearance` fills empty cells.
pub(crate) fn read(
    path: &Path,
    clearance: f64,
    files: &mut Files,
) -> Result<Vec<Result<Row, String>>, MapError> {
    let name = path.display().to_string();
    files
        .text(path)
        .and_then(|text| parse(&text, &name, clearance))
        .map_err(|error| error.within(&name))
}

pub(crate) fn parse(
    text: &str,
    name: &str,
    clearance: f64,
) -> Result<Vec<Result<Row, String>>, MapError> {
    if text.lines().nth(MAX_QUERY_ROWS).is_some() {
        return Err(MapError::new(format!(
            "the file is over the limit of {MAX_QUERY_ROWS} lines"
        )));
    }
    let header = Header::find(text, name)?;
    let mut marks = DecimalMarks::default();
    for (_, record) in header.records(text) {
        header.cells(&record).for_each(|cell| marks.observe(cell));
    }
    let rows = header.records(text).filter_map(|(line, record)| {
        match header.row(&record, marks, clearance) {
            Ok(row) => Some(Ok(row)),
            Err(_) if header.is_filler(&record) => None,
            Err(cause) => Some(Err(format!("{name}: line {line}: {cause}"))),
        }
    });
    Ok(rows.collect())
}

struct Header {
    /// From 1.
    line: usize,
    delimiter: char,
    width: usize,
    /// Where each of [`COLUMNS`] is.
    positions: [Option<usize>; 5],
}

impl Header {
    /// The line that names most columns, so that a title may stand above it.
    fn find(text: &str, file: &str) -> Result<Self, MapError> {
        let lines = text.lines().zip(1..).take(LOOKAHEAD_LINES);
        let candidates = lines.flat_map(|(text, line)| {
            DELIMITERS.map(|delimiter| (line, delimiter, split(text, delimiter).fields))
        });
        let missing = |names: &[&str]| {
            let mut required = COLUMNS[..4].to_vec();
            required.retain(|column| !names.iter().any(|name| is_column(name, column)));
            required
        };
        let best = candidates.min_by_key(|(.., names)| missing(names).len());
        let (line, delimiter, names) = best.unwrap_or_default();
        let at_line = |cause: String| MapError::new(format!("line {line}: {cause}"));
        match missing(&names)[..] {
            [] => {}
            [_, _, _, _] => {
                return Err(MapError::new(
                    "no header: the first line should be start_x,start_y,goal_x,goal_y",
                ));
            }
            ref some => return Err(at_line(format!("the header lacks {}", some.join(", ")))),
        }

        let mut positions = [None; 5];
        for (position, column) in positions.iter_mut().zip(COLUMNS) {
            let mut found = (0..names.len()).filter(|&index| is_column(names[index], column));
            *position = found.next();
            if found.next().is_some() {
                return Err(at_line(format!("the header has {column} twice")));
            }
        }
        let resembles = |name: &&&str| name.to_lowercase().contains("clear");
        if let (None, Some(name)) = (positions[4], names.iter().find(resembles)) {
            let name = text::quoted(name);
            tracing::warn!("{file}: line {line}: {name} is ignored; should it be `clearance`?");
        }
        Ok(Self {
            line,
            delimiter,
            width: names.len(),
            positions,
        })
    }

    /// The records under the header, each with the number of its first line.
    fn records<'a>(&self, text: &'a str) -> impl Iterator<Item = (usize, Record<'a>)> {
        let mut rest = text
            .splitn(self.line + 1, '\n')
            .nth(self.line)
            .unwrap_or("");
        let mut line = self.line + 1;
        std::iter::from_fn(move || {
            let (length, lines, record) = self.first_record(rest)?;
            (rest, line) = (&rest[length..], line + lines);
            Some((line - lines, record))
        })
    }

    /// The record at the start of `text`, after its length in bytes and in lines. A quoted note may
    /// run on over lines, but not over one that is a query: then its quote was a stray.
    fn first_record<'a>(&self, text: &'a str) -> Option<(usize, usize, Record<'a>)> {
        let mut lines = text.split_inclusive('\n');
        let first = lines.next()?;
        let alone = split(first, self.delimiter);
        let mut length = first.len();
        if alone.is_open {
            for (line, count) in lines.zip(2..LOOKAHEAD_LINES) {
                length += line.len();
                if line.matches('"').count() % 2 == 1 {
                    let joined = split(&text[..length], self.delimiter);
                    let is_note = |field: &&str| field.contains('\n') && !field.starts_with('"');
                    if self.cells(&joined).any(|cell| cell.contains('\n')) {
                        break;
                    } else if joined.is_open {
                        continue;
                    } else if joined.fields.iter().any(is_note) {
                        return Some((length, count, joined));
                    }
                    break;
                }
                let next = split(line, self.delimiter);
                if self.cells(&next).take(4).all(|c| text::number(c).is_some()) {
                    break;
                }
            }
        }
        Some((first.len(), 1, alone))
    }

    /// The record's cells in the order of [`COLUMNS`]; empty where it has none.
    fn cells<'a>(&self, record: &Record<'a>) -> impl Iterator<Item = &'a str> {
        let cell = |position: Option<usize>| record.fields.get(position?).copied();
        self.positions
            .map(cell)
            .into_iter()
            .map(|c| c.unwrap_or(""))
    }

    /// A blank row, a comment, or the header again where files were joined.
    fn is_filler(&self, record: &Record) -> bool {
        let mut named = self.cells(record).zip(&COLUMNS[..4]);
        let may_be_comment = self.positions.contains(&Some(0)) || record.fields.len() < self.width;
        record.fields.iter().all(|field| field.is_empty())
            || may_be_comment && begins_comment(record)
            || named.all(|(cell, column)| is_column(cell, column))
    }

    fn row(&self, record: &Record, marks: DecimalMarks, clearance: f64) -> Result<Row, String> {
        if record.fields.iter().skip(self.width).any(|f| !f.is_empty()) {
            return Err(format!(
                "the row has {} fields but the header has {}; is a decimal comma not quoted?",
                record.fields.len(),
                self.width
            ));
        }
        let mut numbers = [clearance; 5];
        for ((number, cell), column) in numbers.iter_mut().zip(self.cells(record)).zip(COLUMNS) {
            if !cell.is_empty() {
                *number = (marks.number(cell, self.delimiter))
                    .map_err(|fault| format!("{column} {} {fault}", text::quoted(cell)))?;
            } else if column != "clearance" {
                return Err(format!("{column} is missing"));
            }
        }
        let [start_x, start_y, goal_x, goal_y, clearance] = numbers;
        if clearance < 0.0 {
            return Err(format!("clearance {clearance:?} is negative"));
        }
        Ok(Row {
            start: Point::new(start_x, start_y),
            goal: Point::new(goal_x, goal_y),
            clearance,
        })
    }
}

/// `Start X (m)` names `start_x`.
fn is_column(name: &str, column: &str) -> bool {
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    let letters = || letters.clone().map(|letter| letter.to_ascii_lowercase());
    let wanted = || column.chars().filter(|&letter| letter != '_');
    letters().eq(wanted()) || letters().eq(wanted().chain(['m']))
}

/// A spreadsheet's error, such as `#N/A`, `#DIV/0!` or `####`, begins a bad row and no comment.
fn begins_comment(record: &Record) -> bool {
    record.fields[0].strip_prefix('#').is_some_and(|rest| {
        let is_code = rest.starts_with(|first: char| first.is_uppercase() || first == '#')
            && !rest.contains(|letter: char| letter.is_lowercase() || letter.is_whitespace());
        !is_code || record.fields[1..].iter().all(|field| field.is_empty())
    })
}
