//! A partition of the plane into triangles that each have one weight and at most one direction, and
//! the cost of lines and arcs in it.

mod cost;
mod lanes;
mod partition;
mod rule;

pub(crate) use partition::{Regions, faces};
pub(crate) use rule::Rule;
