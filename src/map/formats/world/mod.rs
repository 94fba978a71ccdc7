//! Gazebo worlds as maps: the collision shapes between two heights, seen from above.
//!
//! `sdf` reads the models, `collisions` places their shapes, `meshes` reads the files that shapes
//! name, and `footprint` flattens each shape.

mod collisions;
mod footprint;
mod limits;
mod meshes;
mod read;
mod resources;
mod sdf;
mod shape;
mod xml;

pub(super) use read::read;
