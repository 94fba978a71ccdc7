//! Maps as users give them: occupancy grids and polygons, and the files that hold them.

mod grid;
mod image;
mod netpbm;
mod polygons;
mod ros_map;
pub(crate) mod text;
mod wkt;
mod yaml;
mod yaml_limits;
mod yaml_values;

use std::path::Path;

use crate::geometry::Point;
use crate::limits::{MAX_COORDINATE, MAX_SIMPLIFY};
pub use grid::Grid;
pub(crate) use polygons::Area;
pub use polygons::{Obstacle, PolygonMap};

/// The world that a roadmap is built from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Map {
    /// An occupancy grid.
    Grid(Grid),
    /// A boundary with obstacles.
    Polygons(PolygonMap),
}

impl Map {
    /// Reads a ROS map or a polygon map (`.yaml`, `.yml`), or a walkable area (`.wkt`).
    ///
    /// The error names the file and, where there is one, the line. What is odd but readable is
    /// logged through [`tracing`] as a warning.
    ///
    /// ```
    /// use cdt_planner::Map;
    ///
    /// assert!(matches!(Map::load("maps/demo.yaml")?, Map::Grid(_)));
    /// # Ok::<(), cdt_planner::MapError>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Self, MapError> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("yaml" | "yml") => text::read(path).and_then(|text| yaml::parse(&text, path)),
            Some("wkt") => text::read(path).and_then(|text| wkt::parse(&text).map(Self::Polygons)),
            Some("pgm" | "ppm" | "pbm" | "png" | "bmp" | "jpg" | "jpeg") => Err(MapError::new(
                "an image has no scale; give the map's .yaml file, which names the image",
            )),
            _ => Err(MapError::new(
                "the name of a map file ends in .yaml, .yml or .wkt",
            )),
        }
        .map_err(|error| error.within(path.display()))
    }
}

impl From<Grid> for Map {
    fn from(grid: Grid) -> Self {
        Self::Grid(grid)
    }
}

impl From<PolygonMap> for Map {
    fn from(polygons: PolygonMap) -> Self {
        Self::Polygons(polygons)
    }
}

/// How a grid becomes obstacles.
///
/// ```
/// let mut options = cdt_planner::MapOptions::default();
/// options.allow_unknown = true;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// Unknown cells are free.
    pub allow_unknown: bool,
    /// Cells of this value or more are blocked: 1 to 100.
    pub occupied_threshold: u8,
    /// Clearance, in cells, that simplifying outlines may cost: 0 to 10. At 0 every corner stays.
    pub simplify: f64,
}

impl Default for MapOptions {
    fn default() -> Self {
        Self {
            allow_unknown: false,
            occupied_threshold: 65,
            simplify: 0.5,
        }
    }
}

impl MapOptions {
    pub(crate) fn validate(&self) -> Result<(), MapError> {
        if !(1..=100).contains(&self.occupied_threshold) {
            return Err(MapError::new(format!(
                "occupied_threshold must be from 1 to 100, not {}",
                self.occupied_threshold
            )));
        }
        if !(0.0..=MAX_SIMPLIFY).contains(&self.simplify) {
            return Err(MapError::new(format!(
                "simplify must be from 0 to {MAX_SIMPLIFY} cells, not {:?}",
                self.simplify
            )));
        }
        Ok(())
    }
}

/// Why a map, or a change to one, was refused.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct MapError {
    message: String,
}

impl MapError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
        }
    }

    /// Says where the fault is: in which file, line or shape.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        Self::new(format!("{place}: {}", self.message))
    }
}

impl From<std::io::Error> for MapError {
    fn from(error: std::io::Error) -> Self {
        Self::new(error.to_string())
    }
}

/// Refuses NaN, infinity and what lies beyond [`MAX_COORDINATE`].
pub(crate) fn validate_point(point: Point) -> Result<(), MapError> {
    if point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE {
        return Ok(());
    }
    Err(MapError::new(format!(
        "({:?}, {:?}) is not a position: coordinates are finite and within the limit of \
         {MAX_COORDINATE} m",
        point.x, point.y
    )))
}
