//! The values in a map's YAML. Each checks itself as it is read, so that a fault has its line.

use std::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, Expected, SeqAccess, Visitor};

use super::budget;
use crate::map::text;

/// Reads a scalar's text, quoted or not, with a function that explains what it refuses.
pub(crate) struct Scalar<F>(pub(crate) F);

impl<T, F: FnOnce(&str) -> Result<T, String>> Visitor<'_> for Scalar<F> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a single value")
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<T, E> {
        budget::spend(value.len()).map_err(E::custom)?;
        self.0(value.trim()).map_err(E::custom)
    }
}

impl<'de, T, F: FnOnce(&str) -> Result<T, String>> DeserializeSeed<'de> for Scalar<F> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_str(self)
    }
}

pub(crate) fn finite(value: &str) -> Result<f64, String> {
    text::number(value)
        .filter(|number| number.is_finite())
        .ok_or_else(|| format!("{} is not a finite number", text::quoted(value)))
}

pub(crate) fn flag(value: &str) -> Result<bool, String> {
    match (value.to_lowercase().as_str(), text::number(value)) {
        ("true" | "yes" | "on", _) | (_, Some(1.0)) => Ok(true),
        ("false" | "no" | "off", _) | (_, Some(0.0)) => Ok(false),
        _ => Err(format!(
            "{} is not 0, 1, true or false",
            text::quoted(value)
        )),
    }
}

/// `[x, y, yaw]`. The yaw may be NaN, which some map savers write.
pub(crate) struct Origin(pub(crate) [f64; 3]);

impl<'de> Deserialize<'de> for Origin {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Origin([0.0; 3]))
    }
}

impl<'de> Visitor<'de> for Origin {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("[x, y, yaw]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self, A::Error> {
        match two_or_three_numbers(items, &self)? {
            ([x, y], Some(yaw)) => Ok(Self([x, y, yaw])),
            (_, None) => Err(too_few(&self)),
        }
    }
}

/// Two finite numbers, and perhaps a third, which may be NaN.
pub(super) fn two_or_three_numbers<'de, A: SeqAccess<'de>>(
    mut items: A,
    form: &dyn Expected,
) -> Result<([f64; 2], Option<f64>), A::Error> {
    let mut next = || (items.next_element_seed(Scalar(finite))?).ok_or_else(|| too_few(form));
    let first = [next()?, next()?];
    let finite_or_nan = |value: &str| match text::is_nan(value) {
        true => Ok(f64::NAN),
        false => finite(value),
    };
    let Some(third) = items.next_element_seed(Scalar(finite_or_nan))? else {
        return Ok((first, None));
    };
    match items.next_element_seed(Scalar(|_: &str| Ok(())))? {
        None => Ok((first, Some(third))),
        Some(()) => Err(Error::custom(format!(
            "too many numbers for {form} (decimals take a point, not a comma)"
        ))),
    }
}

fn too_few<E: Error>(form: &dyn Expected) -> E {
    E::custom(format!("too few numbers for {form}"))
}

/// Reads a list of at least `shortest` items. A key without a value is an empty list.
#[derive(Clone, Copy)]
pub(crate) struct List<S> {
    pub(crate) item: S,
    pub(crate) shortest: usize,
}

impl<S> List<S> {
    fn checked<T, E: Error>(&self, items: Vec<T>) -> Result<Vec<T>, E> {
        if items.len() < self.shortest {
            return Err(E::custom(format!(
                "has {} points but needs at least {}",
                items.len(),
                self.shortest
            )));
        }
        Ok(items)
    }
}

impl<'de, S: DeserializeSeed<'de> + Copy> Visitor<'de> for List<S> {
    type Value = Vec<S::Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        self.checked(Vec::new())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element_seed(self.item)? {
            list.push(item);
        }
        self.checked(list)
    }
}

impl<'de, S: DeserializeSeed<'de> + Copy> DeserializeSeed<'de> for List<S> {
    type Value = Vec<S::Value>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}
