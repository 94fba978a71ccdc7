//! From records to trips.

use std::path::Path;

use super::columns::{REQUIRED, remark_on_ignored};
use super::header::Header;
use super::records::{Entry, Records};
use crate::geometry::Point;
use crate::limits::MAX_QUERY_ROWS;
use crate::map::formats::table::DecimalMarks;
use crate::map::{Files, MapError, text};

/// A start or a goal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct End {
    pub(crate) point: Point,
    pub(crate) yaw: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trip {
    pub(crate) start: End,
    pub(crate) goal: End,
    pub(crate) clearance: Option<f64>,
}

/// A trip, or why the row is none.
pub(crate) type Row = Result<Trip, String>;

/// The rows of a file in order, or of standard input for `-`.
pub(crate) fn read(path: &Path, needs_yaws: bool, files: &mut Files) -> Result<Vec<Row>, MapError> {
    let (name, text) = match path.to_str() {
        Some("-") => ("stdin".to_owned(), files.standard_input()),
        _ => (path.display().to_string(), files.text(path)),
    };
    text.and_then(|text| parse(&text, &name, needs_yaws))
        .map_err(|error| error.within(&name))
}

pub(crate) fn parse(text: &str, name: &str, needs_yaws: bool) -> Result<Vec<Row>, MapError> {
    if text.lines().nth(MAX_QUERY_ROWS).is_some() {
        return Err(MapError::new(format!(
            "the file is over the limit of {MAX_QUERY_ROWS} lines"
        )));
    }
    let header = Header::find(text).ok_or_else(|| {
        MapError::new("no header: the first line should be start_x,start_y,goal_x,goal_y")
    })?;
    let records = Records::new(text, &header, needs_yaws)?;
    if let Some(remark) = remark_on_ignored(&header.headings) {
        tracing::warn!("{name}: line {}: {remark}", header.line);
    }
    let mut marks = DecimalMarks::default();
    for entry in records.clone() {
        for (_, cell) in entry.columns.cells(&entry.record) {
            marks.observe(cell);
        }
    }
    let rows = records.filter_map(|entry| match trip(&entry, marks, header.delimiter) {
        Ok(trip) => Some(Ok(trip)),
        Err(_) if is_comment(&entry) => None,
        Err(cause) => Some(Err(format!("{name}: line {}: {cause}", entry.line))),
    });
    Ok(rows.collect())
}

fn trip(entry: &Entry, marks: DecimalMarks, delimiter: char) -> Result<Trip, String> {
    let (fields, width) = (&entry.record.fields, entry.columns.width);
    if fields.iter().skip(width).any(|field| !field.is_empty()) {
        return Err(format!(
            "the row has {} fields but the header has {width}; is a decimal comma not quoted?",
            fields.len()
        ));
    }
    let cells = entry.columns.cells(&entry.record);
    let optional = |index: usize| {
        let (column, cell) = cells[index];
        let number = (!cell.is_empty()).then(|| marks.number(cell, delimiter));
        (number.transpose()).map_err(|fault| format!("{column} {} {fault}", text::quoted(cell)))
    };
    let required = |index| optional(index)?.ok_or_else(|| format!("{} is missing", cells[index].0));
    let end = |x: usize, yaw: usize| -> Result<End, String> {
        let point = Point::new(required(x)?, required(x + 1)?);
        optional(yaw).map(|yaw| End { point, yaw })
    };
    let (start, goal) = (end(0, REQUIRED + 1)?, end(2, REQUIRED + 2)?);
    match optional(REQUIRED)? {
        Some(clearance) if clearance < 0.0 => Err(format!("clearance {clearance:?} is negative")),
        clearance => Ok(Trip {
            start,
            goal,
            clearance,
        }),
    }
}

/// A spreadsheet's error, such as `#N/A`, `#DIV/0!` or `####`, begins a bad row and no comment.
/// Nor does a `#` in a full row's note.
fn is_comment(
    Entry {
        record, columns, ..
    }: &Entry,
) -> bool {
    let Some(rest) = record.fields[0].strip_prefix('#') else {
        return false;
    };
    let is_note = !columns.uses_first_field() && record.fields.len() >= columns.width;
    let is_code = rest.starts_with(|first: char| first.is_uppercase() || first == '#')
        && !rest.contains(|letter: char| letter.is_lowercase() || letter.is_whitespace())
        && record.fields[1..].iter().any(|field| !field.is_empty());
    !is_note && !is_code
}
