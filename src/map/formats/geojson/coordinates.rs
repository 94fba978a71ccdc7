//! A geometry's coordinates, which may come before the type that says how deep they are nested.

use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};

use crate::geometry::Point;
use crate::map::{Area, text, validate_point, validate_vertex_count};

pub(super) enum Coordinates {
    Number(f64),
    Position(Point),
    List(Vec<Coordinates>),
}

impl Coordinates {
    /// `None` for an empty polygon.
    pub(super) fn into_area(self) -> Result<Option<Area>, &'static str> {
        let rings = self.into_list()?.into_iter().map(Self::into_ring);
        let mut rings = rings.collect::<Result<Vec<_>, _>>()?.into_iter();
        let outer = rings.next();
        let holes = rings.collect();
        Ok(outer.map(|outer| Area { outer, holes }))
    }

    pub(super) fn into_list(self) -> Result<Vec<Self>, &'static str> {
        match self {
            Self::List(items) => Ok(items),
            _ => Err("the coordinates have too few brackets for their type"),
        }
    }

    fn into_ring(self) -> Result<Vec<Point>, &'static str> {
        let point = |item| match item {
            Self::Position(point) => Ok(point),
            _ => Err("the coordinates have too many brackets for their type"),
        };
        let ring: Result<Vec<_>, _> = self.into_list()?.into_iter().map(point).collect();
        Some(ring?)
            .filter(|ring| ring.len() >= 3)
            .ok_or("a ring needs at least 3 points")
    }
}

/// Counts every list as a vertex, so that empty ones cannot fill the memory either.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a>(pub(super) &'a Cell<usize>);

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Coordinates;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Coordinates, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Coordinates;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a number or a list of coordinates")
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(number))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Coordinates, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Coordinates, E> {
        self.visit_f64(number as f64)
    }

    /// What JSON's writers make of a NaN z.
    fn visit_unit<E: Error>(self) -> Result<Coordinates, E> {
        self.visit_f64(f64::NAN)
    }

    fn visit_str<E: Error>(self, quoted: &str) -> Result<Coordinates, E> {
        let refusal = || E::custom(format!("{} is not a number", text::quoted(quoted)));
        self.visit_f64(text::number(quoted).ok_or_else(refusal)?)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Coordinates, A::Error> {
        /// x, y, z and a measure.
        const LONGEST_POSITION: usize = 4;
        self.0.set(self.0.get() + 1);
        validate_vertex_count(self.0.get()).map_err(Error::custom)?;
        let malformed = || Error::custom("a position is [x, y] or [x, y, z]");
        let (mut lists, mut numbers, mut count) = (Vec::new(), [0.0; LONGEST_POSITION], 0);
        while let Some(item) = items.next_element_seed(self)? {
            match item {
                Coordinates::Number(number) => {
                    *numbers.get_mut(count).ok_or_else(malformed)? = number;
                    count += 1;
                }
                list => lists.push(list),
            }
        }
        if count == 0 {
            return Ok(Coordinates::List(lists));
        }
        if count == 1 || !lists.is_empty() {
            return Err(malformed());
        }
        let point = Point::new(numbers[0], numbers[1]);
        validate_point(point).map_err(Error::custom)?;
        Ok(Coordinates::Position(point))
    }
}
