//! Why there is no path.

use crate::geometry::Point;
use crate::geometry::pose::Pose;

/// The cause of a [`PlanError`]. A via point at fault counts as a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanErrorKind {
    /// Every way is too narrow for the clearance, or there is none.
    NoPath,
    /// The start is in an obstacle, or too near one.
    StartBlocked,
    /// The goal is in an obstacle, or too near one.
    GoalBlocked,
    /// The start is beyond the map's edge.
    StartOutsideMap,
    /// The goal is beyond the map's edge.
    GoalOutsideMap,
    /// A value is not finite, is negative, or is past a limit.
    InvalidRequest,
    /// The query's time limit passed.
    Timeout,
    /// The query's cancel flag was set.
    Cancelled,
    /// The search gave up, though a way may exist.
    NotFound,
}

/// One of a query's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Start,
    Via(usize),
    Goal,
}

impl Stop {
    pub(crate) fn blocked_kind(self) -> PlanErrorKind {
        match self {
            Self::Start => PlanErrorKind::StartBlocked,
            _ => PlanErrorKind::GoalBlocked,
        }
    }

    /// The option that lets it move.
    pub(crate) fn tolerance_option(self) -> &'static str {
        match self {
            Self::Via(_) => "via_tolerance",
            _ => "tolerance",
        }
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

/// A refusal. It displays as a message that a robot's operator can act on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct PlanError {
    kind: PlanErrorKind,
    message: String,
    failed_via: Option<usize>,
    max_clearance: f64,
    bottleneck: Option<Point>,
    partial_path: Vec<Pose>,
}

impl PlanError {
    /// The cause.
    pub fn kind(&self) -> PlanErrorKind {
        self.kind
    }

    /// The index of the via point at fault, from 0.
    pub fn failed_via(&self) -> Option<usize> {
        self.failed_via
    }

    /// With [`PlanErrorKind::NoPath`], the largest clearance that gets through; otherwise, and with
    /// no way at all, 0.
    pub fn max_clearance(&self) -> f64 {
        self.max_clearance
    }

    /// The midpoint of the gap that sets [`max_clearance`](Self::max_clearance).
    pub fn bottleneck(&self) -> Option<Point> {
        self.bottleneck
    }

    /// The way to the last via point that was reached, as poses up to 5 cm apart. Empty if none was.
    pub fn partial_path(&self) -> &[Pose] {
        &self.partial_path
    }

    pub(crate) fn after(self, partial_path: Vec<Pose>) -> Self {
        Self {
            partial_path,
            ..self
        }
    }

    pub(crate) fn new(kind: PlanErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            failed_via: None,
            max_clearance: 0.0,
            bottleneck: None,
            partial_path: Vec::new(),
        }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(PlanErrorKind::InvalidRequest, message)
    }

    pub(crate) fn at(self, stop: Stop) -> Self {
        let failed_via = if let Stop::Via(index) = stop {
            Some(index)
        } else {
            None
        };
        Self { failed_via, ..self }
    }

    /// For a query whose via points were reordered. `given` has each one's original index.
    pub(crate) fn renumbered(mut self, given: &[usize]) -> Self {
        const VIA: &str = "via point ";
        let renumber = |(place, part): (usize, &str)| {
            let rest = part.trim_start_matches(|letter: char| letter.is_ascii_digit());
            let index = part[..part.len() - rest.len()].parse::<usize>().ok();
            match index.and_then(|index| given.get(index)) {
                Some(index) if place > 0 => format!("{index}{rest}"),
                _ => part.to_owned(),
            }
        };
        self.message = Vec::from_iter(self.message.split(VIA).enumerate().map(renumber)).join(VIA);
        self.failed_via = self.failed_via.map(|index| given[index]);
        self
    }

    /// Adds a sentence that says what would help.
    pub(crate) fn advised(mut self, advice: Option<String>) -> Self {
        self.message
            .extend(advice.map(|advice| format!("; {advice}")));
        self
    }

    pub(crate) fn limited_by(self, max_clearance: f64, bottleneck: Point) -> Self {
        Self {
            max_clearance,
            bottleneck: Some(bottleneck),
            ..self
        }
    }
}
