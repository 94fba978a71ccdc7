//! Coverage, judged by brute force.

mod command_line;
mod discs;
#[allow(dead_code, reason = "shared with the tests of vehicles")]
#[path = "../vehicles/fleet.rs"]
mod fleet;
#[allow(dead_code, reason = "shared with the tests of vehicles")]
#[path = "../vehicles/judge.rs"]
mod judge;
mod oracle;
mod refusals;
#[allow(dead_code, reason = "shared with the tests of round robots")]
#[path = "../search/scene.rs"]
mod scene;
#[allow(dead_code, reason = "shared with the tests of files")]
#[path = "../files/support.rs"]
mod support;
mod vehicles;
