//! Hands each row under the header to a reader, with its cells by column.

use super::columns::{Columns, Schema};
use super::header::{Header, is_commented};
use super::numbers::DecimalMarks;
use super::records::{Record, Records};
use crate::limits::MAX_QUERY_ROWS;
use crate::map::{MapError, text};

pub(crate) struct Table<T> {
    pub(crate) header_line: usize,
    pub(crate) headings: Vec<String>,
    /// Each row's value, or its line and why it has none. Comments and blank rows are left out.
    pub(crate) rows: Vec<Result<T, String>>,
    /// Each row's `id` or `name`, if it has one.
    pub(crate) labels: Vec<Option<String>>,
}

/// One row. Columns are numbered as in the schema.
pub(crate) struct Cells<'a> {
    fields: &'a [String],
    schema: Schema,
    columns: &'a Columns,
    marks: DecimalMarks,
    delimiter: char,
}

impl Cells<'_> {
    /// Empty where the row or the table has no such cell.
    pub(crate) fn text(&self, column: usize) -> &str {
        let position = self.columns.positions.get(column).copied().flatten();
        (position.and_then(|position| self.fields.get(position))).map_or("", String::as_str)
    }

    pub(crate) fn optional(&self, column: usize) -> Result<Option<f64>, String> {
        let cell = self.text(column);
        let number = (!cell.is_empty()).then(|| self.marks.number(cell, self.delimiter));
        (number.transpose())
            .map_err(|fault| format!("{} {} {fault}", self.name(column), text::quoted(cell)))
    }

    pub(crate) fn number(&self, column: usize) -> Result<f64, String> {
        (self.optional(column)?).ok_or_else(|| format!("{} is missing", self.name(column)))
    }

    fn label(&self) -> Option<String> {
        self.fields
            .get(self.columns.label?)
            .filter(|label| !label.is_empty())
            .cloned()
    }

    fn name(&self, column: usize) -> &'static str {
        self.schema.columns[column].0
    }

    fn check_width(&self) -> Result<(), String> {
        let (count, width) = (self.fields.len(), self.columns.width);
        if self.fields.iter().skip(width).all(String::is_empty) {
            return Ok(());
        }
        Err(format!(
            "the row has {count} fields but the header has {width}; is a decimal comma not quoted?"
        ))
    }

    /// A spreadsheet's error, such as `#N/A`, `#DIV/0!` or `####`, begins a bad row and no comment.
    /// Nor does a `#` in a full row's note.
    fn is_comment(&self) -> bool {
        let Some(rest) = self.fields[0].strip_prefix('#') else {
            return false;
        };
        let is_note =
            !self.columns.positions.contains(&Some(0)) && self.fields.len() >= self.columns.width;
        let is_code = rest.starts_with(|first: char| first.is_uppercase() || first == '#')
            && !rest.contains(|letter: char| letter.is_lowercase() || letter.is_whitespace())
            && self.fields[1..].iter().any(|field| !field.is_empty());
        !is_note && !is_code
    }
}

/// A bad row spoils no other.
pub(crate) fn read<T>(
    text: &str,
    schema: Schema,
    read_row: impl Fn(&Cells) -> Result<T, String>,
) -> Result<Table<T>, MapError> {
    if text.lines().nth(MAX_QUERY_ROWS).is_some() {
        return Err(MapError::too_large(format!(
            "the file is over the limit of {MAX_QUERY_ROWS} lines"
        )));
    }
    let header = Header::find(text, schema).ok_or_else(|| {
        let names = schema.missing(schema.required, &[]).join(",");
        MapError::new(format!("no header: the first line should be {names}"))
    })?;
    let (mut marks, mut rows, mut labels) = (DecimalMarks::default(), Vec::new(), Vec::new());
    for_each_row(text, &header, schema, marks, |_, cells| {
        (0..schema.columns.len()).for_each(|column| marks.observe(cells.text(column)));
    })?;
    for_each_row(text, &header, schema, marks, |line, cells| {
        match cells.check_width().and_then(|()| read_row(cells)) {
            Err(_) if cells.is_comment() => {}
            row => {
                rows.push(row.map_err(|cause| format!("line {line}: {cause}")));
                labels.push(cells.label());
            }
        }
    })?;
    Ok(Table {
        header_line: header.line,
        headings: header.headings,
        rows,
        labels,
    })
}

/// Where files were joined, each header counts for the rows under it, unless it is a comment.
fn for_each_row(
    text: &str,
    header: &Header,
    schema: Schema,
    marks: DecimalMarks,
    mut visit: impl FnMut(usize, &Cells),
) -> Result<(), MapError> {
    let delimiter = header.delimiter;
    let mut columns = Columns::new(schema, &header.headings)
        .map_err(|cause| MapError::new(format!("line {}: {cause}", header.line)))?;
    let is_row = |line: &str| line.split(delimiter).filter_map(text::number).count() >= 2;
    let holds_row = |field: &str| field.contains('\n') && field.lines().any(is_row);
    for record in Records::new(text, header.line, delimiter, |all| {
        all.iter().any(holds_row)
    }) {
        let Record { line, fields } = record?;
        let has_number = fields.iter().any(|field| field.parse::<f64>().is_ok());
        let is_header = !has_number && schema.lacking(&fields) == 0;
        if fields.iter().all(String::is_empty) || is_header && is_commented(&fields) {
            continue;
        }
        if is_header && let Ok(later) = Columns::new(schema, &fields) {
            columns = later;
            continue;
        }
        let cells = Cells {
            fields: &fields,
            schema,
            columns: &columns,
            marks,
            delimiter,
        };
        visit(line, &cells);
    }
    Ok(())
}
