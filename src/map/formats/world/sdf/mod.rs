//! SDFormat: a world's file and those that it includes, as a tree of models.

mod frames;
mod geometry;
mod model;
mod pose;
mod reader;
mod state;
mod xacro;

pub(super) use model::{Collision, Fault, Geometry, Member, Model};
pub(super) use reader::read;
pub(super) use state::State;
