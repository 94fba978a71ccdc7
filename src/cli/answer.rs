//! A query's result, as JSON and as text.

use std::fmt::Write;
use std::time::Instant;

use serde::Serialize;

use crate::{Path, PlanError, PlanErrorKind, Planner, Point, Query};

pub(super) struct Answer {
    pub(super) result: Result<Path, PlanError>,
    planning_us: f64,
}

#[derive(Serialize)]
struct Json<Details> {
    status: &'static str,
    planning_us: f64,
    #[serde(flatten)]
    details: Details,
}

#[derive(Serialize)]
struct Found {
    length: f64,
    min_clearance: f64,
    escape_length: f64,
    goal_offset: f64,
    points: Vec<[f64; 2]>,
}

#[derive(Default, Serialize)]
struct Refused {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    failed_via: Option<usize>,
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
        Self {
            planning_us: started.elapsed().as_nanos() as f64 / 1e3,
            result,
        }
    }

    /// One line.
    pub(super) fn json(&self) -> String {
        match &self.result {
            Ok(path) => {
                let found = Found {
                    length: path.length(),
                    min_clearance: path.min_clearance(),
                    escape_length: path.escape_length(),
                    goal_offset: path.goal_offset(),
                    points: path.points().into_iter().map(Point::into).collect(),
                };
                json_line("ok", self.planning_us, found)
            }
            Err(error) => {
                let refused = Refused {
                    message: error.to_string(),
                    failed_via: error.failed_via(),
                    gap: (error.kind() == PlanErrorKind::NoPath).then(|| Gap {
                        max_clearance: error.max_clearance(),
                        bottleneck: error.bottleneck().map(Point::into),
                    }),
                };
                json_line(status(error), self.planning_us, refused)
            }
        }
    }

    pub(super) fn text(&self) -> String {
        let path = match &self.result {
            Ok(path) => path,
            Err(error) => return format!("{}: {error}\n", status(error)),
        };
        let points = path.points();
        let mut text = String::from("Path found\n");
        let mut row = |name: &str, value: String| {
            let _ = writeln!(text, "  {name:<18}{value}");
        };
        row("length", format!("{:.3} m", path.length()));
        row("closest approach", format!("{:.3} m", path.min_clearance()));
        if path.escape_length() > 0.0 {
            let length = path.escape_length();
            row("escape", format!("{length:.3} m under the clearance"));
        }
        if let Some(end) = points.last().filter(|_| path.goal_offset() > 0.0) {
            let (offset, x, y) = (path.goal_offset(), end.x, end.y);
            row("goal moved", format!("{offset:.3} m, to {x:.3},{y:.3}"));
        }
        row("points", format!("{} (--json lists them)", points.len()));
        row("planning time", format!("{:.3} ms", self.planning_us / 1e3));
        text
    }
}

/// The line for a row that could not be read as a query.
pub(super) fn unreadable_json(message: &str) -> String {
    let refused = Refused {
        message: message.to_owned(),
        ..Refused::default()
    };
    json_line("invalid_request", 0.0, refused)
}

fn json_line(status: &'static str, planning_us: f64, details: impl Serialize) -> String {
    let object = Json {
        status,
        planning_us,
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
