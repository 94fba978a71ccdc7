//! The `cdt-planner` command: results go to stdout, logs and progress to stderr.

mod answer;
mod arguments;
mod batch;
mod command;
mod convert;
mod cover;
mod failure;
mod flags;
mod graph;
mod info;
mod input;
mod matrix;
mod motion_json;
mod output;
mod params_file;
mod picture;
mod plan;
mod position;
mod progress;
mod spelling;
mod stations;

pub use command::main;
