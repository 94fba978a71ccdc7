//! Makes triangle meshes, from files and from polylines.

mod collada;
mod extrusion;
mod faces;
mod file;
mod obj;
mod stl;

pub(super) use extrusion::extrude;
pub(super) use file::read;
