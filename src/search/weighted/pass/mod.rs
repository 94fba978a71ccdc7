//! One run of A* over Steiner points and circles.
//!
//! Lines are offered cheaply and measured only when their turn comes. Besides Steiner points, a label
//! *shoots* at the very points of border segments that no Steiner point can stand in for.

mod leave;
mod offer;
mod settle;
mod state;

pub(super) use state::{Memory, Pass, Terms};
