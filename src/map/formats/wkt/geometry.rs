//! The grammar of one geometry.
//!
//! Own code rather than the `wkt` crate, because a fault has to name its line, nesting has to be
//! bounded, and PostGIS writes Z values without announcing them.

use crate::geometry::Point;
use crate::limits::MAX_NESTING;
use crate::map::{Area, MapError, text, validate_point, validate_vertex_count};

/// Gathers the polygons of the geometries that it is shown.
pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) offset: usize,
    pub(super) areas: Vec<Area>,
    /// A geometry has said that it is in longitudes and latitudes.
    pub(super) is_in_degrees: bool,
    vertices: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: 0,
            areas: Vec::new(),
            is_in_degrees: false,
            vertices: 0,
        }
    }

    /// Reads the geometry at the offset, and stops right after it.
    pub(super) fn read_geometry(&mut self) -> Result<(), MapError> {
        if self.accept("SRID") {
            self.expect("=")?;
            self.is_in_degrees |= self.take() == "4326";
            self.expect(";")?;
        }
        self.geometry(0)
    }

    fn geometry(&mut self, depth: usize) -> Result<(), MapError> {
        if depth >= MAX_NESTING {
            return Err(MapError::new(format!(
                "collections are nested deeper than the limit of {MAX_NESTING}"
            )));
        }
        let word = self.peek().to_ascii_uppercase();
        let kind = word.trim_end_matches(['Z', 'M']);
        let member = |parser: &mut Self| match parser.peek() {
            "(" if kind == "MULTISURFACE" => parser.polygon(),
            _ => parser.geometry(depth + 1),
        };
        match kind {
            "POLYGON" | "CURVEPOLYGON" => self.take_name().polygon(),
            "MULTIPOLYGON" => self.take_name().list(Self::polygon).map(drop),
            "GEOMETRYCOLLECTION" | "MULTISURFACE" => self.take_name().list(member).map(drop),
            _ => Err(self.unexpected("POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION")),
        }
    }

    fn take_name(&mut self) -> &mut Self {
        self.take();
        let _ = self.accept("Z") || self.accept("M") || self.accept("ZM");
        self
    }

    fn polygon(&mut self) -> Result<(), MapError> {
        let mut rings = self.list(Self::ring)?.into_iter();
        if let Some(outer) = rings.next() {
            let holes = rings.collect();
            self.areas.push(Area { outer, holes });
        }
        Ok(())
    }

    /// A GeoPackage may hold straight rings as compound curves.
    fn ring(&mut self) -> Result<Vec<Point>, MapError> {
        let points = match self.peek_begins("COMPOUNDCURVE") {
            true => self.take_name().list(Self::line)?.concat(),
            false => self.line()?,
        };
        if points.len() < 3 {
            return Err(MapError::new("a ring needs at least 3 points"));
        }
        Ok(points)
    }

    fn line(&mut self) -> Result<Vec<Point>, MapError> {
        if self.peek_begins("CIRCULARSTRING") {
            return Err(MapError::new(
                "arcs cannot be read; make them straight first, as `ogr2ogr -nlt CONVERT_TO_LINEAR` \
                 does",
            ));
        }
        let mut dimensions = None;
        self.list(|parser| {
            let (point, count) = parser.position()?;
            // Also what a missing comma or a decimal comma looks like.
            if *dimensions.get_or_insert(count) != count {
                return Err(MapError::new(
                    "the points of a ring differ in their number of coordinates; is a comma \
                     missing, or used for decimals?",
                ));
            }
            Ok(point)
        })
    }

    /// A point, and how many coordinates it was given with. Z and M are dropped.
    fn position(&mut self) -> Result<(Point, usize), MapError> {
        let point = Point::new(self.number()?, self.number()?);
        validate_point(point)?;
        self.vertices += 1;
        validate_vertex_count(self.vertices)?;
        let mut count = 2;
        while count < 4 && !matches!(self.peek(), "," | ")" | "") {
            let word = self.peek();
            if text::number(word).is_none() && !text::is_nan(word) {
                return Err(self.unexpected("a number, a comma or a bracket"));
            }
            self.take();
            count += 1;
        }
        Ok((point, count))
    }

    fn number(&mut self) -> Result<f64, MapError> {
        let value = text::number(self.peek())
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.unexpected("a finite number"))?;
        self.take();
        Ok(value)
    }

    /// `EMPTY`, or items between brackets.
    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, MapError>,
    ) -> Result<Vec<T>, MapError> {
        let mut items = Vec::new();
        if self.accept("EMPTY") {
            return Ok(items);
        }
        self.expect("(")?;
        loop {
            items.push(item(self)?);
            if !self.accept(",") {
                return self.expect(")").map(|()| items);
            }
        }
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

    fn peek_begins(&mut self, name: &str) -> bool {
        let start = self.peek().get(..name.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(name))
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
