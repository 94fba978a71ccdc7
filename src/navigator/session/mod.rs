//! One robot's planner, for a program that hands over its costmap before each request. The C
//! interface is a thin wrapper round it.
//!
//! `costmap` keeps the live map up to date with the array. New obstacle cells are inserted lazily,
//! as edges are checked in Lazy PRM (Bohlin and Kavraki, 2000): plan without them, insert those near
//! the path, and plan again if there were any. Leaving obstacles out makes no path longer, so a
//! path that none of them is near is the best on the whole costmap too. `setup` fits the options to
//! the robot's `body`, and `differential` gives a robot that turns on the spot NavFn's freedoms.

mod body;
mod costmap;
mod differential;
mod reports;
mod setup;
mod state;

pub use costmap::Layout;
pub use setup::offered_options;
pub use state::{Answer, Session};
