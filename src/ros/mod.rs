//! The ROS 2 node.

/// Runs the node.
pub fn main() -> std::process::ExitCode {
    r2r::Context::create().unwrap();
    std::process::ExitCode::SUCCESS
}
