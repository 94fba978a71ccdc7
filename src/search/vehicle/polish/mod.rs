//! Shortening what the search found, and moving it off the obstacles.

mod course;
mod judge;
mod passes;
mod shape;
mod way;

pub(crate) use course::{Course, Halt, OFFSET_COST};
pub(crate) use way::Way;
