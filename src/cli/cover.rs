//! `cdt-planner cover`.

use std::process::ExitCode;
use std::time::Instant;

use serde::Serialize;

use super::answer::Answer;
use super::arguments::CoverArguments;
use super::failure::{Failure, exit_code};
use super::output::print;
use super::plan::prepare;
use super::progress::Progress;
use crate::coverage::{Coverage, CoverageQuery};
use crate::map::formats::query_file::Trip;
use crate::map::formats::track;
use crate::map::{self, Files, Map, MapError};
use crate::render::Route;

/// The keys that coverage adds to those of a plan.
#[derive(Serialize)]
struct Keys {
    covered: f64,
    floor_area: f64,
    unreachable_area: f64,
    uncovered: Vec<Vec<Vec<[f64; 2]>>>,
    working: Vec<[usize; 2]>,
}

pub(super) fn run(arguments: &CoverArguments, progress: &Progress) -> Result<ExitCode, Failure> {
    const STEPS: usize = 100;
    let mut files = arguments.common.input.flags.files();
    let job = job(arguments, &mut files)?;
    let (roadmap, picture) = prepare(&arguments.common, files, progress)?;
    progress.stage("Indexing");
    roadmap.build_index();
    progress.counted_stage("Covering", STEPS);
    let (began, mut shown) = (Instant::now(), 0);
    let result = Coverage::plan_with_progress(&roadmap, &job, &mut |share| {
        let steps = (share * STEPS as f64) as usize;
        progress.advance(steps - std::mem::replace(&mut shown, steps));
    });
    let path = result.as_ref().map(|coverage| coverage.path().clone());
    let answer = Answer::of(path.map_err(Clone::clone), &job.query, began.elapsed());
    let output = match (&result, arguments.common.json) {
        (Ok(coverage), true) if answer.result.is_ok() => {
            answer.json_with(Some(coverage.points()), keys(coverage))
        }
        (Ok(coverage), false) if answer.result.is_ok() => answer.text() + &text(coverage),
        (_, true) => answer.json(true),
        (_, false) => answer.text(),
    };
    progress.suspend(|| print(output.as_bytes()))?;
    if let Some(mut picture) = picture {
        let (query, mut routes) = (job.query, Vec::new());
        match result {
            Ok(coverage) => picture.coverage = Some(coverage),
            Err(error) => routes.push(Route {
                query,
                result: Err(error),
            }),
        }
        picture.draw(&roadmap, routes, progress)?;
    }
    Ok(exit_code(&answer.result))
}

fn job(arguments: &CoverArguments, files: &mut Files) -> Result<CoverageQuery, MapError> {
    let flags = &arguments.common.input.flags;
    let load = &flags.options.world.load;
    let start = arguments.start.in_metres(load)?;
    let query = flags.query(&Trip {
        start,
        goal: start,
        clearance: None,
    });
    let mut job = (CoverageQuery::new(query, arguments.tool_width))
        .overlap(arguments.overlap)
        .angle(arguments.angle);
    if let Some(file) = &arguments.area {
        let Map::Polygons(area) = map::load(file, load, files)? else {
            let cause =
                "an area is made of polygons; `cdt-planner convert` makes those of a ROS map";
            return Err(MapError::new(cause).within(file.display()));
        };
        job = job.area(area);
    }
    for file in &arguments.done {
        job = job.done(track::read(file, load, files)?);
    }
    Ok(job)
}

fn keys(coverage: &Coverage) -> Keys {
    let ring = |ring: Vec<_>| ring.into_iter().map(Into::into).collect();
    let patches = coverage.uncovered().into_iter();
    let ranges = coverage.working().iter();
    Keys {
        covered: coverage.covered(),
        floor_area: coverage.floor_area(),
        unreachable_area: coverage.unreachable_area(),
        uncovered: patches
            .map(|rings| rings.into_iter().map(ring).collect())
            .collect(),
        working: ranges.map(|range| [*range.start(), *range.end()]).collect(),
    }
}

fn text(coverage: &Coverage) -> String {
    let (share, floor) = (coverage.covered(), coverage.floor_area());
    let (left, patches) = ((1.0 - share) * floor, coverage.uncovered().len());
    let rows = [
        (
            "covered",
            format!(
                "{:.1}% of the {floor:.1} m² that the tool can reach",
                100.0 * share
            ),
        ),
        (
            "not covered",
            format!("{left:.2} m², in {patches} patches and in slivers (--picture shows them)"),
        ),
        (
            "out of reach",
            format!("{:.2} m²", coverage.unreachable_area()),
        ),
        ("strokes", coverage.working().len().to_string()),
    ];
    rows.map(|(name, value)| format!("  {name:<18}{value}\n"))
        .concat()
}
