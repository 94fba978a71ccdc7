//! Well-known text: the polygons of a walkable area.
//!
//! Own code rather than the `wkt` crate, because a fault has to name its line, nesting has to be
//! bounded, and PostGIS writes Z values without announcing them.

use crate::geometry::Point;
use crate::limits::MAX_NESTING;
use crate::map::{Area, MapError, PolygonMap, text, validate_point, validate_vertex_count};

/// Reads one geometry, or several one after the other, which are united.
pub(super) fn parse(text: &str) -> Result<PolygonMap, MapError> {
    let mut parser = Parser {
        text,
        offset: 0,
        vertices: 0,
        areas: Vec::new(),
    };
    if let Err(error) = parser.file() {
        let line = text::line_at(text, parser.offset);
        return Err(error.within(format_args!("line {line}")));
    }
    if parser.areas.is_empty() {
        return Err(MapError::new("the file holds no polygon"));
    }
    Ok(PolygonMap {
        areas: parser.areas,
        obstacles: Vec::new(),
    })
}

struct Parser<'a> {
    text: &'a str,
    offset: usize,
    vertices: usize,
    areas: Vec<Area>,
}

impl<'a> Parser<'a> {
    fn file(&mut self) -> Result<(), MapError> {
        // The heading of a one-column table, as GDAL and QGIS export it.
        self.accept("WKT");
        while !self.peek().is_empty() {
            if self.accept("SRID") {
                self.expect("=")?;
                if self.take() == "4326" {
                    tracing::warn!("SRID 4326 is in degrees, but coordinates are read as metres");
                }
                self.expect(";")?;
            }
            self.geometry(0)?;
            self.accept(";");
        }
        Ok(())
    }

    fn geometry(&mut self, depth: usize) -> Result<(), MapError> {
        if depth >= MAX_NESTING {
            return Err(MapError::new(format!(
                "collections are nested deeper than the limit of {MAX_NESTING}"
            )));
        }
        let word = self.peek().to_ascii_uppercase();
        let kind = word.trim_end_matches(['Z', 'M']);
        if !matches!(kind, "POLYGON" | "MULTIPOLYGON" | "GEOMETRYCOLLECTION") {
            return Err(self.unexpected("POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION"));
        }
        self.take();
        let _ = self.accept("Z") || self.accept("M") || self.accept("ZM");
        match kind {
            "POLYGON" => self.polygon(),
            "MULTIPOLYGON" => self.list(Self::polygon).map(drop),
            _ => self.list(|parser| parser.geometry(depth + 1)).map(drop),
        }
    }

    fn polygon(&mut self) -> Result<(), MapError> {
        let mut rings = self.list(Self::ring)?.into_iter();
        if let Some(outer) = rings.next() {
            let holes = rings.collect();
            self.areas.push(Area { outer, holes });
        }
        Ok(())
    }

    fn ring(&mut self) -> Result<Vec<Point>, MapError> {
        let mut dimensions = None;
        let points = self.list(|parser| {
            let (point, count) = parser.position()?;
            // Also what a missing comma or a decimal comma looks like.
            if *dimensions.get_or_insert(count) != count {
                return Err(MapError::new(
                    "the points of a ring differ in their number of coordinates; is a comma \
                     missing, or used for decimals?",
                ));
            }
            Ok(point)
        })?;
        if points.len() < 3 {
            return Err(MapError::new("a ring needs at least 3 points"));
        }
        Ok(points)
    }

    /// A point, and how many coordinates it was given with. Z and M are dropped.
    fn position(&mut self) -> Result<(Point, usize), MapError> {
        let point = Point::new(self.number()?, self.number()?);
        validate_point(point)?;
        self.vertices += 1;
        validate_vertex_count(self.vertices)?;
        let mut count = 2;
        while count < 4 && !matches!(self.peek(), "," | ")" | "") {
            self.number()?;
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
    fn peek(&mut self) -> &'a str {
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

    fn accept(&mut self, token: &str) -> bool {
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
