//! Exact shortest paths at any clearance from one refined constrained Delaunay triangulation.

#[doc(hidden)]
pub mod cli;
mod geometry;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod limits;
mod map;
mod outline;
mod path;
mod render;
mod roadmap;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;
mod search;

pub use geometry::Point;
pub use map::{Grid, Map, MapError, MapOptions, Obstacle, PolygonMap};
pub use path::{Path, Pose, Segment};
pub use roadmap::{Roadmap, RoadmapEditor, RoadmapStats};
pub use search::{PlanError, PlanErrorKind, Planner, Query, Search};
