//! The part of a shape between two heights, seen from above.

mod convex;
mod flatten;
mod plane;
mod slab;
mod surface;
mod terrain;
mod union;

pub(super) use flatten::{of, placed};
pub(super) use plane::{HalfPlane, is_level};
pub(super) use slab::Slab;
pub(super) use terrain::{Terrain, terrains};
pub(super) use union::{even_odd, region_of};
