//! The ROS 2 node.

fn main() -> std::process::ExitCode {
    cdt_planner::ros::main()
}
