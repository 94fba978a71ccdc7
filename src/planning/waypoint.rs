//! A query's start, via points and goal, as discs and vehicles both take them.

use nalgebra::Isometry2;

use super::query::Query;
use crate::error::Stop;
use crate::geometry::Point;
use crate::geometry::pose::wrapped;

/// One of a query's points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waypoint {
    pub(super) stop: Stop,
    pub(super) world: Point,
    /// In the roadmap's own frame, as the yaw is.
    pub(super) point: Point,
    pub(super) yaw: Option<f64>,
    /// How far it may move.
    pub(super) tolerance: f64,
}

impl Query {
    /// The start, each via point and the goal, for a roadmap with this frame.
    pub(super) fn waypoints(&self, frame: &Isometry2<f64>) -> Vec<Waypoint> {
        let waypoint = |stop, world: Point, yaw: Option<f64>, tolerance| Waypoint {
            stop,
            world,
            point: frame.inverse_transform_point(&world),
            yaw: yaw.map(|yaw| wrapped(wrapped(yaw) - frame.rotation.angle())),
            tolerance,
        };
        let via = (self.via.iter().enumerate())
            .map(|(index, &point)| waypoint(Stop::Via(index), point, None, self.via_tolerance));
        let start = waypoint(Stop::Start, self.start, self.start_yaw, 0.0);
        let goal = waypoint(Stop::Goal, self.goal, self.goal_yaw, self.tolerance);
        [start].into_iter().chain(via).chain([goal]).collect()
    }
}
