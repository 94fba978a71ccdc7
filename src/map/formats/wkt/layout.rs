//! Where the geometries stand in a file: one after the other, in a column, or in `ogrinfo`'s report.

use super::geometry::Parser;
use crate::map::formats::datum;
use crate::map::formats::table::{DELIMITERS, split};
use crate::map::{MapError, PolygonMap, text};

/// What QGIS, GDAL, PostGIS and GeoPandas call the column, the likeliest first.
const HEADINGS: [&str; 9] = [
    "wkt",
    "wkt_geom",
    "st_astext",
    "st_asewkt",
    "geometry",
    "geom",
    "the_geom",
    "wkb_geometry",
    "shape",
];
const FEATURE: &str = "OGRFeature(";

/// Unites all the file's geometries. `datum` counts only for those that are plainly in degrees.
pub(crate) fn parse(
    text: &str,
    name: &std::path::Path,
    datum: Option<[f64; 2]>,
) -> Result<PolygonMap, MapError> {
    let mut parser = Parser::new(text);
    let read = if text.lines().any(|line| line.starts_with(FEATURE)) {
        read_report(&mut parser)
    } else if let Some(column) = Column::find(text) {
        column.read(&mut parser)
    } else {
        read_sequence(&mut parser)
    };
    read.map_err(|error| {
        error.within(format_args!("line {}", text::line_at(text, parser.offset)))
    })?;

    let mut areas = parser.areas;
    if parser.is_in_degrees || datum::looks_like_degrees(&areas) {
        match datum {
            Some(datum) => datum::project(&mut areas, datum)?,
            None => tracing::warn!(
                "{}: read as metres, but {}",
                name.display(),
                datum::advice(&areas)
            ),
        }
    }
    PolygonMap::of_areas(areas)
}

fn rest_of_line(text: &str, offset: usize) -> &str {
    text[offset..].split('\n').next().unwrap_or_default()
}

fn read_sequence(parser: &mut Parser) -> Result<(), MapError> {
    parser.accept("WKT");
    while !parser.peek().is_empty() {
        parser.read_geometry()?;
        // Rows that were copied from a table without its header.
        let rest = &parser.text[parser.offset..];
        if rest.starts_with('\t')
            && let Some(end) = rest.find(['\n', '(', ')']).or(Some(rest.len()))
            && !rest[end..].starts_with(['(', ')'])
        {
            parser.offset += end;
        }
        parser.accept(";");
    }
    Ok(())
}

/// Each feature is a paragraph of `name (Type) = value` lines, and then its geometry.
fn read_report(parser: &mut Parser) -> Result<(), MapError> {
    let (mut offset, mut in_feature) = (0, false);
    for line in parser.text.split_inclusive('\n') {
        if !line.starts_with(' ') {
            in_feature = line.starts_with(FEATURE);
        } else if in_feature && !line.contains(" = ") && offset >= parser.offset {
            parser.offset = offset;
            parser.read_geometry()?;
        }
        offset += line.len();
    }
    Ok(())
}

/// The column of a table that holds the geometries. Their commas may be unquoted.
struct Column {
    index: usize,
    delimiter: char,
    first_row: usize,
}

impl Column {
    fn find(text: &str) -> Option<Self> {
        const SEARCHED_LINES: usize = 100;
        let mut first_row = 0;
        for line in text.split_inclusive('\n').take(SEARCHED_LINES) {
            first_row += line.len();
            if !text::has_content(line) {
                continue;
            }
            let found = DELIMITERS.into_iter().filter_map(|delimiter| {
                // A geometry may have millions of commas.
                let fields = split(line.get(..1 << 16).unwrap_or(line), delimiter).fields;
                let position =
                    |heading| fields.iter().position(|f| f.eq_ignore_ascii_case(heading));
                let index = HEADINGS.into_iter().find_map(position)?;
                Some((fields.len(), index, delimiter))
            });
            // Under the one heading `WKT`, geometries simply follow each other.
            match found.max() {
                Some((1, ..)) if line.trim().eq_ignore_ascii_case("wkt") => return None,
                Some((_, index, delimiter)) => {
                    return Some(Self {
                        index,
                        delimiter,
                        first_row,
                    });
                }
                None if line.to_ascii_uppercase().contains("POLYGON") => return None,
                None => {}
            }
        }
        None
    }

    fn read(&self, parser: &mut Parser) -> Result<(), MapError> {
        let text = parser.text;
        parser.offset = self.first_row;
        while parser.offset < text.len() {
            let line = rest_of_line(text, parser.offset);
            let is_filler = |letter: char| letter.is_whitespace() || "-+".contains(letter);
            let is_rule = line.chars().all(|c| is_filler(c) || c == self.delimiter);
            let is_count =
                line.starts_with('(') && line.trim_end_matches(['s', ')']).ends_with(" row");
            // `psql` draws a rule under the header, and counts the rows at the end.
            if line.starts_with('#') || is_rule || is_count {
                parser.offset += line.len() + 1;
            } else {
                self.read_row(parser)?;
            }
        }
        Ok(())
    }

    fn read_row(&self, parser: &mut Parser) -> Result<(), MapError> {
        let text = parser.text;
        for index in 0.. {
            let mut end = self.end_of_field(text, parser.offset);
            let field = text[parser.offset..end].trim().trim_matches('"');
            let is_absent = field.is_empty() || field.eq_ignore_ascii_case("null");
            let is_heading = HEADINGS.iter().any(|name| field.eq_ignore_ascii_case(name));
            if index == self.index && !is_absent && !is_heading {
                parser.read_geometry()?;
                end = self.end_of_plain_field(text, parser.offset);
                // A bracket too many would otherwise drop the holes after it.
                let rest = text[parser.offset..].trim_start_matches([' ', ',']);
                if rest.starts_with('(') || !matches!(text[parser.offset..end].trim(), "" | "\"") {
                    return Err(MapError::new("the geometry's brackets do not match"));
                }
            }
            let is_last = !text[end..].starts_with(self.delimiter);
            if is_last && index < self.index {
                return Err(MapError::new("the row ends before its geometry"));
            }
            parser.offset = end + 1;
            if is_last {
                break;
            }
        }
        Ok(())
    }

    /// A quoted field may hold delimiters and line ends, unless its quote is a stray.
    fn end_of_field(&self, text: &str, start: usize) -> usize {
        let Some(quoted) = text[start..].trim_start_matches(' ').strip_prefix('"') else {
            return self.end_of_plain_field(text, start);
        };
        let mut rest = quoted;
        while let Some((_, after)) = rest.split_once('"') {
            if let Some(after) = after.strip_prefix('"') {
                rest = after;
                continue;
            }
            let after = after.trim_start_matches(' ');
            if after.is_empty() || after.starts_with([self.delimiter, '\n']) {
                return text.len() - after.len();
            }
            break;
        }
        self.end_of_plain_field(text, start)
    }

    fn end_of_plain_field(&self, text: &str, start: usize) -> usize {
        let length = text[start..].find([self.delimiter, '\n']);
        length.map_or(text.len(), |length| start + length)
    }
}
