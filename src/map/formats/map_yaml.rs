//! A map's YAML file: which keys it has, and so which kind of map it is.

use std::cell::Cell;
use std::fmt;
use std::path::Path;

use serde::de::{IgnoredAny, MapAccess, Visitor};

use super::ros_map::{self, Purpose, RosMapKeys};
use super::yaml::{self, List, Origin, Points, Scalar, finite, flag};
use super::{Files, text};
use crate::geometry::Point;
use crate::map::{Map, MapError, Obstacle, PolygonMap};

const POLYGON_KEYS: [&str; 4] = ["boundary", "obstacles", "walls", "points"];
const ROS_KEYS: [&str; 7] = [
    "image",
    "resolution",
    "origin",
    "negate",
    "occupied_thresh",
    "free_thresh",
    "mode",
];

pub(super) fn read(path: &Path, purpose: Purpose, files: &mut Files) -> Result<Map, MapError> {
    let text = &files.text(path)?;
    let document = yaml::parse(text, Document::default())?;
    let stranger = |known: &[&str]| document.keys.iter().find(|k| !known.contains(&k.as_str()));
    let misplaced = |key: &str, advice: &str| {
        let error = MapError::new(format!("unknown key {}; {advice}", text::quoted(key)));
        match line_of_key(text, key) {
            Some(line) => error.within(format_args!("line {line}")),
            None => error,
        }
    };
    if let Some(boundary) = document.boundary {
        if let Some(key) = stranger(&POLYGON_KEYS) {
            let advice = "a polygon map has boundary, obstacles, walls and points";
            return Err(misplaced(key, advice));
        }
        return PolygonMap::new(boundary, document.obstacles).map(Map::Polygons);
    }
    if document.ros.image.is_none() {
        let advice = "a map needs the key `image` (a ROS map) or `boundary` (a polygon map)";
        return Err(match stranger(&[&ROS_KEYS[..], &POLYGON_KEYS].concat()) {
            Some(key) => misplaced(key, advice),
            None => MapError::new(advice),
        });
    }
    if let Some(key) = (document.keys.iter()).find(|key| POLYGON_KEYS.contains(&key.as_str())) {
        return Err(misplaced(key, "a map with an image takes no shapes"));
    }
    if let Some(key) = stranger(&ROS_KEYS) {
        let (file, key) = (path.display(), text::quoted(key));
        tracing::warn!("{file}: the key {key} means nothing in a ROS map and is ignored");
    }
    ros_map::load(document.ros, path, purpose, files).map(Map::Grid)
}

fn line_of_key(text: &str, key: &str) -> Option<usize> {
    let names_key = |line: &str| {
        line.split_once(':')
            .is_some_and(|(name, _)| name.trim_matches([' ', '"', '\'', '{']).to_lowercase() == key)
    };
    text.lines().position(names_key).map(|index| index + 1)
}

#[derive(Default)]
struct Document {
    /// All that the file has, in lower case.
    keys: Vec<String>,
    ros: RosMapKeys,
    boundary: Option<Vec<Point>>,
    obstacles: Vec<Obstacle>,
}

impl Document {
    fn new_key(&self, written: &str) -> Result<String, String> {
        let key = written.to_lowercase();
        let is_known = ROS_KEYS.contains(&key.as_str()) || POLYGON_KEYS.contains(&key.as_str());
        if is_known && self.keys.contains(&key) {
            return Err(format!("the key `{key}` is given twice"));
        }
        Ok(key)
    }
}

impl<'de> Visitor<'de> for Document {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a map's keys, such as `image: map.pgm` or `boundary: [...]`")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        let vertices = Cell::new(0);
        let points = |shortest| Points {
            count: &vertices,
            shortest,
        };
        let shapes = List {
            item: points(1),
            shortest: 0,
        };
        while let Some(key) = entries.next_key_seed(Scalar(|key: &str| self.new_key(key)))? {
            let name = key.as_str();
            let (ros, obstacles) = (&mut self.ros, &mut self.obstacles);
            match name {
                "boundary" => self.boundary = Some(entries.next_value_seed(points(3))?),
                "obstacles" => {
                    let polygons = entries.next_value_seed(shapes)?;
                    obstacles.extend(polygons.into_iter().map(Obstacle::Polygon));
                }
                "walls" => {
                    let walls = entries.next_value_seed(shapes)?;
                    obstacles.extend(walls.into_iter().map(Obstacle::Wall));
                }
                "points" => obstacles.push(Obstacle::Points(entries.next_value_seed(points(0))?)),
                "image" => ros.image = Some(entries.next_value_seed(Scalar(ros_map::image))?),
                "resolution" => ros.resolution = Some(entries.next_value_seed(Scalar(finite))?),
                "origin" => ros.origin = Some(entries.next_value::<Origin>()?.0),
                "negate" => ros.negate = Some(entries.next_value_seed(Scalar(flag))?),
                "occupied_thresh" => {
                    ros.occupied = Some(entries.next_value_seed(Scalar(ros_map::threshold))?);
                }
                "free_thresh" => {
                    ros.free = Some(entries.next_value_seed(Scalar(ros_map::threshold))?);
                }
                "mode" => ros.mode = entries.next_value_seed(Scalar(ros_map::mode))?,
                _ => drop(entries.next_value::<IgnoredAny>()?),
            }
            self.keys.push(key);
        }
        Ok(self)
    }
}
