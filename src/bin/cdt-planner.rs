//! The command-line tool.

fn main() -> std::process::ExitCode {
    cdt_planner::cli::main()
}
