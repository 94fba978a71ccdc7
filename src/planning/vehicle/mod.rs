//! What a request adds to a vehicle's search: its ends, its legs, its route, and refusals in words.

mod assembly;
mod berths;
mod direct;
mod escape;
mod keep;
mod legs;
mod planner;
mod refusal;
mod routes;
mod start;
mod trip;
mod validity;

pub(super) use planner::VehiclePlanner;
