//! Gazebo worlds as maps.

mod floors;
mod meshes;
mod placement;
mod refusals;
mod resources;
mod shapes;
mod state;
mod support;
mod xacro;
