//! Gathers the facts and prints them.

use std::process::ExitCode;

use super::facts::{Build, Cells, Facts, Reach};
use super::text::text;
use crate::cli::arguments::CommonArguments;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::output::print;
use crate::cli::picture::Order;
use crate::cli::progress::Progress;
use crate::render::narrowest_radius;

pub(in crate::cli) fn run(
    arguments: &CommonArguments,
    progress: &Progress,
) -> Result<ExitCode, Failure> {
    let mut files = arguments.input.flags.files();
    let input = Input::read(&arguments.input, &mut files, progress)?;
    let picture = Order::new(arguments, &input, &files)?;
    let cells = input.grid().map(|grid| Cells::of(grid, &input.options));
    let load_time = input.load_time;
    let roadmap = input.build(progress)?;
    progress.stage("Indexing");
    roadmap.build_index();
    let facts = Facts {
        map: arguments.input.map.display().to_string(),
        bounds: roadmap.bounds().map(Into::into),
        cells,
        build: Build::of(&roadmap, load_time),
        reach: Reach::of(&roadmap, narrowest_radius(&arguments.input.flags.pattern())),
    };
    let output = if arguments.json {
        serde_json::to_string(&facts).expect("numbers and text always serialise") + "\n"
    } else {
        text(&facts)
    };
    progress.suspend(|| print(output.as_bytes()))?;
    if let Some(picture) = picture {
        picture.draw(&roadmap, Vec::new(), progress)?;
    }
    Ok(ExitCode::SUCCESS)
}
