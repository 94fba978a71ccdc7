//! Features, as GIS programs and mowers' apps export them, and the map that they make.

mod feature;
mod nesting;
mod site;

pub(super) use feature::{Feature, Role};
pub(super) use site::polygon_map;
