//! What is asked of the planner.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::driving::Driving;
use super::lanes::KeepSide;
use crate::error::{PlanError, Stop};
use crate::geometry::Point;
use crate::limits::{MAX_COORDINATE, MAX_VIA_POINTS};
use crate::path::Vehicle;
use crate::search::{Search, deadline::CancelCheck, deadline::Deadline};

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
    pub(crate) reorder_via: bool,
    pub(crate) start_yaw: Option<f64>,
    pub(crate) goal_yaw: Option<f64>,
    pub(crate) vehicle: Vehicle,
    pub(crate) clearance: f64,
    pub(crate) search: Search,
    pub(crate) preferred_clearance: f64,
    pub(crate) margin_detour: f64,
    pub(crate) tolerance: f64,
    pub(crate) via_tolerance: f64,
    pub(crate) yaw_tolerance: f64,
    pub(crate) escape_distance: f64,
    pub(crate) escape_depth: f64,
    pub(crate) driving: Driving,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) cancel_flag: Option<Arc<AtomicBool>>,
    pub(crate) cancel_check: Option<CancelCheck>,
}

impl Query {
    /// The shortest path from `start` to `goal` at a clearance of 0.25 m.
    pub fn new(start: impl Into<Point>, goal: impl Into<Point>) -> Self {
        Self {
            start: start.into(),
            goal: goal.into(),
            via: Vec::new(),
            reorder_via: false,
            start_yaw: None,
            goal_yaw: None,
            vehicle: Vehicle::default(),
            clearance: 0.25,
            search: Search::default(),
            preferred_clearance: 0.0,
            margin_detour: 0.0,
            tolerance: 0.0,
            via_tolerance: 0.0,
            yaw_tolerance: 0.0,
            escape_distance: 0.0,
            escape_depth: 0.0,
            driving: Driving::default(),
            time_limit: None,
            cancel_flag: None,
            cancel_check: None,
        }
    }

    /// Adds a point to pass through, after those added before.
    pub fn via(mut self, point: impl Into<Point>) -> Self {
        self.via.push(point.into());
        self
    }

    /// Visits the via points in the order of least cost, which
    /// [`Path::via_order`](crate::Path::via_order) then gives.
    pub fn reorder_via(self, reorder_via: bool) -> Self {
        Self {
            reorder_via,
            ..self
        }
    }

    /// Plans for a robot with an outline or a turning radius.
    pub fn vehicle(self, vehicle: Vehicle) -> Self {
        Self { vehicle, ..self }
    }

    /// The heading that a [`vehicle`](Self::vehicle) starts with. `None` leaves it free.
    pub fn start_yaw(self, yaw: impl Into<Option<f64>>) -> Self {
        Self {
            start_yaw: yaw.into(),
            ..self
        }
    }

    /// The heading that a [`vehicle`](Self::vehicle) ends with. `None` leaves it free.
    pub fn goal_yaw(self, yaw: impl Into<Option<f64>>) -> Self {
        Self {
            goal_yaw: yaw.into(),
            ..self
        }
    }

    /// The least distance to keep from every obstacle: the robot's radius plus its margin, or with
    /// a footprint the margin alone.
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

    /// The fraction by which the path may be longer, to let the preferred clearance pick the route
    /// too. Narrow gaps are avoided, narrowest first, as far as that length allows.
    pub fn margin_detour(self, margin_detour: f64) -> Self {
        Self {
            margin_detour,
            ..self
        }
    }

    /// How far a blocked or unreachable goal may move to the nearest reachable point.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The same as [`tolerance`](Self::tolerance), for via points.
    pub fn via_tolerance(self, via_tolerance: f64) -> Self {
        Self {
            via_tolerance,
            ..self
        }
    }

    /// The same as [`tolerance`](Self::tolerance), in radians, for the yaws of a
    /// [`vehicle`](Self::vehicle).
    pub fn yaw_tolerance(self, yaw_tolerance: f64) -> Self {
        Self {
            yaw_tolerance,
            ..self
        }
    }

    /// How far a start that is too near an obstacle may travel to regain the clearance.
    pub fn escape_distance(self, escape_distance: f64) -> Self {
        Self {
            escape_distance,
            ..self
        }
    }

    /// How deep a start may be in an obstacle, or beyond the boundary, and still leave by the
    /// nearest edge.
    pub fn escape_depth(self, escape_depth: f64) -> Self {
        Self {
            escape_depth,
            ..self
        }
    }

    /// Bends are this wide wherever there is room, and otherwise as wide as fits.
    pub fn preferred_turning_radius(mut self, radius: f64) -> Self {
        self.driving.preferred_turning_radius = radius;
        self
    }

    /// Keeps to one half of each passage that has room for two such robots.
    pub fn keep_side(mut self, side: KeepSide) -> Self {
        self.driving.keep_side = side;
        self
    }

    /// How far in all the robot may go against one-way zones, where no lawful way is found.
    pub fn wrong_way_distance(mut self, distance: f64) -> Self {
        self.driving.wrong_way_distance = distance;
        self
    }

    /// In m/s. Above 0, the path has a [`duration`](crate::Path::duration) and speeds.
    pub fn max_speed(mut self, speed: f64) -> Self {
        self.driving.limits.speed = speed;
        self
    }

    /// For speeding up and braking, in m/s².
    pub fn max_acceleration(mut self, acceleration: f64) -> Self {
        self.driving.limits.acceleration = acceleration;
        self
    }

    /// In bends, in m/s².
    pub fn max_lateral_acceleration(mut self, acceleration: f64) -> Self {
        self.driving.limits.lateral_acceleration = acceleration;
        self
    }

    /// In bends and on the spot, in rad/s.
    pub fn max_angular_speed(mut self, speed: f64) -> Self {
        self.driving.limits.angular_speed = speed;
        self
    }

    /// Answers within this time: with the best safe path that there was time for, which then has a
    /// [`notice`](crate::Path::notice), or else with
    /// [`PlanErrorKind::Timeout`](crate::PlanErrorKind::Timeout).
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

    /// Like [`cancel_flag`](Self::cancel_flag), for callers that have a function to ask. It is
    /// called on the planning thread, thousands of times a second.
    pub fn cancel_check(self, is_cancelled: Arc<dyn Fn() -> bool + Send + Sync>) -> Self {
        Self {
            cancel_check: Some(CancelCheck::new(is_cancelled)),
            ..self
        }
    }

    /// Starts the clock.
    pub(crate) fn deadline(&self) -> Deadline<'_> {
        Deadline::start(self.time_limit, self.cancel_flag.as_deref())
            .asking(self.cancel_check.as_ref())
    }

    pub(crate) fn validate(&self) -> Result<(), PlanError> {
        for (name, value) in [
            ("clearance", self.clearance),
            ("preferred_clearance", self.preferred_clearance),
            ("tolerance", self.tolerance),
            ("via_tolerance", self.via_tolerance),
            ("escape_distance", self.escape_distance),
            ("escape_depth", self.escape_depth),
        ] {
            if !(0.0..=MAX_COORDINATE).contains(&value) {
                return Err(PlanError::invalid(format!(
                    "{name} must be from 0 to {MAX_COORDINATE} m, not {value}"
                )));
            }
        }
        if !(0.0..=MAX_COORDINATE).contains(&self.margin_detour) {
            return Err(PlanError::invalid(format!(
                "margin_detour must be from 0 to {MAX_COORDINATE}, not {}",
                self.margin_detour
            )));
        }
        if !(0.0..=std::f64::consts::PI).contains(&self.yaw_tolerance) {
            return Err(PlanError::invalid(format!(
                "yaw_tolerance must be from 0 to π radians, not {}",
                self.yaw_tolerance
            )));
        }
        if self.via.len() > MAX_VIA_POINTS {
            return Err(PlanError::invalid(format!(
                "{} via points are more than the limit of {MAX_VIA_POINTS}",
                self.via.len()
            )));
        }
        self.driving.validate()?;
        self.vehicle.validate()?;
        for (stop, yaw) in [(Stop::Start, self.start_yaw), (Stop::Goal, self.goal_yaw)] {
            if yaw.is_some_and(|yaw| !yaw.is_finite()) {
                return Err(PlanError::invalid(format!(
                    "the yaw of {stop} is not a finite number"
                )));
            }
        }
        validate_point(Stop::Start, self.start)?;
        validate_point(Stop::Goal, self.goal)?;
        (self.via.iter().enumerate())
            .try_for_each(|(index, &point)| validate_point(Stop::Via(index), point))
    }
}

fn validate_point(stop: Stop, point: Point) -> Result<(), PlanError> {
    if point.x.is_finite() && point.y.is_finite() {
        return Ok(());
    }
    let message = format!("{stop} ({}, {}) is not a finite point", point.x, point.y);
    Err(PlanError::invalid(message).at(stop))
}
