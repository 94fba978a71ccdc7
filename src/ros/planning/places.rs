//! Brings a request's poses into the map's frame.

use std::time::{Duration, Instant};

use nalgebra::Isometry3;
use r2r::geometry_msgs::msg::{PoseStamped, Quaternion};

use super::request::{Request, Start};
use crate::Pose;
use crate::limits::MAX_VIA_POINTS;
use crate::navigator::{Failure, Fault, Fit, Header, Place, Trip};
use crate::ros::convert;
use crate::ros::shared::RosHost;
use crate::ros::tf::TfError;

/// How long a stamped pose waits for the transform of its own stamp, if one near it is known.
const EXACT_WAIT: Duration = Duration::from_millis(250);

/// A request's ends in the map's frame, as far as they could be placed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ends {
    pub(crate) start: Option<Place>,
    pub(crate) goal: Option<Place>,
    /// It starts at the robot, which TF does not know at all.
    pub(crate) lacks_robot: bool,
}

/// Transforms poses, giving all of them together `transform_tolerance` for TF to catch up.
pub(crate) struct Locator<'a> {
    host: &'a RosHost,
    frame: &'a str,
    robot: Header,
    exact_deadline: Instant,
    deadline: Instant,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(host: &'a RosHost, frame: &'a str) -> Self {
        let (node, now) = (&host.settings().node, Instant::now());
        Self {
            host,
            frame,
            robot: Header::latest(&node.robot_base_frame),
            exact_deadline: now + node.transform_tolerance.min(EXACT_WAIT),
            deadline: now + node.transform_tolerance,
        }
    }

    /// Waits no longer than this.
    pub(super) fn until(mut self, deadline: Instant) -> Self {
        self.exact_deadline = self.exact_deadline.min(deadline);
        self.deadline = self.deadline.min(deadline);
        self
    }

    async fn transform(&self, header: &Header) -> Result<Isometry3<f64>, Failure> {
        let wait = |fit, until| (self.host).await_lookup(header, self.frame, fit, until);
        let found = match wait(Fit::Exact, self.exact_deadline).await {
            Err(_) => wait(Fit::Near, self.deadline).await,
            exact => exact,
        };
        found.map_err(|error| Failure::new(Fault::Transform, error.to_string()))
    }

    pub(crate) async fn locate(&self, pose: &PoseStamped) -> Result<Place, Failure> {
        let place_with = placing(pose)?;
        let header = convert::read_header(&pose.header);
        Ok(place_with(self.transform(&header).await?))
    }

    /// Moves the points under a header into the map's frame.
    pub(super) async fn place_all(
        &self,
        header: &r2r::std_msgs::msg::Header,
        points: impl Iterator<Item = &mut r2r::geometry_msgs::msg::Point>,
    ) -> Result<(), Failure> {
        let transform = self.transform(&convert::read_header(header)).await?;
        for point in points {
            *point = convert::point_message((transform * convert::position(point)).xy());
        }
        Ok(())
    }

    /// A goal that is sent again with the same frame and stamp keeps the place that it had.
    async fn locate_goal(&self, pose: &PoseStamped) -> Result<Place, Failure> {
        let header = convert::read_header(&pose.header);
        if header.stamp.is_zero() || ["", self.frame].contains(&header.frame.as_str()) {
            return self.locate(pose).await;
        }
        let (place_with, frames) = (placing(pose)?, &self.host.frames);
        let transform = match frames.recall_goal(&header, self.frame) {
            Some(kept) => kept,
            None => self.transform(&header).await?,
        };
        frames.keep_goal(&header, self.frame, transform);
        Ok(place_with(transform))
    }

    /// Where the robot is, without waiting.
    pub(super) fn robot(&self) -> Result<Isometry3<f64>, TfError> {
        self.host.lookup(&self.robot, self.frame, Fit::Near)
    }

    fn lacks_robot(&self) -> bool {
        self.robot().is_err_and(|error| error.disconnected)
    }

    pub(super) async fn start(&self, start: &Start) -> Result<Place, Failure> {
        let mut robot = PoseStamped {
            header: convert::header(&self.robot.frame, Duration::ZERO),
            ..Default::default()
        };
        robot.pose.orientation.w = 1.0;
        let (pose, name) = match start {
            Start::At(pose) => (pose, "the start"),
            Start::RobotOr(pose) if self.lacks_robot() => (pose, "the initial pose"),
            Start::Robot | Start::RobotOr(_) => (&robot, "the robot"),
        };
        self.locate(pose).await.map_err(|failure| failure.of(name))
    }

    async fn via(&self, poses: &[PoseStamped]) -> Result<Vec<crate::Point>, Failure> {
        let count = poses.len();
        if count > MAX_VIA_POINTS {
            return Err(Failure::invalid(format!(
                "{count} via points are over the limit of {MAX_VIA_POINTS}"
            )));
        }
        let mut via = Vec::with_capacity(count);
        for (index, pose) in poses.iter().enumerate() {
            let at_fault = |mut failure: Failure| {
                failure.via = Some(index);
                failure.of(&format!("via point {index}"))
            };
            via.push(self.locate_goal(pose).await.map_err(at_fault)?.position);
        }
        Ok(via)
    }

    /// The start comes last, since a robot moves on while the others wait for TF.
    pub(super) async fn trip(&self, request: &Request, ends: &mut Ends) -> Result<Trip, Failure> {
        let goal = self.locate_goal(&request.goal).await;
        let via = self.via(&request.via).await;
        let start = self.start(&request.start).await;
        *ends = Ends {
            start: start.as_ref().ok().copied(),
            goal: goal.as_ref().ok().copied(),
            lacks_robot: matches!(request.start, Start::Robot) && self.lacks_robot(),
        };
        let (start, via) = (start?, via?);
        Ok(Trip {
            via,
            route_id: request.route_id.clone(),
            ..Trip::new(start, goal.map_err(|failure| failure.of("the goal"))?)
        })
    }
}

/// Checks a pose, and returns what places it once its transform is known.
fn placing(pose: &PoseStamped) -> Result<impl Fn(Isometry3<f64>) -> Place + use<>, Failure> {
    let position = convert::finite_position(&pose.pose.position).map_err(Failure::invalid)?;
    let rotation = convert::rotation(&pose.pose.orientation).map_err(Failure::invalid)?;
    Ok(move |transform: Isometry3<f64>| Place {
        position: (transform * position).xy(),
        yaw: rotation.map(|rotation| convert::yaw(&(transform.rotation * rotation))),
    })
}

/// Rewrites the request to the places of its trip, so that it can be planned again after TF has
/// forgotten its stamps. A robot goes on moving.
pub(super) fn pin(request: &mut Request, trip: &Trip, frame: &str) {
    let header = convert::header(frame, Duration::ZERO);
    let pinned = |Place { position, yaw }| {
        let heading = yaw.unwrap_or(0.0);
        let mut pose = convert::pose_message(&header, &Pose { position, heading });
        if yaw.is_none() {
            pose.pose.orientation = Quaternion {
                w: 0.0,
                ..Default::default()
            };
        }
        pose
    };
    if let Start::At(start) = &mut request.start {
        *start = pinned(trip.start);
    }
    request.via = trip.via.iter().map(|&point| pinned(point.into())).collect();
    request.goal = pinned(trip.goal);
}
