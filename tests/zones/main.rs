//! Weights, directions and keepouts, through the public API.

mod least_cost;
mod oracle;
mod scene;
