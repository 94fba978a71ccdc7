//! Finds the bottleneck between two triangles without an index. `flood` grows the regions round
//! both ends, and `barrier` grows the obstacles between them. `race` runs the two in turns.

mod barrier;
mod flood;
mod race;
#[cfg(test)]
mod tests;
mod way;

pub(crate) use race::WidestFlood;
pub(crate) use way::Widest;
