//! The public [`Roadmap`] and [`RoadmapEditor`]: a mesh with its tables and its sources.

mod base;
mod build;
mod drawing;
mod editor;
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
mod zones;

pub use editor::RoadmapEditor;
pub(crate) use obstacles::NearObstacle;
pub use snapshot::Roadmap;
pub use stats::RoadmapStats;
pub use tangent_graph::TangentGraph;
pub(crate) use terrain::Blocker;
