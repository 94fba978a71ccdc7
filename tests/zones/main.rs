//! Weights, directions and keepouts, through the public API.

mod cells;
mod edits;
mod file;
mod known_costs;
mod lanes;
mod least_cost;
mod options;
mod oracle;
mod scene;
