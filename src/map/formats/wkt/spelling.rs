//! Cuts one geometry out of a text, and respells it as the `wkt` crate takes it.
//!
//! GIS programs write what the crate refuses: an SRID, Z values that are NaN or unannounced, and
//! curve types with straight sides. The crate also bounds neither depth nor size.

use std::fmt::Write;

use crate::geometry::Point;
use crate::limits::MAX_NESTING;
use crate::map::{MapError, text, validate_point, validate_vertex_count};

/// Each keyword with what stands for it. A compound curve becomes the ring of all its points.
const KEYWORDS: [(&str, &str); 12] = [
    ("POLYGON", "POLYGON"),
    ("CURVEPOLYGON", "POLYGON"),
    ("MULTIPOLYGON", "MULTIPOLYGON"),
    ("GEOMETRYCOLLECTION", "GEOMETRYCOLLECTION"),
    ("MULTISURFACE", "GEOMETRYCOLLECTION"),
    ("COMPOUNDCURVE", ""),
    ("LINESTRING", "LINESTRING"),
    ("MULTILINESTRING", "MULTILINESTRING"),
    ("POINT", "POINT"),
    ("MULTIPOINT", "MULTIPOINT"),
    ("EMPTY", " EMPTY"),
    ("", ""),
];

/// What is learnt from all the geometries of a file.
#[derive(Default)]
pub(super) struct Totals {
    /// A geometry has said that it is in longitudes and latitudes.
    pub(super) is_in_degrees: bool,
    vertices: usize,
}

pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Source<'a> {
    /// The geometry at the offset, in two dimensions. It stops right after it, or at its fault.
    pub(super) fn geometry(&mut self, totals: &mut Totals) -> Result<String, MapError> {
        if self.accept("SRID") {
            self.expect("=")?;
            totals.is_in_degrees |= self.take() == "4326";
            self.expect(";")?;
        }
        // `open` has the keyword before each open bracket.
        let (mut plain, mut open, mut keyword) = (String::new(), Vec::new(), "");
        let mut dimensions = None;
        loop {
            let token = self.peek();
            match (token, open.last().copied()) {
                ("", _) => return Err(self.unexpected("a polygon or \")\"")),
                ("(", outer) if outer.is_some() || !keyword.is_empty() => {
                    plain += match outer {
                        Some("COMPOUNDCURVE") => "",
                        Some("MULTISURFACE") if keyword.is_empty() => "POLYGON(",
                        _ => "(",
                    };
                    open.push(std::mem::take(&mut keyword));
                    dimensions = None;
                }
                (")", Some(_)) => {
                    open.pop();
                    plain.extend((open.last() != Some(&"COMPOUNDCURVE")).then_some(')'));
                }
                (",", Some(_)) => {
                    (keyword, totals.vertices) = ("", totals.vertices + 1);
                    plain.push(',');
                }
                (_, Some(_)) if text::number(token).is_some() => {
                    let Point { coords } = self.position(&mut dimensions)?;
                    let _ = write!(plain, "{:?} {:?}", coords.x, coords.y);
                    continue;
                }
                (_, outer) => {
                    let (name, spelt) = self.keyword(outer.is_some())?;
                    keyword = if name.is_empty() { keyword } else { name };
                    plain += spelt;
                }
            }
            self.take();
            validate_vertex_count(totals.vertices + 1)?;
            if open.len() > MAX_NESTING {
                return Err(MapError::too_large(format!(
                    "collections are nested deeper than the limit of {MAX_NESTING}"
                )));
            }
            if open.is_empty() && (token == ")" || keyword == "EMPTY") {
                return Ok(plain);
            }
        }
    }

    /// The entry of [`KEYWORDS`] for the next word. A lone Z or M has the empty one.
    fn keyword(&mut self, is_inside: bool) -> Result<(&'static str, &'static str), MapError> {
        let word = self.peek().to_ascii_uppercase();
        let name = word.trim_end_matches(['Z', 'M']);
        match KEYWORDS.into_iter().find(|&(known, _)| known == name) {
            Some(entry) => Ok(entry),
            None if name == "CIRCULARSTRING" => Err(MapError::new(
                "arcs cannot be read; make them straight first, as `ogr2ogr -nlt CONVERT_TO_LINEAR` \
                 does",
            )),
            None if is_inside => Err(self.unexpected("a finite number")),
            None => Err(self.unexpected("POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION")),
        }
    }

    /// Z and M are dropped. `dimensions` is the number of coordinates of the ring's other points.
    fn position(&mut self, dimensions: &mut Option<usize>) -> Result<Point, MapError> {
        let point = Point::new(self.number()?, self.number()?);
        validate_point(point)?;
        let mut count = 2;
        while !matches!(self.peek(), "," | ")" | "") {
            let word = self.peek();
            if count == 4 || text::number(word).is_none() && !text::is_nan(word) {
                return Err(self.unexpected("a comma or a bracket"));
            }
            self.take();
            count += 1;
        }
        if *dimensions.get_or_insert(count) != count {
            return Err(MapError::new(
                "the points of a ring differ in their number of coordinates; is a comma missing, \
                 or used for decimals?",
            ));
        }
        Ok(point)
    }

    fn number(&mut self) -> Result<f64, MapError> {
        let value = text::number(self.peek())
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.unexpected("a finite number"))?;
        self.take();
        Ok(value)
    }

    /// The next word or punctuation mark; empty at the end. Quotes and `#` comments are skipped.
    pub(super) fn peek(&mut self) -> &'a str {
        let is_space = |letter: char| letter.is_whitespace() || letter == '"';
        let mut rest = self.text[self.offset..].trim_start_matches(is_space);
        while rest.starts_with('#') {
            let (_, after) = rest.split_once('\n').unwrap_or_default();
            rest = after.trim_start_matches(is_space);
        }
        if rest.is_empty() {
            return rest;
        }
        self.offset = self.text.len() - rest.len();
        let end = rest.find(|c| is_space(c) || matches!(c, '(' | ')' | ',' | ';' | '='));
        &rest[..end.unwrap_or(rest.len()).max(1)]
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.offset += token.len();
        token
    }

    pub(super) fn accept(&mut self, token: &str) -> bool {
        let found = self.peek().eq_ignore_ascii_case(token);
        if found {
            self.take();
        }
        found
    }

    fn expect(&mut self, token: &str) -> Result<(), MapError> {
        if self.accept(token) {
            Ok(())
        } else {
            Err(self.unexpected(&text::quoted(token)))
        }
    }

    fn unexpected(&mut self, wanted: &str) -> MapError {
        MapError::new(match self.peek() {
            "" => format!("expected {wanted}, but the file ends"),
            found => format!("expected {wanted}, found {}", text::quoted(found)),
        })
    }
}
