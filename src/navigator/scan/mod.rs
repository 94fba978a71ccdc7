//! What a laser sees that the map does not explain.
//!
//! `readings` compares each ray with the map. `memory` keeps the other hits as marks until rays pass
//! through them, as a costmap's obstacle layer does. `watchdog` notices a laser that has died.

mod mark;
mod memory;
mod readings;
mod sweep;
#[cfg(test)]
mod tests;
mod watchdog;

pub use memory::{ScanMemory, is_scan_layer};
pub use sweep::Sweep;
pub use watchdog::Watchdog;
