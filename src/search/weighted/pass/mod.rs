//! One run of A* over stations and circles.
//!
//! Lines are offered cheaply and measured only when their turn comes. Besides stations, a label
//! *shoots* at the very points of gates that no station can stand in for.

mod leave;
mod offer;
mod settle;
mod state;

pub(super) use state::{Memory, Pass, Terms};
