//! Local optimisation of the path that the search found.
//!
//! The method is shortcutting and coordinate descent: a part of the path is replaced by steering
//! curves, and the change stays if `objective` scores it better. `passes` shortens a path,
//! `clearance` moves it away from the obstacles, and `itinerary` runs both over a whole trip. A
//! differential robot's path is moved by `elastic_band` instead, wherever that succeeds.

mod clearance;
mod elastic_band;
mod itinerary;
mod motion_path;
mod objective;
mod passes;
mod steering_reserve;
mod wider_search;

pub(crate) use itinerary::{Itinerary, OFFSET_COST, WaypointPose};
pub(crate) use motion_path::MotionPath;
