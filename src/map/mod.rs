//! Maps as users give them: occupancy grids and polygons.

use crate::geometry::Point;

/// The world that a roadmap is built from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Map {
    /// An occupancy grid.
    Grid(Grid),
    /// A boundary with obstacles.
    Polygons(PolygonMap),
}

/// An occupancy grid, laid out as `nav_msgs/OccupancyGrid`.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) resolution: f64,
    /// `[x, y, yaw]` of the lower-left corner.
    pub(crate) origin: [f64; 3],
    /// Row by row from the bottom: 0 to 100, or negative for unknown.
    pub(crate) cells: Vec<i8>,
}

impl Grid {
    /// A grid whose `cells` run row by row from the bottom: 0 to 100, or negative for unknown.
    /// `origin` is `[x, y, yaw]` of the lower-left corner.
    pub fn new(
        width: usize,
        height: usize,
        resolution: f64,
        origin: [f64; 3],
        cells: Vec<i8>,
    ) -> Result<Self, MapError> {
        if width.checked_mul(height) != Some(cells.len()) {
            let count = cells.len();
            return Err(MapError::new(format!(
                "a grid of {width} x {height} has {count} cells"
            )));
        }
        Ok(Self {
            width,
            height,
            resolution,
            origin,
            cells,
        })
    }
}

/// Something to keep away from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// A polygon, filled by the non-zero rule.
    Polygon(Vec<Point>),
    /// A polyline without thickness.
    Wall(Vec<Point>),
    /// Posts without thickness.
    Points(Vec<Point>),
}

/// A walkable area with obstacles in it.
#[derive(Clone, Debug, PartialEq)]
pub struct PolygonMap {
    /// Their union is walkable.
    pub(crate) areas: Vec<Area>,
    pub(crate) obstacles: Vec<Obstacle>,
}

/// What is inside `outer` and inside none of `holes`, each filled by the non-zero rule.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Area {
    pub(crate) outer: Vec<Point>,
    pub(crate) holes: Vec<Vec<Point>>,
}

impl PolygonMap {
    /// The inside of `boundary`, less the obstacles. Shapes may overlap and cross.
    pub fn new(boundary: Vec<Point>, obstacles: Vec<Obstacle>) -> Result<Self, MapError> {
        Ok(Self {
            areas: vec![Area {
                outer: boundary,
                holes: Vec::new(),
            }],
            obstacles,
        })
    }
}

/// How a grid becomes obstacles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// Unknown cells are free.
    pub allow_unknown: bool,
    /// Cells of this value or more are blocked: 1 to 100.
    pub occupied_threshold: u8,
    /// Clearance, in cells, that simplifying outlines may cost; 0 keeps every cell corner.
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
}
