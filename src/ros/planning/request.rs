//! A request to plan, whichever service, action or topic it came from, and its answer.

use std::sync::Arc;
use std::time::Duration;

use r2r::geometry_msgs::msg::PoseStamped;
use r2r::nav_msgs::msg::Path as PathMessage;
use r2r::std_msgs::msg::Header;

use crate::ros::convert;
use crate::ros::parameters::{Settings, search_named};
use crate::ros::tf::TfError;
use crate::{Path, PlanError, PlanErrorKind, Point, Pose, Search};

/// Nav2's behaviour trees send this `planner_id` unless told otherwise.
const DEFAULT_PLANNER_ID: &str = "GridBased";

#[derive(Clone, Default)]
pub(crate) enum Start {
    #[default]
    Robot,
    At(PoseStamped),
    /// This pose stands in while TF knows of no robot.
    RobotOr(PoseStamped),
}

/// What is `None` or empty comes from the parameters.
#[derive(Clone, Default)]
pub(crate) struct Request {
    pub(crate) start: Start,
    pub(crate) goal: PoseStamped,
    pub(crate) via: Vec<PoseStamped>,
    pub(crate) profile: String,
    pub(crate) search: String,
    pub(crate) clearance: Option<f64>,
    pub(crate) preferred_clearance: Option<f64>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) escape_distance: Option<f64>,
    pub(crate) route_id: String,
}

/// A request's options with the parameters filled in.
#[derive(Clone, Copy)]
pub(super) struct Options {
    pub(super) search: Search,
    pub(super) clearance: f64,
    pub(super) preferred_clearance: f64,
    pub(super) tolerance: f64,
    pub(super) escape_distance: f64,
}

impl Request {
    pub(super) fn options(&self, settings: &Settings) -> Result<Options, Failure> {
        let profile = match settings.profiles.get(&self.profile) {
            Some(clearance) => *clearance,
            None if ["", DEFAULT_PLANNER_ID].contains(&self.profile.as_str()) => settings.clearance,
            None => {
                let name = &self.profile;
                let message = format!(
                    "there is no profile '{name}': set the parameter profiles.{name}.clearance"
                );
                return Err(Failure::new(Fault::UnknownProfile, message));
            }
        };
        let search = match self.search.as_str() {
            "" => settings.search,
            name => search_named(name).ok_or_else(|| {
                Failure::invalid(format!("search must be shortest or fast, not '{name}'"))
            })?,
        };
        let length = |name: &str, given: Option<f64>, parameter: f64| match given {
            Some(value) if !value.is_finite() => Err(Failure::invalid(format!(
                "{name} must be finite, not {value}"
            ))),
            _ => Ok(given.unwrap_or(parameter)),
        };
        Ok(Options {
            search,
            clearance: length("clearance", self.clearance, profile)?,
            preferred_clearance: length(
                "preferred_clearance",
                self.preferred_clearance,
                settings.preferred_clearance,
            )?,
            tolerance: length("tolerance", self.tolerance, settings.tolerance)?,
            escape_distance: length(
                "escape_distance",
                self.escape_distance,
                settings.escape_distance,
            )?,
        })
    }
}

/// The kinds of failure that clients tell apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    Plan(PlanErrorKind),
    UnknownProfile,
    NoMap,
    Transform,
    Overloaded,
    Internal,
}

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub(crate) fault: Fault,
    pub(crate) message: String,
    pub(crate) via: Option<usize>,
    pub(crate) max_clearance: f64,
    pub(crate) bottleneck: Option<Point>,
}

impl Failure {
    pub(crate) fn new(fault: Fault, message: impl AsRef<str>) -> Self {
        Self {
            fault,
            message: convert::text(message.as_ref()),
            via: None,
            max_clearance: 0.0,
            bottleneck: None,
        }
    }

    pub(crate) fn invalid(message: impl AsRef<str>) -> Self {
        Self::new(Fault::Plan(PlanErrorKind::InvalidRequest), message)
    }

    /// Names the pose at fault.
    pub(super) fn of(self, pose: &str) -> Self {
        Self {
            message: format!("{pose}: {}", self.message),
            ..self
        }
    }
}

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        Self {
            via: error.failed_via(),
            max_clearance: error.max_clearance(),
            bottleneck: error.bottleneck(),
            ..Self::new(Fault::Plan(error.kind()), error.to_string())
        }
    }
}

impl From<TfError> for Failure {
    fn from(error: TfError) -> Self {
        Self::new(Fault::Transform, error.to_string())
    }
}

pub(crate) struct Route {
    pub(crate) path: Arc<Path>,
    pub(crate) poses: Vec<Pose>,
}

pub(crate) struct Answer {
    pub(crate) outcome: Result<Route, Failure>,
    /// The map's frame, and the time of planning.
    pub(crate) header: Header,
    pub(crate) clearance: f64,
    pub(crate) planning_time: Duration,
}

impl Answer {
    /// Empty for a failure.
    pub(crate) fn path_message(&self) -> PathMessage {
        convert::path_message(
            &self.header,
            self.outcome.as_ref().map_or(&[], |route| &route.poses),
        )
    }
}
