//! COLLADA as Gazebo Harmonic reads it: with its unit and its nodes' transforms, and without regard
//! to `up_axis`.

mod geometry;
mod library;
mod scene;

pub(super) use scene::parse;
