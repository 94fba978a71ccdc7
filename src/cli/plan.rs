//! `cdt-planner plan`.

use std::path::Path;
use std::process::ExitCode;

use super::answer::Answer;
use super::arguments::{CommonArguments, PlanArguments};
use super::batch;
use super::failure::{Failure, exit_code};
use super::input::Input;
use super::output::print;
use super::picture::Order;
use super::position::check_metres;
use super::progress::Progress;
use crate::map::Files;
use crate::map::formats::query_file::{self, Trip};
use crate::parallel::cores;
use crate::planning::{Planner, Query};
use crate::render::{MAX_ROUTES, Route};
use crate::roadmap::Roadmap;

pub(super) fn run(arguments: &PlanArguments, progress: &Progress) -> Result<ExitCode, Failure> {
    match (&arguments.queries, arguments.start, arguments.goal) {
        (Some(file), ..) => many(file, arguments, progress),
        (None, Some(start), Some(goal)) => {
            let flags = &arguments.common.input.flags;
            let load = &flags.options.world.load;
            let mut query = flags.query(&Trip {
                start: start.in_metres(load)?,
                goal: goal.in_metres(load)?,
                clearance: None,
            });
            for via in &arguments.via {
                query = query.via(via.in_metres(load)?.point);
            }
            one(query, &arguments.common, !arguments.no_points, progress)
        }
        _ => unreachable!("the parser requires --start and --goal without --queries"),
    }
}

pub(super) fn prepare(
    arguments: &CommonArguments,
    mut files: Files,
    progress: &Progress,
) -> Result<(Roadmap, Option<Order>), Failure> {
    let input = Input::read(&arguments.input, &mut files, progress)?;
    let picture = Order::new(arguments, &input, &files)?;
    Ok((input.build(progress)?, picture))
}

/// Builds no index, which would take longer than the query that it speeds up.
fn one(
    query: Query,
    arguments: &CommonArguments,
    has_points: bool,
    progress: &Progress,
) -> Result<ExitCode, Failure> {
    let (roadmap, picture) = prepare(arguments, arguments.input.flags.files(), progress)?;
    progress.stage("Planning");
    let answer = Answer::new(&mut Planner::new(&roadmap), &query);
    let output = if arguments.json {
        answer.json(has_points)
    } else {
        answer.text()
    };
    progress.suspend(|| print(output.as_bytes()))?;

    let result = answer.result;
    let code = exit_code(&result);
    if let Some(picture) = picture {
        picture.draw(&roadmap, vec![Route { query, result }], progress)?;
    }
    Ok(code)
}

fn many(file: &Path, arguments: &PlanArguments, progress: &Progress) -> Result<ExitCode, Failure> {
    let flags = &arguments.common.input.flags;
    let mut files = flags.files();
    let needs_yaws = !flags.pattern().vehicle.is_disc();
    let mut rows = query_file::read(file, needs_yaws, &mut files)?;
    for row in rows.iter_mut().map(|row| &mut row.trip) {
        let mut ends = row
            .iter()
            .flat_map(|trip| [trip.start.point, trip.goal.point]);
        let checked = ends.try_for_each(|point| check_metres(point, &flags.options.world.load));
        if let Err(error) = checked {
            *row = Err(error.to_string());
        }
    }
    let (roadmap, picture) = prepare(&arguments.common, files, progress)?;
    progress.stage("Indexing");
    roadmap.build_index();
    let jobs = arguments.jobs.map_or_else(cores, usize::from);
    batch::answer_all(&roadmap, &rows, arguments, jobs, progress)?;

    if let Some(picture) = picture {
        // Planned again, so that a batch never has to keep its paths.
        let mut planner = Planner::new(&roadmap);
        let routes = rows
            .iter()
            .flat_map(|row| &row.trip)
            .take(MAX_ROUTES)
            .map(|trip| {
                let query = flags.query(trip);
                let result = planner.plan(&query);
                Route { query, result }
            });
        picture.draw(&roadmap, routes.collect(), progress)?;
    }
    Ok(ExitCode::SUCCESS)
}
