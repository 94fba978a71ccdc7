//! The public [`Roadmap`] and [`RoadmapEditor`]: a mesh with its index and its sources.
//!
//! A roadmap is an immutable snapshot. An editor collects changes in `sources`, and each commit
//! brings the meshes in `tiers` up to date and publishes a new snapshot. `docs/roadmap.md` explains
//! how.

mod base;
mod build;
mod drawing;
mod editor;
mod free_space;
mod index_cache;
mod map_source;
mod obstacles;
mod old_rows;
mod overwrite;
mod snapshot;
mod solid;
mod sources;
mod stats;
mod tangent_graph;
mod terrain;
#[cfg(test)]
mod tests;
mod tiers;
mod variant;
mod zones;

pub use editor::RoadmapEditor;
pub(crate) use obstacles::NearObstacle;
pub use snapshot::Roadmap;
pub use stats::RoadmapStats;
pub use tangent_graph::TangentGraph;
pub(crate) use terrain::Blocker;
pub(crate) use zones::Inflation;
