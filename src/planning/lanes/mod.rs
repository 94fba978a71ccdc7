//! Keeping the robot's whole body in its lane: off dearer and opposing zones, and with `keep_side`
//! in its own half of a passage.
//!
//! The searches price only the robot's origin, so their paths run along a lane's edge. `edges`
//! measures how far sideways the robot should be at points along a path, and `shift` moves the path
//! there in gentle slopes, as far as the obstacles allow.

mod edges;
mod shift;

pub use edges::KeepSide;
pub(super) use edges::Lanes;
pub(super) use shift::shifted;
