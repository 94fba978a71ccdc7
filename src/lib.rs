//! Exact shortest paths at any clearance from one refined constrained Delaunay triangulation.

mod geometry;
mod limits;
mod map;
mod roadmap;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;

pub use geometry::Point;
pub use map::{Grid, Map, MapError, MapOptions, Obstacle, PolygonMap};
