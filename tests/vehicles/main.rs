//! Paths for outlines and turning radii, judged by brute force.

mod closed_loop;
mod ends;
mod escapes;
mod finishing;
mod fleet;
mod input;
mod judge;
mod manoeuvres;
mod narrow_ways;
mod omni;
mod pure_pursuit;
mod routes;
#[allow(dead_code, reason = "shared with the tests of round robots")]
#[path = "../search/scene.rs"]
mod scene;
mod steering;
mod sweeps;
mod zones;
