//! Brings a request's poses into the map's frame.

use std::time::{Duration, Instant};

use nalgebra::Isometry3;
use r2r::geometry_msgs::msg::PoseStamped;

use super::request::{Failure, Request, Start};
use crate::limits::MAX_VIA_POINTS;
use crate::ros::{Shared, convert};
use crate::{Point, Pose};

/// A request's points in the map's frame.
#[derive(Clone)]
pub(super) struct Places {
    pub(super) start: Point,
    pub(super) via: Vec<Point>,
    pub(super) goal: Point,
    pub(super) goal_heading: Option<f64>,
}

/// Transforms poses, giving all of them together `transform_tolerance` for TF to catch up.
pub(super) struct Locator<'a> {
    shared: &'a Shared,
    frame: &'a str,
    deadline: Instant,
}

impl<'a> Locator<'a> {
    pub(super) fn new(shared: &'a Shared, frame: &'a str) -> Self {
        Self {
            shared,
            frame,
            deadline: Instant::now() + shared.settings().transform_tolerance,
        }
    }

    pub(super) async fn locate(&self, pose: &PoseStamped) -> Result<(Point, Option<f64>), Failure> {
        let position = convert::finite_position(&pose.pose.position).map_err(Failure::invalid)?;
        let rotation = convert::rotation(&pose.pose.orientation).map_err(Failure::invalid)?;
        let transform: Isometry3<f64> = self
            .shared
            .await_transform(&pose.header, self.frame, self.deadline)
            .await?;
        let heading = rotation.map(|rotation| convert::yaw(&(transform.rotation * rotation)));
        Ok(((transform * position).xy(), heading))
    }

    async fn start(&self, start: &Start) -> Result<Point, Failure> {
        let header = convert::header(&self.shared.settings().robot_base_frame, Duration::ZERO);
        let robot = PoseStamped {
            header,
            ..Default::default()
        };
        let no_robot = || {
            self.shared
                .transform(&robot.header, self.frame)
                .is_err_and(|error| error.disconnected)
        };
        let (pose, name) = match start {
            Start::At(pose) => (pose, "the start"),
            Start::RobotOr(pose) if no_robot() => (pose, "the initial pose"),
            Start::Robot | Start::RobotOr(_) => (&robot, "the robot"),
        };
        Ok(self
            .locate(pose)
            .await
            .map_err(|failure| failure.of(name))?
            .0)
    }

    pub(super) async fn places(&self, request: &Request) -> Result<Places, Failure> {
        let count = request.via.len();
        if count > MAX_VIA_POINTS {
            return Err(Failure::invalid(format!(
                "{count} via points are over the limit of {MAX_VIA_POINTS}"
            )));
        }
        let start = self.start(&request.start).await?;
        let mut via = Vec::with_capacity(count);
        for (index, pose) in request.via.iter().enumerate() {
            let at_fault = |failure: Failure| Failure {
                via: Some(index),
                ..failure.of(&format!("via point {index}"))
            };
            via.push(self.locate(pose).await.map_err(at_fault)?.0);
        }
        let (goal, goal_heading) = self
            .locate(&request.goal)
            .await
            .map_err(|failure| failure.of("the goal"))?;
        Ok(Places {
            start,
            via,
            goal,
            goal_heading,
        })
    }
}

impl Places {
    /// Rewrites the request to these places, so that it can be planned again after TF has
    /// forgotten its stamps. A robot goes on moving.
    pub(super) fn pin(&self, request: &mut Request, frame: &str) {
        let header = convert::header(frame, Duration::ZERO);
        let pinned =
            |position, heading: f64| convert::pose_message(&header, &Pose { position, heading });
        if let Start::At(start) = &mut request.start {
            *start = pinned(self.start, 0.0);
        }
        request.via = self.via.iter().map(|point| pinned(*point, 0.0)).collect();
        let unset = std::mem::take(&mut request.goal.pose.orientation);
        request.goal = pinned(self.goal, self.goal_heading.unwrap_or(0.0));
        if self.goal_heading.is_none() {
            request.goal.pose.orientation = unset;
        }
    }
}
