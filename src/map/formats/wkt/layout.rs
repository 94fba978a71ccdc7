//! Where the geometries stand in a file: one after the other, in a column, or in `ogrinfo`'s report.

use std::path::Path;

use super::geometry::{self, described};
use super::spelling::{Source, Totals};
use crate::map::formats::datum::{self, Datum};
use crate::map::formats::features::Feature;
use crate::map::formats::table::{DELIMITERS, Record, Records, split};
use crate::map::{MapError, text};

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

/// The file's features, in metres. `datum` counts only if they are plainly in degrees.
pub(crate) fn features(
    text: &str,
    file: &Path,
    datum: Option<&Datum>,
) -> Result<Vec<Feature>, MapError> {
    let (mut source, mut totals) = (Source { text, offset: 0 }, Totals::default());
    let is_report = text.lines().any(|line| line.starts_with(FEATURE));
    let mut features = match Column::find(text).filter(|_| !is_report) {
        Some(column) => column.read(text, &mut totals)?,
        None => {
            let read = if is_report {
                read_report
            } else {
                read_sequence
            };
            read(&mut source, &mut totals).map_err(|error| {
                error.within(format_args!("line {}", text::line_at(text, source.offset)))
            })?
        }
    };
    if totals.is_in_degrees || datum::looks_like_degrees(&features) {
        match datum {
            Some(datum) => features.iter_mut().try_for_each(|one| datum.project(one))?,
            None => tracing::warn!(
                "{}: read as metres, but {}",
                file.display(),
                datum::advice(&features)
            ),
        }
    }
    Ok(features)
}

fn read_sequence(source: &mut Source, totals: &mut Totals) -> Result<Vec<Feature>, MapError> {
    let mut features = Vec::new();
    source.accept("WKT");
    while !source.peek().is_empty() {
        let feature = geometry::read(source, totals)?;
        // In a row that was copied from a table without its header, any field may be the name.
        let (rest, mut names) = (&source.text[source.offset..], Vec::new());
        if rest.starts_with('\t')
            && let Some(end) = rest.find(['\n', '(', ')']).or(Some(rest.len()))
            && !rest[end..].starts_with(['(', ')'])
        {
            names.extend(
                rest[..end]
                    .split('\t')
                    .map(|field| ("name".into(), field.into())),
            );
            source.offset += end;
        }
        features.push(described(feature, names)?);
        source.accept(";");
    }
    Ok(features)
}

/// Each feature is a paragraph of `name (Type) = value` lines, and then its geometry.
fn read_report(source: &mut Source, totals: &mut Totals) -> Result<Vec<Feature>, MapError> {
    let (mut features, mut properties) = (Vec::new(), Vec::new());
    let (mut offset, mut in_feature) = (0, false);
    for line in source.text.split_inclusive('\n') {
        if !line.starts_with(' ') {
            in_feature = line.starts_with(FEATURE);
            properties.clear();
        } else if let Some((heading, value)) = line.split_once(" = ") {
            let key = heading.split_whitespace().next().unwrap_or_default();
            properties.push((key.to_owned(), value.trim().to_owned()));
        } else if in_feature && offset >= source.offset {
            source.offset = offset;
            features.push(described(
                geometry::read(source, totals)?,
                properties.clone(),
            )?);
        }
        offset += line.len();
    }
    Ok(features)
}

/// The column of a table that holds the geometries.
struct Column {
    index: usize,
    delimiter: char,
    headings: Vec<String>,
    header_line: usize,
}

impl Column {
    fn find(text: &str) -> Option<Self> {
        const SEARCHED_LINES: usize = 100;
        let lines = text.lines().zip(1..).take(SEARCHED_LINES);
        for (line, header_line) in lines.filter(|(line, _)| text::has_content(line)) {
            // Under the one heading `WKT`, geometries simply follow each other.
            if line.trim().eq_ignore_ascii_case("wkt") {
                return None;
            }
            let found = DELIMITERS.into_iter().filter_map(|delimiter| {
                // A geometry may have millions of commas.
                let headings = split(line.get(..1 << 16).unwrap_or(line), delimiter);
                let position = |name| headings.iter().position(|h| h.eq_ignore_ascii_case(name));
                let index = HEADINGS.into_iter().find_map(position)?;
                Some(Self {
                    index,
                    delimiter,
                    headings,
                    header_line,
                })
            });
            let widest = found.max_by_key(|column| column.headings.len());
            if widest.is_some() || has_geometry(line) {
                return widest;
            }
        }
        None
    }

    fn read(&self, text: &str, totals: &mut Totals) -> Result<Vec<Feature>, MapError> {
        let has_swallowed = |fields: &csv::StringRecord| {
            let mut others = fields
                .iter()
                .enumerate()
                .filter(|&(index, _)| index != self.index);
            others.any(|(_, field)| field.contains('\n') && has_geometry(field))
        };
        let mut features = Vec::new();
        for record in Records::new(text, self.header_line, self.delimiter, has_swallowed) {
            let Record { line, fields } = record?;
            let feature = self.read_row(fields, totals);
            features.extend(feature.map_err(|error| error.within(format_args!("line {line}")))?);
        }
        Ok(features)
    }

    fn read_row(
        &self,
        mut fields: Vec<String>,
        totals: &mut Totals,
    ) -> Result<Option<Feature>, MapError> {
        // `psql` draws a rule under the header, and counts the rows at the end.
        let is_rule = fields
            .iter()
            .all(|field| field.chars().all(|c| "-+".contains(c)));
        let is_count =
            fields[0].starts_with('(') && fields[0].trim_end_matches(['s', ')']).ends_with(" row");
        if fields[0].starts_with('#') || is_rule || is_count {
            return Ok(None);
        }
        let Some(cell) = fields.get(self.index) else {
            return Err(MapError::new("the row ends before its geometry"));
        };
        if ["", "null"]
            .iter()
            .chain(&HEADINGS)
            .any(|word| cell.eq_ignore_ascii_case(word))
        {
            return Ok(None);
        }
        // A geometry without quotes has been cut at its own commas, or after its SRID.
        let mut depth = 0;
        let last = fields[self.index..].iter().position(|field| {
            depth += field.matches('(').count() as isize - field.matches(')').count() as isize;
            depth <= 0 && (field.contains(')') || !field.contains('='))
        });
        let end = last.map_or(fields.len(), |last| self.index + last + 1);
        let text = &fields[self.index..end].join(&self.delimiter.to_string());
        fields.drain(self.index + 1..end);
        let mut source = Source { text, offset: 0 };
        let feature = geometry::read(&mut source, totals)?;
        // A bracket too many would otherwise drop the holes after it.
        let is_hole = |next: &String| next.starts_with('(') && !next.contains(char::is_alphabetic);
        if !source.peek().is_empty() || fields.get(self.index + 1).is_some_and(is_hole) {
            return Err(MapError::new("the geometry's brackets do not match"));
        }
        fields[self.index].clear();
        described(feature, self.headings.iter().cloned().zip(fields).collect()).map(Some)
    }
}

fn has_geometry(text: &str) -> bool {
    let upper = text.to_ascii_uppercase();
    ["POLYGON", "LINESTRING", "POINT (", "POINT("]
        .iter()
        .any(|word| upper.contains(word))
}
