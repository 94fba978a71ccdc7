//! What a laser sees that the map does not explain.

mod mark;
mod memory;
mod readings;
mod sweep;
#[cfg(test)]
mod tests;

pub use memory::{ScanMemory, is_scan_layer};
pub use sweep::Sweep;
