//! What a roadmap tells of itself.

use std::time::Duration;

/// A roadmap's size, and how long its map took to build in full.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoadmapStats {
    /// Vertices of the outlines, with those where they cross.
    pub obstacle_vertices: usize,
    /// Vertices that refinement added to walls.
    pub steiner_points: usize,
    /// Triangles of free space.
    pub triangles: usize,
    /// All that the roadmap holds, with its index once that is built.
    pub memory_bytes: usize,
    /// Time to turn the map into outlines.
    pub extract: Duration,
    /// Time to triangulate them.
    pub triangulate: Duration,
    /// Time to add the Steiner points.
    pub refine: Duration,
    /// Time to build the index, or zero without one.
    pub index: Duration,
    /// Commits since that build that changed the grid's part of the mesh in place.
    pub local_edits: usize,
}
