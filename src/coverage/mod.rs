//! Coverage: one path along which a tool passes over all the floor that the robot can reach.
//!
//! `floor` erodes free space to the robot's configuration space. `borders` lays passes along its
//! edges, which for a car are the headlands, and `strips` fills the rest boustrophedon fashion,
//! each part at its own angle (Choset 2000; Huang 2001). `vetting` keeps the pieces of these strokes
//! that are safe and lawful. `links` prices the ways between them for `tour`, which orders
//! them, and `route` has the planner drive each one. `job` runs these steps.

mod answer;
mod borders;
mod floor;
mod job;
mod links;
mod neighbours;
mod pieces;
mod polyline;
mod query;
mod robot;
mod route;
mod strips;
mod stroke;
mod tour;
mod vetting;

pub use answer::Coverage;
pub use query::CoverageQuery;
