//! The `cdt-planner` command: results go to stdout, logs and progress to stderr.

mod answer;
mod arguments;
mod batch;
mod command;
mod failure;
mod info;
mod input;
mod output;
mod plan;
mod progress;

pub use command::main;
