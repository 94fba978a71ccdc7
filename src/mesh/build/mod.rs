//! Makes a refined mesh from a whole map. The spade crate triangulates the points. `pipeline` then
//! adds the walls, refines, and lays the mesh out so that neighbours are near in memory.

mod delaunay;
mod grid;
mod lines;
mod pack;
mod pipeline;
mod polygons;
mod scan;
mod sorting;
mod triangulate;
mod z_order;

pub(super) use grid::from_bitmap;
pub(crate) use lines::of_lines;
pub(super) use pack::packed;
pub(crate) use pipeline::Stages;
pub(super) use polygons::from_polygons;
#[cfg(test)]
pub(crate) use triangulate::triangulate;
