//! Runs the command that was typed.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use super::arguments::{Arguments, Command};
use super::failure::{BAD_INPUT, Failure};
use super::flags::with_switches_joined;
use super::output::print;
use super::progress::Progress;
use super::spelling::with_flags;
use super::{convert, cover, graph, info, matrix, plan};

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let progress = Progress::install();
    let arguments = Arguments::parse_from(with_switches_joined(std::env::args_os()));
    let outcome = match arguments.command {
        Command::Plan(arguments) => plan::run(&arguments, &progress),
        Command::Cover(arguments) => cover::run(&arguments, &progress),
        Command::Matrix(arguments) => matrix::run(&arguments, &progress),
        Command::Graph(arguments) => graph::run(&arguments, &progress),
        Command::Info(arguments) => info::run(&arguments, &progress),
        Command::Convert(arguments) => convert::run(&arguments, &progress),
        Command::Completions { shell } => completions(shell),
    };
    progress.finish();
    outcome.unwrap_or_else(|failure| {
        let _ = writeln!(io::stderr(), "error: {}", with_flags(&failure.to_string()));
        ExitCode::from(BAD_INPUT)
    })
}

fn completions(shell: clap_complete::Shell) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cdt-planner", &mut script);
    // For bash, clap_complete 4.6 spells the name's hyphen in two ways, and then completes nothing.
    let script = String::from_utf8_lossy(&script).replace("cdt__subcmd__planner", "cdt__planner");
    print(script.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
