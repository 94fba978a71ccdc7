//! GeoJSON: the polygons of a walkable area, in metres or in degrees.

mod coordinates;
mod objects;

pub(super) use objects::parse;
