//! Refuses a map before it takes more memory than it may.

mod budget;
mod system;

pub(crate) use budget::{Budget, Shortfall, VERTEX_BYTES};
