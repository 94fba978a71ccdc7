//! Collections, features and geometries.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::coordinates::{Coordinates, Reader};
use crate::map::formats::datum;
use crate::map::{Area, MapError, PolygonMap, text};

/// Each type with the key that holds its content.
const TYPES: [(&str, &str); 9] = [
    ("FeatureCollection", "features"),
    ("Feature", "geometry"),
    ("GeometryCollection", "geometries"),
    ("Polygon", "coordinates"),
    ("MultiPolygon", "coordinates"),
    ("Point", "coordinates"),
    ("MultiPoint", "coordinates"),
    ("LineString", "coordinates"),
    ("MultiLineString", "coordinates"),
];

/// Unites the polygons of one object, or of one a line.
pub(crate) fn parse(
    text: &str,
    name: &Path,
    datum: Option<[f64; 2]>,
) -> Result<PolygonMap, MapError> {
    let mut found = Found::default();
    // Python writes NaN, which is not JSON, for a z or a property that it lacks.
    let text = &*match text.contains("NaN") {
        true => Cow::Owned(text.replace("NaN", "null")),
        false => Cow::Borrowed(text),
    };
    let mut source = serde_json::Deserializer::from_str(text);
    loop {
        (&mut found).deserialize(&mut source).map_err(|error| {
            let (message, line, column) = (error.to_string(), error.line(), error.column());
            match error.is_syntax() {
                true => text::syntax_fault(text, &message, line, column),
                false => text::fault_at(&message, line, column),
            }
        })?;
        if source.end().is_ok() {
            break;
        }
    }
    if !found.ignored.is_empty() {
        let (name, types) = (name.display(), Vec::from_iter(found.ignored).join(", "));
        tracing::warn!("{name}: only polygons and their holes count; ignoring each {types}");
    }
    match datum {
        Some(datum) => datum::project(&mut found.areas, datum)?,
        None if datum::looks_like_degrees(&found.areas) => {
            return Err(MapError::new(datum::advice(&found.areas)));
        }
        None => {}
    }
    PolygonMap::of_areas(found.areas)
}

#[derive(Default)]
struct Found {
    areas: Vec<Area>,
    /// The types of the geometries that have no area.
    ignored: BTreeSet<&'static str>,
    vertices: Cell<usize>,
}

impl Found {
    fn add(&mut self, kind: &'static str, coordinates: Coordinates) -> Result<(), &'static str> {
        let polygons = match kind {
            "Polygon" => vec![coordinates],
            "MultiPolygon" => coordinates.into_list()?,
            _ => {
                self.ignored.insert(kind);
                return Ok(());
            }
        };
        for polygon in polygons {
            self.areas.extend(polygon.into_area()?);
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Found {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Found {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a GeoJSON object")
    }

    /// A feature may have no geometry.
    fn visit_unit<E: Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(&mut *self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let (mut keys, mut kind, mut coordinates) = (Vec::new(), None, None);
        while let Some(key) = entries.next_key::<String>()? {
            let key = key.trim().to_lowercase();
            if keys.contains(&key) {
                return Err(Error::custom(format!("the key \"{key}\" is given twice")));
            }
            match key.as_str() {
                "type" => kind = Some(type_named(&entries.next_value::<String>()?)?),
                "coordinates" => {
                    coordinates = Some(entries.next_value_seed(Reader(&self.vertices))?)
                }
                "features" | "geometry" | "geometries" => entries.next_value_seed(&mut *self)?,
                _ => {
                    entries.next_value::<IgnoredAny>()?;
                    continue;
                }
            }
            keys.push(key);
        }
        let lacks =
            |what: &str, key: &str| Error::custom(format!("{what} lacks the key \"{key}\""));
        let (kind, content) = kind.ok_or_else(|| lacks("a GeoJSON object", "type"))?;
        if !keys.iter().any(|key| key == content) {
            return Err(lacks(&format!("a {kind}"), content));
        }
        match coordinates.filter(|_| content == "coordinates") {
            Some(coordinates) => self.add(kind, coordinates).map_err(Error::custom),
            None => Ok(()),
        }
    }
}

fn type_named<E: Error>(name: &str) -> Result<(&'static str, &'static str), E> {
    let found = (TYPES.into_iter()).find(|(kind, _)| kind.eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| E::custom(format!("{} is no type of GeoJSON", text::quoted(name))))
}
