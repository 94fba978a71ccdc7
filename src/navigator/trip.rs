//! What a robot asks for, in the map's frame, and what it gets.

use std::sync::Arc;
use std::time::Instant;

use crate::geometry::Point;
use crate::path::{Path, Pose};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub position: Point,
    /// `None` leaves the heading free.
    pub yaw: Option<f64>,
}

impl From<Point> for Place {
    fn from(position: Point) -> Self {
        Self {
            position,
            yaw: None,
        }
    }
}

impl From<Pose> for Place {
    fn from(pose: Pose) -> Self {
        Self {
            position: pose.position,
            yaw: Some(pose.heading),
        }
    }
}

#[derive(Clone)]
pub struct Trip {
    pub start: Place,
    pub via: Vec<Point>,
    pub goal: Place,
    /// Tells clients apart for `route_switch_gain`.
    pub route_id: String,
    /// The search gives up once this says true.
    pub cancel: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    /// Nobody will drive the path, so it is not remembered.
    pub is_preview: bool,
    /// `max_planning_time` counts from this.
    pub arrival: Instant,
}

impl Trip {
    pub fn new(start: impl Into<Place>, goal: impl Into<Place>) -> Self {
        Self {
            start: start.into(),
            via: Vec::new(),
            goal: goal.into(),
            route_id: String::new(),
            cancel: None,
            is_preview: false,
            arrival: Instant::now(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Route {
    pub path: Arc<Path>,
    pub poses: Vec<Pose>,
}

impl Route {
    /// The speed at each pose. Empty without `max_speed`.
    pub fn speeds(&self) -> Vec<f64> {
        let positions = || Vec::from_iter(self.poses.iter().map(|pose| pose.position));
        let speeds = (self.path.duration()).and_then(|_| self.path.speeds_at(&positions()));
        speeds.unwrap_or_default()
    }
}
