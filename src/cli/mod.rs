//! The `cdt-planner` command: results go to stdout, logs and progress to stderr.

mod answer;
mod arguments;
mod batch;
mod info;
mod plan;
mod progress;
pub(crate) mod query_file;
mod table;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{CommandFactory, Parser};

use crate::{Map, MapError, Roadmap, RoadmapEditor};
use arguments::{Arguments, Command, MapArguments};
use progress::Progress;

const NO_PATH: u8 = 1;
const BAD_INPUT: u8 = 2;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] MapError),
    #[error("cannot write the picture {}: {}", .0.display(), .1)]
    Picture(std::path::PathBuf, io::Error),
    #[error("cannot write the results: {0}")]
    Output(io::Error),
    #[error("cannot start a thread: {0}; try fewer --jobs")]
    Thread(io::Error),
}

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let progress = Progress::install();
    let outcome = match arguments.command {
        Command::Plan(arguments) => plan::run(&arguments, &progress),
        Command::Info(arguments) => info::run(&arguments, &progress),
        Command::Completions { shell } => completions(shell),
    };
    progress.finish();
    outcome.unwrap_or_else(|failure| {
        let _ = writeln!(io::stderr(), "error: {failure}");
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

/// Writes to stdout. Returns whether anyone still reads: `| head` is no failure.
fn print(bytes: &[u8]) -> Result<bool, Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::Output(error)),
    }
}

/// The roadmap, and the time that reading its files took.
fn build(arguments: &MapArguments, progress: &Progress) -> Result<(Roadmap, Duration), Failure> {
    progress.stage("Reading the map");
    let started = Instant::now();
    let map = Map::load(&arguments.map)?;
    let mask = arguments
        .keepout
        .as_ref()
        .map(|path| match Map::load(path)? {
            Map::Grid(grid) => Ok(grid),
            Map::Polygons(_) => {
                Err(MapError::new("a keepout mask is a ROS map, with an image")
                    .within(path.display()))
            }
        });
    let mask = mask.transpose()?;
    let load_time = started.elapsed();

    progress.stage("Building the roadmap");
    let mut editor = RoadmapEditor::new(arguments.options());
    let roadmap = (editor.set_map(map))
        .and_then(|()| editor.set_keepout(mask))
        .and_then(|()| editor.commit())
        .map_err(|error| error.within(arguments.map.display()))?;
    Ok((roadmap, load_time))
}

fn save_picture(
    picture: &crate::render::Picture,
    file: &std::path::Path,
    progress: &Progress,
) -> Result<(), Failure> {
    progress.stage("Drawing");
    (picture.save(file)).map_err(|error| Failure::Picture(file.to_owned(), error))
}
