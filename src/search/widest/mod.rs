//! The widest way between two triangles, found without an index.

mod barrier;
mod flood;
mod race;
#[cfg(test)]
mod tests;
mod way;

pub(crate) use race::WidestFlood;
pub(crate) use way::Widest;
