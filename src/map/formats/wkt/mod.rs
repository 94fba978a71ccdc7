//! Well-known text, read by the `wkt` crate, in the layouts in which GIS programs export it.

mod geometry;
mod layout;
mod spelling;

pub(super) use layout::features;
