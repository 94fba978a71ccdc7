//! What the benchmark and the fuzzer need to see. No part of the API: it may change at any time.

use crate::geometry::Point;
use crate::map::formats::query_file;
use crate::map::{Grid, MapError};
use crate::roadmap::Roadmap;

/// The triangles of free space, anticlockwise.
pub fn free_triangles(roadmap: &Roadmap) -> impl Iterator<Item = [Point; 3]> {
    roadmap.free_triangles()
}

/// The vertices that refinement added.
pub fn steiner_points(roadmap: &Roadmap) -> impl Iterator<Item = Point> {
    roadmap.steiner_points()
}

/// What [`Grid::new`] was given: width and height, resolution, origin and cells.
pub fn grid_parts(grid: &Grid) -> ([usize; 2], f64, [f64; 3], &[i8]) {
    let size = [grid.width, grid.height];
    (size, grid.resolution, grid.origin, &grid.cells)
}

/// How many rows a query file has.
pub fn count_queries(text: &str) -> Result<usize, MapError> {
    query_file::parse(text, "queries.csv", true).map(|rows| rows.len())
}
