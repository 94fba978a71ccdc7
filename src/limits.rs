//! The largest input that is accepted. Each is far above real use; `docs/limits.md` lists them.

use std::ops::RangeInclusive;

// The ranges that both the library and the table of options check.
pub(crate) const DISTANCES: RangeInclusive<f64> = 0.0..=MAX_COORDINATE;
pub(crate) const WEIGHTS: RangeInclusive<f64> = 1.0..=MAX_WEIGHT;
pub(crate) const SIMPLIFY_CELLS: RangeInclusive<f64> = 0.0..=MAX_SIMPLIFY;
pub(crate) const MEGABYTES: RangeInclusive<f64> = 0.0..=MAX_MEGABYTES;
pub(crate) const THRESHOLDS: RangeInclusive<i64> = 1..=100;

/// Cells in a grid.
pub(crate) const MAX_GRID_CELLS: usize = 625_000_000;
/// Cells along one side of a grid.
pub(crate) const MAX_GRID_SIDE: usize = 1_000_000;
/// The side of a cell, in metres: well above the micrometre at which obstacles touch.
pub(crate) const MIN_RESOLUTION: f64 = 1e-4;
/// The `simplify` option, in cells.
pub(crate) const MAX_SIMPLIFY: f64 = 10.0;
/// What a metre may cost.
pub(crate) const MAX_WEIGHT: f64 = 1_000.0;
/// The `max_memory` option.
pub(crate) const MAX_MEGABYTES: f64 = 1e9;
/// The size of any coordinate, in metres. UTM and Web Mercator fit.
pub(crate) const MAX_COORDINATE: f64 = 1e8;
/// Obstacle vertices in a map with its layers, given or traced from a grid.
pub(crate) const MAX_VERTICES: usize = 8_000_000;
/// Places where the sides of a map's shapes cross each other.
pub(crate) const MAX_CROSSINGS: usize = 2_000_000;

/// Bytes in a YAML, WKT or CSV file.
pub(crate) const MAX_TEXT_FILE_BYTES: u64 = 512 << 20;
/// Bytes in an image file.
pub(crate) const MAX_IMAGE_FILE_BYTES: u64 = 4 << 30;
/// Depth of brackets in YAML and WKT.
pub(crate) const MAX_NESTING: usize = 32;
/// Aliases (`*name`) in a YAML file.
pub(crate) const MAX_YAML_ALIASES: usize = 10_000;
/// Lines in a query file.
pub(crate) const MAX_QUERY_ROWS: usize = 10_000_000;
/// Threads that answer a query file.
pub(crate) const MAX_JOBS: i64 = 1_024;

/// Via points in a query.
pub(crate) const MAX_VIA_POINTS: usize = 1_000;
/// A robot's limits on speed and acceleration, in metres, radians and seconds.
pub(crate) const MOTION_LIMITS: std::ops::RangeInclusive<f64> = 1e-3..=1e3;
/// Poses in a reply.
pub(crate) const MAX_POSES: usize = 1_000_000;
/// Obstacle layers at one time.
pub(crate) const MAX_LAYERS: usize = 1_000;
/// Frames in the node's TF buffer.
#[cfg(feature = "ros")]
pub(crate) const MAX_TF_FRAMES: usize = 10_000;
/// Requests that wait for the node's planning threads.
#[cfg(feature = "ros")]
pub(crate) const MAX_QUEUED_REQUESTS: usize = 2_000;
/// Samples kept of one moving frame, within ten seconds.
#[cfg(feature = "ros")]
pub(crate) const MAX_TF_SAMPLES: usize = 5_000;
/// Results that one action keeps for ten seconds; the oldest goes first.
#[cfg(feature = "nav2")]
pub(crate) const MAX_KEPT_RESULTS: usize = 2_000;
