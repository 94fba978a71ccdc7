//! The way of least cost among weights and directions. `docs/zones.md` describes the method.

mod regions;

pub(crate) use regions::{Regions, Rule};
