//! The two kinds of map.

use super::{Grid, PolygonMap};

/// The world that a roadmap is built from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Map {
    /// An occupancy grid.
    Grid(Grid),
    /// A boundary with obstacles.
    Polygons(PolygonMap),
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
