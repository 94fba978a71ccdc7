//! Well-known text: the polygons of a walkable area.

mod geometry;
mod layout;

pub(super) use layout::parse;
