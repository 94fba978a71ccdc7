//! Gazebo worlds as maps.

mod meshes;
mod placement;
mod refusals;
mod resources;
mod shapes;
mod support;
