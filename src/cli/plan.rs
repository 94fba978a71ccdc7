//! `cdt-planner plan`.

use std::num::NonZero;
use std::process::ExitCode;

use super::answer::Answer;
use super::arguments::{CommonArguments, PlanArguments};
use super::batch;
use super::failure::{BAD_INPUT, Failure, NO_PATH};
use super::input::build;
use super::output::{print, save_picture};
use super::progress::Progress;
use crate::map::Files;
use crate::map::formats::query_file;
use crate::render::{MAX_ROUTES, Picture, Route};
use crate::{PlanErrorKind, Planner, Point};

pub(super) fn run(arguments: &PlanArguments, progress: &Progress) -> Result<ExitCode, Failure> {
    match (&arguments.queries, arguments.start, arguments.goal) {
        (Some(file), ..) => many(file, arguments, progress),
        (None, Some(start), Some(goal)) => {
            one(start, &arguments.via, goal, &arguments.common, progress)
        }
        _ => unreachable!("the parser requires --start and --goal without --queries"),
    }
}

/// Builds no index, which would take longer than the query that it speeds up.
fn one(
    start: Point,
    via: &[Point],
    goal: Point,
    arguments: &CommonArguments,
    progress: &Progress,
) -> Result<ExitCode, Failure> {
    let (roadmap, _) = build(&arguments.map, progress)?;
    let clearance = arguments.path.clearance;
    let direct = arguments.path.query(start, goal, clearance);
    let query = via.iter().fold(direct, |query, &point| query.via(point));
    progress.stage("Planning");
    let answer = Answer::new(&mut Planner::new(&roadmap), &query);
    let output = if arguments.json {
        answer.json()
    } else {
        answer.text()
    };
    progress.suspend(|| print(output.as_bytes()))?;

    let code = match &answer.result {
        Ok(_) => 0,
        Err(error) if error.kind() == PlanErrorKind::InvalidRequest => BAD_INPUT,
        Err(_) => NO_PATH,
    };
    if let Some(file) = &arguments.picture {
        let picture = Picture {
            roadmap: &roadmap,
            title: arguments.map.name(),
            clearance,
            routes: vec![Route {
                start,
                via: via.to_vec(),
                goal,
                clearance,
                result: answer.result,
            }],
        };
        save_picture(&picture, file, progress)?;
    }
    Ok(ExitCode::from(code))
}

fn many(
    file: &std::path::Path,
    arguments: &PlanArguments,
    progress: &Progress,
) -> Result<ExitCode, Failure> {
    let common = &arguments.common;
    let rows = query_file::read(file, common.path.clearance, &mut Files::default())?;
    let (roadmap, _) = build(&common.map, progress)?;
    progress.stage("Indexing");
    roadmap.build_index();
    let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
    let jobs = arguments.jobs.map_or_else(cores, usize::from);
    batch::answer_all(&roadmap, &rows, &common.path, jobs, progress)?;

    if let Some(file) = &common.picture {
        // Planned again, so that a batch never has to keep its paths.
        let mut planner = Planner::new(&roadmap);
        let route = |row: &query_file::Row| Route {
            start: row.start,
            via: Vec::new(),
            goal: row.goal,
            clearance: row.clearance,
            result: planner.plan(&common.path.query(row.start, row.goal, row.clearance)),
        };
        let routes: Vec<Route> = rows.iter().flatten().take(MAX_ROUTES).map(route).collect();
        let clearances = routes.iter().map(|route| route.clearance);
        let picture = Picture {
            roadmap: &roadmap,
            title: common.map.name(),
            clearance: clearances.reduce(f64::max).unwrap_or(common.path.clearance),
            routes,
        };
        save_picture(&picture, file, progress)?;
    }
    Ok(ExitCode::SUCCESS)
}
