//! The part of a shape between two heights, seen from above.

mod convex;
mod flatten;
mod keyhole;
mod plane;
mod slab;
mod surface;
mod union;

pub(super) use flatten::of;
pub(super) use plane::HalfPlane;
pub(super) use slab::Slab;
pub(super) use union::even_odd;
