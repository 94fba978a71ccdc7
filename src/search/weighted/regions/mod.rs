//! The plane, parted into triangles that each have one weight and at most one direction.

mod cost;
mod partition;
mod rule;

pub(crate) use partition::{Regions, faces};
pub(crate) use rule::Rule;
