//! Cuts text into records and fields.

use std::io::{Cursor, SeekFrom};

use csv::{Position, Reader, ReaderBuilder, StringRecord};

use crate::map::MapError;

pub(crate) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// How many times over a text may be read again on account of stray quotes.
const MOST_REREADINGS: usize = 100;

pub(crate) struct Record {
    /// Its first, from 1.
    pub(crate) line: usize,
    /// Without their quotes and padding.
    pub(crate) fields: Vec<String>,
}

/// The records of a text. A quoted field may run over lines, unless `has_swallowed` finds rows in
/// the record: then its quote was a stray, and the record ends with its first line.
pub(crate) struct Records<'a, F> {
    text: &'a str,
    delimiter: char,
    reader: Reader<Cursor<&'a str>>,
    record: StringRecord,
    /// Where the next record is looked for.
    offset: usize,
    line: usize,
    reread: usize,
    has_swallowed: F,
}

impl<'a, F: Fn(&StringRecord) -> bool> Records<'a, F> {
    /// Reads the lines after the first `skipped`.
    pub(crate) fn new(text: &'a str, skipped: usize, delimiter: char, has_swallowed: F) -> Self {
        let text = text.splitn(skipped + 1, '\n').nth(skipped).unwrap_or("");
        Self {
            text,
            delimiter,
            reader: reader(text, delimiter),
            record: StringRecord::new(),
            offset: 0,
            line: skipped + 1,
            reread: 0,
            has_swallowed,
        }
    }

    fn read(&mut self) -> Result<Option<Record>, MapError> {
        let fault = |error: csv::Error| MapError::new(error.to_string());
        if !self.reader.read_record(&mut self.record).map_err(fault)? {
            return Ok(None);
        }
        let passed = &self.text[self.offset..self.reader.position().byte() as usize];
        let mut written = passed.trim_start_matches('\n');
        let blank_lines = passed.len() - written.len();
        let (line, mut fields) = (self.line + blank_lines, fields(&self.record));
        self.offset += blank_lines;
        if let Some((first, _)) = written.trim_end().split_once('\n')
            && (self.has_swallowed)(&self.record)
        {
            self.reread += written.len();
            if self.reread > MOST_REREADINGS * self.text.len() {
                return Err(MapError::new(format!(
                    "line {line}: this and many other lines open a quote and do not close it"
                )));
            }
            (fields, written) = (split(first, self.delimiter), &written[..=first.len()]);
            let (next, mut position) = ((self.offset + written.len()) as u64, Position::new());
            position.set_byte(next);
            (self.reader.seek_raw(SeekFrom::Start(next), position)).map_err(fault)?;
        }
        self.offset += written.len();
        self.line = line + written.matches('\n').count();
        Ok(Some(Record { line, fields }))
    }
}

impl<F: Fn(&StringRecord) -> bool> Iterator for Records<'_, F> {
    type Item = Result<Record, MapError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}

/// The fields of one line. An empty line has one.
pub(crate) fn split(line: &str, delimiter: char) -> Vec<String> {
    let record = reader(line, delimiter).into_records().flatten().next();
    record.map_or(vec![String::new()], |record| fields(&record))
}

fn reader(text: &str, delimiter: char) -> Reader<Cursor<&str>> {
    (ReaderBuilder::new().has_headers(false).flexible(true))
        .delimiter(delimiter as u8)
        .from_reader(Cursor::new(text))
}

/// The crate leaves single quotes, and double ones that follow a space.
fn fields(record: &StringRecord) -> Vec<String> {
    let unquoted = |field: &str| {
        let field = field.trim();
        let inside = |quote| field.strip_prefix(quote)?.strip_suffix(quote);
        (inside('"').or_else(|| inside('\'')).unwrap_or(field).trim()).to_owned()
    };
    record.iter().map(unquoted).collect()
}
