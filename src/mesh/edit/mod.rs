//! Follows changes to a map by redoing only the triangles that they affect.

mod keepout;
mod layer_tier;
mod map_tier;
mod obstacle;
mod overlay;
mod patch;
mod pool;
mod raster;
mod relabel;
mod repair;
mod retrace;
mod revision;

pub(crate) use keepout::Keepout;
pub(crate) use layer_tier::{LayerTier, Layers, Placing, count_points};
pub(crate) use map_tier::MapTier;
pub(crate) use obstacle::with_obstacles;
pub(crate) use pool::MeshPool;
pub(crate) use raster::GridSource;
