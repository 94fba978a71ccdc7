//! Exact shortest paths at any clearance from one refined constrained Delaunay triangulation.
//!
//! Build a [`Roadmap`] from a [`Map`] once. A [`Planner`] then answers any [`Query`] on it with a
//! [`Path`] of lines and arcs, or with a [`PlanError`] that says why there is none. Lengths are
//! metres, and angles radians.
//!
//! ```
//! use cdt_planner::{Map, MapOptions, PlanErrorKind, Planner, Query, Roadmap};
//!
//! let roadmap = Roadmap::build(&Map::load("maps/demo.yaml")?, &MapOptions::default())?;
//! roadmap.build_index(); // Optional: it only speeds queries up.
//! let mut planner = Planner::new(&roadmap);
//!
//! let query = Query::new([1.5, 2.0], [10.5, 2.0]);
//! let short_cut = planner.plan(&query.clone().clearance(0.2))?;
//! let way_round = planner.plan(&query.clone().clearance(0.45))?;
//! assert!(short_cut.length() < 9.3 && way_round.length() > 12.7);
//! for pose in way_round.poses(0.05, None)? {
//!     println!("{} {}", pose.position, pose.heading);
//! }
//!
//! let refusal = planner.plan(&query.clearance(1.0)).unwrap_err();
//! assert_eq!(refusal.kind(), PlanErrorKind::NoPath);
//! println!("only {} m gets through", refusal.max_clearance());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Threads share a roadmap by cloning it, and have a planner each. A [`RoadmapEditor`] follows a
//! world that changes.

// Some readers, writers and queries of the roadmap serve only the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod coverage;
mod error;
mod geometry;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod limits;
mod map;
mod mesh;
#[doc(hidden)]
pub mod navigator;
mod outline;
mod parallel;
mod path;
mod planning;
mod render;
mod roadmap;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;
mod route_graph;
mod search;

pub use coverage::{Coverage, CoverageQuery};
pub use error::{PlanError, PlanErrorKind};
pub use geometry::Point;
pub use map::zones::{Zone, Zones};
pub use map::{Grid, LoadOptions, Map, MapError, MapErrorKind, MapOptions, Obstacle, PolygonMap};
pub use path::{Footprint, Gear, Motion, MotionModel, Path, Pose, Segment, Vehicle};
pub use planning::{KeepSide, Matrix, Planner, Query, Station};
#[doc(hidden)]
pub use render::markers;
pub use roadmap::{Roadmap, RoadmapEditor, RoadmapStats, TangentGraph};
pub use route_graph::{RouteEdge, RouteGraph, RouteNode};
pub use search::Search;
