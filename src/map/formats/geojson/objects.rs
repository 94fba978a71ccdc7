//! From collections, features and geometries to features in metres.

use geojson::{GeoJson, GeometryValue, Position};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{openmower, spelling};
use crate::geometry::Point;
use crate::map::formats::Datum;
use crate::map::formats::features::Feature;
use crate::map::{MapError, Obstacle, text};

/// The features of one object, of a list, or of one object a line. With a datum, GeoJSON is in
/// degrees.
pub(crate) fn features(text: &str, datum: Option<&Datum>) -> Result<Vec<Feature>, MapError> {
    let text = &spelling::standard(text)?;
    if openmower::is_map(text) {
        return parse::<openmower::Document>(text)?.remove(0).features();
    }
    let objects: Vec<GeoJson> = match text.trim_start().starts_with('[') {
        true => parse::<Vec<GeoJson>>(text)?.into_iter().flatten().collect(),
        false => parse(text)?,
    };
    if objects.is_empty() {
        return Err(MapError::new("the file holds no GeoJSON"));
    }
    let written = objects.into_iter().flat_map(|object| match object {
        GeoJson::Geometry(geometry) => vec![geometry.into()],
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::FeatureCollection(collection) => collection.features,
    });
    let converted = written.zip(1..).map(|(written, number)| {
        feature(written, datum).map_err(|error| error.within(format_args!("feature {number}")))
    });
    converted.collect()
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<Vec<T>, MapError> {
    let mut stream = serde_json::Deserializer::from_str(text).into_iter();
    let values: Result<_, _> = stream.by_ref().collect();
    values.map_err(|error| {
        let message = error.to_string();
        match (error.line(), error.column()) {
            // The fault is in a whole object, and the stream has stayed at its start.
            (0, _) => text::fault_at(&message, text::line_at(text, stream.byte_offset()), 0),
            (line, column) if error.is_syntax() => text::syntax_fault(text, &message, line, column),
            (line, column) => text::fault_at(&message, line, column),
        }
    })
}

fn feature(written: geojson::Feature, datum: Option<&Datum>) -> Result<Feature, MapError> {
    let property = |(key, value)| match value {
        Value::String(text) => Some((key, text)),
        Value::Bool(_) | Value::Number(_) => Some((key, value.to_string())),
        _ => None,
    };
    let properties = written.properties.into_iter().flatten();
    let mut feature = Feature {
        properties: properties.filter_map(property).collect(),
        ..Feature::default()
    };
    let mut others = written.foreign_members.iter().flatten();
    let is_shape = |value: &Value| value.is_array() || value.get("coordinates").is_some();
    match written.geometry {
        Some(geometry) => add(geometry.value, &mut feature)?,
        None if others.any(|(_, value)| is_shape(value)) => {
            return Err(MapError::new("it lacks the key \"geometry\""));
        }
        None => {}
    }
    datum.map_or(Ok(()), |datum| datum.project(&mut feature))?;
    Ok(feature)
}

fn add(geometry: GeometryValue, to: &mut Feature) -> Result<(), MapError> {
    let point = |position: Position| match *position.as_slice() {
        [x, y] | [x, y, _] | [x, y, _, _] => Ok(Point::new(x, y)),
        _ => Err(MapError::new("a position is [x, y] or [x, y, z]")),
    };
    let line = |positions: Vec<Position>| -> Result<Vec<Point>, MapError> {
        positions.into_iter().map(point).collect()
    };
    let rings = |rings: Vec<Vec<Position>>| rings.into_iter().map(line).collect::<Result<_, _>>();
    match geometry {
        GeometryValue::Polygon { coordinates } => to.add_polygon(rings(coordinates)?),
        GeometryValue::MultiPolygon { coordinates } => {
            (coordinates.into_iter()).try_for_each(|polygon| to.add_polygon(rings(polygon)?))
        }
        GeometryValue::Point { coordinates } => {
            to.add_thin(Obstacle::Points(vec![point(coordinates)?]))
        }
        GeometryValue::MultiPoint { coordinates } => {
            to.add_thin(Obstacle::Points(line(coordinates)?))
        }
        GeometryValue::LineString { coordinates } => {
            to.add_thin(Obstacle::Wall(line(coordinates)?))
        }
        GeometryValue::MultiLineString { coordinates } => {
            (coordinates.into_iter()).try_for_each(|wall| to.add_thin(Obstacle::Wall(line(wall)?)))
        }
        GeometryValue::GeometryCollection { geometries } => {
            (geometries.into_iter()).try_for_each(|member| add(member.value, to))
        }
    }
}
