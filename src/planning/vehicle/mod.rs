//! Answers a query for a robot with a footprint or a turning radius.
//!
//! `trip` is the entry point. It finds the poses at which the trip can begin (`start`, `escape`),
//! plans one leg to each waypoint (`legs`), compares the result with the previous path, smooths it,
//! and builds the `Path` (`assembly`). A leg is a single steering curve where that is free
//! (`direct`), and otherwise comes from the hybrid A* in `search::vehicle`. The roadmap answers for
//! the footprint's inscribed disc (`disc_routes`), which proves `no_path` and suggests routes.

mod assembly;
mod bends;
mod direct;
mod disc_routes;
mod escape;
mod escape_limits;
mod feasible;
mod legs;
mod overlap;
mod planner;
mod previous;
mod refusal;
mod shunting;
mod sparing;
mod start;
mod trip;
mod validity;

pub(super) use planner::VehiclePlanner;
