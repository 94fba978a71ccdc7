//! The steps from a query to its coverage.

use super::answer::Coverage;
use super::borders::Borders;
use super::floor::Floor;
use super::links::{Links, Tour};
use super::polyline::swept;
use super::query::CoverageQuery;
use super::robot::Robot;
use super::route;
use super::strips::Strips;
use super::stroke::{Stroke, straight};
use super::tour::tour;
use super::vetting::Vetting;
use crate::error::PlanError;
use crate::geometry::region::Region;
use crate::roadmap::Roadmap;
use crate::search::deadline::Deadline;

/// The floor's area over the spacing of the passes, with its perimeter, in kilometres.
const MAX_JOB_KILOMETRES: f64 = 1_000.0;
/// Strips and stretches of border.
const MAX_STROKES: usize = 200_000;
/// Points of a covered track that are swept at once.
const BATCH: usize = 4_096;
/// Gaps under this share of the tool's width between covered tracks are not worth a strip.
const HAIRLINE: f64 = 0.04;

impl Coverage {
    /// Plans the path.
    ///
    /// # Errors
    /// When the start is blocked, a value is out of range, the work area holds no reachable floor,
    /// the job is past a limit, or the query is cancelled or out of time.
    pub fn plan(roadmap: &Roadmap, query: &CoverageQuery) -> Result<Self, PlanError> {
        Self::plan_with_progress(roadmap, query, &mut |_| {})
    }

    /// Like [`plan`](Self::plan), and tells `progress` about what share of the work is done.
    ///
    /// # Errors
    /// As [`plan`](Self::plan).
    pub fn plan_with_progress(
        roadmap: &Roadmap,
        job: &CoverageQuery,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, PlanError> {
        job.validate()?;
        let (deadline, mut links) = (job.query.deadline(), Links::new(roadmap, job));
        let floor = Floor::new(roadmap, job, &mut links)?;
        let kilometres =
            (floor.reachable.area() / job.spacing() + floor.reachable.perimeter()) / 1e3;
        if kilometres > MAX_JOB_KILOMETRES {
            return Err(too_large(format!(
                "{kilometres:.0} km of driving, over the limit of {MAX_JOB_KILOMETRES}"
            )));
        }
        progress(0.15);
        let mut left = floor.reachable.clone();
        for track in &job.done {
            // In batches, between which the job can be cancelled.
            for first in (0..track.len()).step_by(BATCH) {
                deadline.check()?;
                let batch = &track[first..track.len().min(first + BATCH + 1)];
                left = left.minus(&swept([batch], job.tool_width));
            }
        }
        let strokes = strokes(roadmap, job, &floor, &left, deadline)?;
        if strokes.len() > MAX_STROKES {
            return Err(too_large(format!(
                "{} strokes, over the limit of {MAX_STROKES}",
                strokes.len()
            )));
        }
        progress(0.4);
        let tour = tour(&mut Tour::new(roadmap, &mut links, &strokes), deadline)?;
        let driven = |share: f64| progress(0.6 + 0.3 * share);
        let steps = route::drive(
            &tour[1..],
            &strokes,
            Robot::of(&job.query),
            &mut links,
            driven,
        )?;
        let coverage = Self::new(roadmap, job, &floor, &left, steps)?;
        progress(1.0);
        Ok(coverage)
    }
}

fn too_large(size: String) -> PlanError {
    PlanError::invalid(format!(
        "this job needs {size}; split it into smaller areas"
    ))
}

fn strokes(
    roadmap: &Roadmap,
    job: &CoverageQuery,
    floor: &Floor,
    left: &Region,
    deadline: Deadline,
) -> Result<Vec<Stroke>, PlanError> {
    let width = job.tool_width;
    let hairline = if job.done.is_empty() {
        0.0
    } else {
        HAIRLINE * width / 2.0
    };
    let mut vetting = Vetting::new(roadmap, job, deadline);
    let mut borders = Borders {
        job,
        vetting: &mut vetting,
        roughness: roadmap.simplify_cost(),
        left: left.offset(-hairline).offset(hairline),
        counted: 0,
        strokes: Vec::new(),
    };
    borders.lay(floor)?;
    let robot = Robot::of(&job.query);
    // The origin may be anywhere within half a width of `inner`. A round robot's single pass has
    // covered all the rest, but a vehicle's may have broken off.
    let inner = floor.positions.offset(if robot.is_disc {
        -width / 2.0
    } else {
        -width / 4.0
    });
    let left = match robot.is_disc && floor.roomy.is_none() {
        true => borders.left.within(&inner),
        false => borders.uncovered().within(&inner),
    };
    let mut strokes = borders.strokes;
    let strips = Strips {
        tool_width: width,
        spacing: job.spacing(),
        turn_cost: robot.turn_cost(width),
        angle: job.angle,
        deadline,
    };
    for [from, to] in strips.lay(&left)? {
        strokes.extend(vetting.strip(straight(from, to))?);
    }
    Ok(strokes)
}
