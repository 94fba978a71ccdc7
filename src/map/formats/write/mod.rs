//! Writes maps in the forms that the readers take.

mod grid;
mod polygons;

pub(crate) use grid::{pgm, ros_yaml, uniform_grid};
pub(crate) use polygons::{geojson, polygon_yaml, wkt};
