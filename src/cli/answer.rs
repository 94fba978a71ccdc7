//! A query's result, as JSON and as text.

use std::fmt::Write;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::motion_json::MotionJson;
use super::spelling::with_flags;
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::Point;
use crate::geometry::motion::{Gear, Motion};
use crate::path::Path;
use crate::planning::{Planner, Query};

/// Metres between a vehicle's poses, at most.
const POSE_SPACING: f64 = 0.05;

pub(super) struct Answer {
    pub(super) result: Result<Path, PlanError>,
    /// Only a vehicle's path has them.
    poses: Option<Vec<[f64; 3]>>,
    clearance: f64,
    planning_us: f64,
}

#[derive(Serialize)]
struct Json<Details> {
    status: &'static str,
    planning_us: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    clearance: Option<f64>,
    #[serde(flatten)]
    details: Details,
}

#[derive(Serialize)]
struct Found<'a, More> {
    #[serde(flatten)]
    more: More,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    length: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<f64>,
    min_clearance: f64,
    escape_length: f64,
    goal_offset: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    via_order: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<[f64; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    poses: Option<&'a [[f64; 3]]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    motions: Option<Vec<MotionJson>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    duration: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speeds: Option<Vec<f64>>,
}

#[derive(Default, Serialize)]
struct Refused {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    failed_via: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    partial_points: Vec<[f64; 2]>,
    #[serde(flatten)]
    gap: Option<Gap>,
}

#[derive(Serialize)]
struct Gap {
    max_clearance: f64,
    bottleneck: Option<[f64; 2]>,
}

impl Answer {
    pub(super) fn new(planner: &mut Planner, query: &Query) -> Self {
        let started = Instant::now();
        let result = planner.plan(query);
        Self::of(result, query, started.elapsed())
    }

    pub(super) fn of(result: Result<Path, PlanError>, query: &Query, time: Duration) -> Self {
        let planning_us = time.as_nanos() as f64 / 1e3;
        let (result, poses) = match result.and_then(|path| Ok((poses(&path)?, path))) {
            Ok((poses, path)) => (Ok(path), poses),
            Err(error) => (Err(error), None),
        };
        Self {
            result,
            poses,
            clearance: query.clearance,
            planning_us,
        }
    }

    /// One line. Without `has_points`, it leaves out all that grows with the path.
    pub(super) fn json(&self, has_points: bool) -> String {
        let points = self
            .result
            .as_ref()
            .ok()
            .filter(|_| has_points)
            .map(Path::points);
        self.json_with(
            has_points.then(|| points.as_deref().unwrap_or_default()),
            (),
        )
    }

    /// A path gets more keys, and these points if any.
    pub(super) fn json_with(&self, points: Option<&[Point]>, more: impl Serialize) -> String {
        let has_points = points.is_some();
        match &self.result {
            Ok(path) => {
                let found = Found {
                    message: path.notice().map(with_flags),
                    length: path.length(),
                    cost: path.cost(),
                    min_clearance: path.min_clearance(),
                    escape_length: path.escape_length(),
                    goal_offset: path.goal_offset(),
                    motions: has_points
                        .then(|| path.drive_motions().iter().map(MotionJson::from).collect()),
                    duration: path.duration(),
                    speeds: points.and_then(|points| path.speeds_at(points)),
                    via_order: path.via_order(),
                    points: points.map(|points| points.iter().map(|&point| point.into()).collect()),
                    more,
                    poses: self.poses.as_deref().filter(|_| has_points),
                };
                json_line("ok", self.planning_us, Some(self.clearance), found)
            }
            Err(error) => {
                let refused = Refused {
                    message: message(error),
                    failed_via: error.failed_via(),
                    partial_points: (error.partial_path().iter().filter(|_| has_points))
                        .map(|pose| pose.position.into())
                        .collect(),
                    gap: (error.kind() == PlanErrorKind::NoPath).then(|| Gap {
                        max_clearance: error.max_clearance(),
                        bottleneck: error.bottleneck().map(Point::into),
                    }),
                };
                let is_valid = error.kind() != PlanErrorKind::InvalidRequest;
                let clearance = is_valid.then_some(self.clearance);
                json_line(status(error), self.planning_us, clearance, refused)
            }
        }
    }

    pub(super) fn text(&self) -> String {
        let path = match &self.result {
            Ok(path) => path,
            Err(error) => return format!("{}: {}\n", status(error), message(error)),
        };
        let points = path.points();
        let mut text = String::from("Path found\n");
        let mut row = |name: &str, value: String| {
            let _ = writeln!(text, "  {name:<18}{value}");
        };
        row("length", format!("{:.3} m", path.length()));
        if let Some(cost) = path.cost() {
            row("cost", format!("{cost:.3}"));
        }
        if let Some(duration) = path.duration() {
            row("duration", format!("{duration:.2} s"));
        }
        if let Some(motions) = path.motions() {
            row("in reverse", format!("{:.3} m", length_in_reverse(motions)));
        }
        row("clearance", format!("{:.3} m", self.clearance));
        row("closest approach", format!("{:.3} m", path.min_clearance()));
        if path.escape_length() > 0.0 {
            let length = path.escape_length();
            row("escape", format!("{length:.3} m under the clearance"));
        }
        if let Some(end) = points.last().filter(|_| path.goal_offset() > 0.0) {
            let (offset, x, y) = (path.goal_offset(), end.x, end.y);
            row("goal moved", format!("{offset:.3} m, to {x:.3},{y:.3}"));
        }
        if let Some(order) = path.via_order() {
            row(
                "via order",
                Vec::from_iter(order.iter().map(usize::to_string)).join(", "),
            );
        }
        row("points", format!("{} (--json lists them)", points.len()));
        row("planning time", format!("{:.3} ms", self.planning_us / 1e3));
        if let Some(notice) = path.notice() {
            row("note", with_flags(notice));
        }
        text
    }
}

/// The line for a row that could not be read as a query.
pub(super) fn unreadable_json(message: &str) -> String {
    let refused = Refused {
        message: message.to_owned(),
        ..Refused::default()
    };
    json_line("invalid_request", 0.0, None, refused)
}

pub(super) fn message(error: &PlanError) -> String {
    with_flags(&error.to_string())
}

fn poses(path: &Path) -> Result<Option<Vec<[f64; 3]>>, PlanError> {
    if path.motions().is_none() {
        return Ok(None);
    }
    let poses = path.poses(POSE_SPACING, None)?.into_iter();
    let numbers = poses.map(|pose| [pose.position.x, pose.position.y, pose.heading]);
    Ok(Some(numbers.collect()))
}

fn length_in_reverse(motions: &[Motion]) -> f64 {
    (motions.iter())
        .filter(|motion| motion.gear() == Some(Gear::Reverse))
        .fold(0.0, |length, motion| length + motion.travel.abs())
}

fn json_line(
    status: &'static str,
    planning_us: f64,
    clearance: Option<f64>,
    details: impl Serialize,
) -> String {
    let object = Json {
        status,
        planning_us,
        clearance,
        details,
    };
    serde_json::to_string(&object).expect("structs of numbers and text always serialise") + "\n"
}

fn status(error: &PlanError) -> &'static str {
    match error.kind() {
        PlanErrorKind::NoPath => "no_path",
        PlanErrorKind::StartBlocked => "start_blocked",
        PlanErrorKind::GoalBlocked => "goal_blocked",
        PlanErrorKind::StartOutsideMap => "start_outside_map",
        PlanErrorKind::GoalOutsideMap => "goal_outside_map",
        PlanErrorKind::InvalidRequest => "invalid_request",
        PlanErrorKind::Timeout => "timeout",
        PlanErrorKind::Cancelled => "cancelled",
        PlanErrorKind::NotFound => "not_found",
    }
}
