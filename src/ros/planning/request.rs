//! A request to plan, whichever service, action or topic it came from, and its answer.

use std::time::Duration;

use r2r::cdt_planner::msg::Obstacle;
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::nav_msgs::msg::Path as PathMessage;
use r2r::std_msgs::msg::Header;

use super::backlog::Charge;
use crate::navigator::options::{Options, Settings, Value};
use crate::navigator::{Failure, Fault, Route};
use crate::ros::convert;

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

/// What is `None` or empty comes from the profile, or else the parameters.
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
    pub(crate) obstacles: Vec<Obstacle>,
    pub(crate) ignore_layers: Vec<String>,
}

impl Request {
    pub(super) fn options(&self, settings: &Settings) -> Result<Options, Failure> {
        let name = self.profile.as_str();
        let mut options = match settings.profile(name) {
            Some(options) => options,
            None if ["", DEFAULT_PLANNER_ID].contains(&name) => Options::clone(settings),
            None => {
                let message = format!(
                    "there is no profile '{name}': set a parameter such as \
                     profiles.{name}.clearance"
                );
                return Err(Failure::new(Fault::UnknownProfile, message));
            }
        };
        let search = (!self.search.is_empty()).then(|| Value::Text(self.search.clone()));
        let real = |given: Option<f64>| given.map(Value::Real);
        for (option, given) in [
            ("search", search),
            ("clearance", real(self.clearance)),
            ("preferred_clearance", real(self.preferred_clearance)),
            ("tolerance", real(self.tolerance)),
            ("escape_distance", real(self.escape_distance)),
        ] {
            if let Some(value) = given {
                options.set(option, &value).map_err(Failure::invalid)?;
            }
        }
        Ok(options)
    }
}

pub(crate) struct Answer {
    /// A failure's message is fit to be sent.
    pub(crate) outcome: Result<Route, Failure>,
    /// The map's frame, and the time of planning.
    pub(crate) header: Header,
    pub(crate) clearance: f64,
    pub(crate) planning_time: Duration,
    pub(super) _charge: Option<Charge>,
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
