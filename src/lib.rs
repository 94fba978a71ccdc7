//! Exact shortest paths at any clearance from one refined constrained Delaunay triangulation.

mod geometry;
mod limits;
mod map;
mod path;
mod outline;
mod roadmap;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;
mod search;

pub use geometry::Point;
pub use map::{Grid, Map, MapError, MapOptions, Obstacle, PolygonMap};
pub use path::{Path, Pose, Segment};
pub use search::{PlanError, PlanErrorKind, Query, Search};
pub use roadmap::{Roadmap, RoadmapEditor, RoadmapStats};
