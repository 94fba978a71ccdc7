//! Visibility cones for a disc: which corners a tangent from a given circle may reach.
//!
//! A cone starts at a corner and is split at each vertex that it meets, as in the triangular
//! expansion of Bungiu and others (2014). It also tracks the vertices that limit the disc's
//! heading, and ends once they leave none.

pub(super) mod cone;
pub(super) mod corner;
pub(super) mod walk;
