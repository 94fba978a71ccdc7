//! Gazebo worlds as maps: the collision shapes between two heights, seen from above.
//!
//! `sdf` reads the models, `collisions` places their shapes, `meshes` reads the files that shapes
//! name, `footprint` flattens each shape, and `floor` finds the places with nothing to stand on.

mod collisions;
mod floor;
mod footprint;
mod limits;
mod meshes;
mod read;
mod resources;
mod sdf;
mod shape;
mod xml;

pub(super) use read::read;
