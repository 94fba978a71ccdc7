//! What is asked of the planner.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::PlanError;
use crate::geometry::Point;
use crate::limits::{MAX_COORDINATE, MAX_VIA_POINTS};

/// How hard to look for the shortest path. Both ways are equally safe and complete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// The exact optimum.
    #[default]
    Shortest,
    /// Several times sooner on a large map, and on average under 1% longer.
    Fast,
}

/// A request for a path. Lengths are metres; [`Planner::plan`](crate::Planner::plan) checks them.
///
/// ```
/// use cdt_planner::{Query, Search};
///
/// let query = Query::new([1.0, 2.0], [14.0, 9.5]).via([7.0, 1.0]).clearance(0.3);
/// let sooner = query.clone().search(Search::Fast);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Query {
    pub(crate) start: Point,
    pub(crate) goal: Point,
    pub(crate) via: Vec<Point>,
    pub(crate) clearance: f64,
    pub(crate) search: Search,
    pub(crate) preferred_clearance: f64,
    pub(crate) tolerance: f64,
    pub(crate) escape_distance: f64,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) cancel_flag: Option<Arc<AtomicBool>>,
}

impl Query {
    /// The shortest path from `start` to `goal` at a clearance of 0.25 m.
    pub fn new(start: impl Into<Point>, goal: impl Into<Point>) -> Self {
        Self {
            start: start.into(),
            goal: goal.into(),
            via: Vec::new(),
            clearance: 0.25,
            search: Search::default(),
            preferred_clearance: 0.0,
            tolerance: 0.0,
            escape_distance: 0.0,
            time_limit: None,
            cancel_flag: None,
        }
    }

    /// Adds a point to pass through, after those added before.
    pub fn via(mut self, point: impl Into<Point>) -> Self {
        self.via.push(point.into());
        self
    }

    /// The least distance to keep from every obstacle: the robot's radius plus its margin.
    pub fn clearance(self, clearance: f64) -> Self {
        Self { clearance, ..self }
    }

    /// Chooses between the exact and the quicker search.
    pub fn search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// A distance to keep wherever the route has room. Narrower gaps are passed in the middle.
    pub fn preferred_clearance(self, preferred_clearance: f64) -> Self {
        Self {
            preferred_clearance,
            ..self
        }
    }

    /// How far a blocked or unreachable goal may move to the nearest reachable point.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// How far a start that is too near an obstacle may travel to regain the clearance.
    pub fn escape_distance(self, escape_distance: f64) -> Self {
        Self {
            escape_distance,
            ..self
        }
    }

    /// Gives up after this long, with [`PlanErrorKind::Timeout`](crate::PlanErrorKind::Timeout).
    pub fn time_limit(self, limit: Duration) -> Self {
        Self {
            time_limit: Some(limit),
            ..self
        }
    }

    /// Gives up once another thread sets the flag, with
    /// [`PlanErrorKind::Cancelled`](crate::PlanErrorKind::Cancelled).
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            cancel_flag: Some(flag),
            ..self
        }
    }

    pub(crate) fn validate(&self) -> Result<(), PlanError> {
        for (name, value) in [
            ("clearance", self.clearance),
            ("preferred_clearance", self.preferred_clearance),
            ("tolerance", self.tolerance),
            ("escape_distance", self.escape_distance),
        ] {
            if !(0.0..=MAX_COORDINATE).contains(&value) {
                return Err(PlanError::invalid(format!(
                    "{name} must be from 0 to {MAX_COORDINATE} m, not {value}"
                )));
            }
        }
        if self.via.len() > MAX_VIA_POINTS {
            return Err(PlanError::invalid(format!(
                "{} via points are more than the limit of {MAX_VIA_POINTS}",
                self.via.len()
            )));
        }
        Stop::Start.validate(self.start)?;
        Stop::Goal.validate(self.goal)?;
        (self.via.iter().enumerate())
            .try_for_each(|(index, &point)| Stop::Via(index).validate(point))
    }
}

/// One of a query's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Start,
    Via(usize),
    Goal,
}

impl Stop {
    fn validate(self, point: Point) -> Result<(), PlanError> {
        if point.x.is_finite() && point.y.is_finite() {
            return Ok(());
        }
        let message = format!("{self} ({}, {}) is not a finite point", point.x, point.y);
        Err(PlanError::invalid(message).at(self))
    }
}

impl std::fmt::Display for Stop {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Start => write!(out, "the start"),
            Self::Via(index) => write!(out, "via point {index}"),
            Self::Goal => write!(out, "the goal"),
        }
    }
}
