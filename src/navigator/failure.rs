//! Why a request got no path.

use std::sync::Arc;

use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::Point;
use crate::path::Pose;

/// The kinds of failure that clients tell apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Plan(PlanErrorKind),
    UnknownProfile,
    NoMap,
    Transform,
    Overloaded,
    Internal,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub fault: Fault,
    pub message: String,
    pub via: Option<usize>,
    pub max_clearance: f64,
    pub bottleneck: Option<Point>,
    /// The way to the last via point that was reached.
    pub partial_path: Arc<[Pose]>,
    /// The point at fault was allowed to move, and that did not help.
    pub(super) had_leeway: bool,
}

impl Failure {
    pub fn new(fault: Fault, message: impl Into<String>) -> Self {
        Self {
            fault,
            message: message.into(),
            via: None,
            max_clearance: 0.0,
            bottleneck: None,
            partial_path: Arc::new([]),
            had_leeway: false,
        }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Fault::Plan(PlanErrorKind::InvalidRequest), message)
    }

    /// `max_planning_time` has passed before the search could begin.
    pub fn timeout(waited_for: &str) -> Self {
        let message = format!("max_planning_time has passed while waiting for {waited_for}");
        Self::new(Fault::Plan(PlanErrorKind::Timeout), message)
    }

    /// Names the pose at fault.
    pub fn of(mut self, pose: &str) -> Self {
        self.message = format!("{pose}: {}", self.message);
        self
    }

    /// Nav2 recovers from "no valid path" and gives up at "occupied". Its own planners say the
    /// former once a tolerance has been tried, so that a person on the goal can step aside.
    pub fn fault_for_nav2(&self) -> Fault {
        if self.had_leeway {
            return Fault::Plan(PlanErrorKind::NoPath);
        }
        self.fault
    }
}

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        Self {
            via: error.failed_via(),
            max_clearance: error.max_clearance(),
            bottleneck: error.bottleneck(),
            partial_path: error.partial_path().into(),
            ..Self::new(Fault::Plan(error.kind()), error.to_string())
        }
    }
}
