//! Follows changes to a map by redoing only the triangles that they affect.
//!
//! Changed cells are traced again and their walls exchanged (`map_tier`). Obstacles of layers are
//! added with an undo log (`layer_tier`). Each edit works on a copy from the `pool`, and ends with
//! a `repair` of the refinement.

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
