//! Lists of points.

use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};

use super::values::{List, two_or_three_numbers};
use crate::geometry::Point;
use crate::map::{validate_point, validate_vertex_count};

/// Reads at least `shortest` points, all `[x, y]` or all `[x, y, z]`.
#[derive(Clone, Copy)]
pub(crate) struct Points<'a> {
    /// The file's points so far, so that aliases cannot multiply them beyond the limit.
    pub(crate) count: &'a Cell<usize>,
    pub(crate) shortest: usize,
}

impl<'de> DeserializeSeed<'de> for Points<'_> {
    type Value = Vec<Point>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<Point>, D::Error> {
        let item = Vertex {
            count: self.count,
            has_z: &Cell::new(None),
        };
        let shortest = self.shortest;
        List { item, shortest }.deserialize(deserializer)
    }
}

#[derive(Clone, Copy)]
struct Vertex<'a> {
    count: &'a Cell<usize>,
    /// As the list's earlier points.
    has_z: &'a Cell<Option<bool>>,
}

impl<'de> Visitor<'de> for Vertex<'_> {
    type Value = Point;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a point [x, y]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Point, A::Error> {
        let (position, z) = two_or_three_numbers(items, &self)?;
        // A stray third number is also what `[1,5, 2]` looks like.
        if self.has_z.replace(Some(z.is_some())) == Some(z.is_none()) {
            return Err(Error::custom(
                "only some of these points have a z (decimals take a point, not a comma)",
            ));
        }
        let point = Point::from(position);
        self.count.set(self.count.get() + 1);
        validate_vertex_count(self.count.get())
            .and_then(|()| validate_point(point))
            .map_err(Error::custom)?;
        Ok(point)
    }
}

impl<'de> DeserializeSeed<'de> for Vertex<'_> {
    type Value = Point;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Point, D::Error> {
        deserializer.deserialize_seq(self)
    }
}
