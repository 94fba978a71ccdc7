//! Gives a differential robot with an outline the freedoms that it has under NavFn, which knows no
//! yaws. Nav2's controllers turn such a robot on the spot and back it up by themselves.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::error::PlanErrorKind;
use crate::geometry::{Point, distance};
use crate::navigator::failure::{Failure, Fault};
use crate::navigator::options::{Options, Value};
use crate::navigator::trip::{Place, Route, Trip};
use crate::path::MotionModel;

/// What a metre backwards costs a robot that reverses only to get out.
const RELUCTANT: f64 = 20.0;
/// Nav2 asks for the legs of one trip straight after each other.
const NEXT_LEG: Duration = Duration::from_millis(500);
/// It asks for the whole trip again within this time.
const NEXT_TRIP: Duration = Duration::from_secs(10);
const MAX_WAYPOINTS: usize = 256;

pub(super) fn is_differential(options: &Options) -> bool {
    let vehicle = options.query(Point::origin(), Point::origin()).vehicle;
    vehicle.motion_model == MotionModel::Differential && !vehicle.is_disc()
}

/// Plans as asked. Where that fails, it gives up the goal's yaw, then allows reversing, then both.
/// A search that must fail can take long, so each leaves time for those after it.
pub(super) fn plan_with_fallbacks(
    options: &Options,
    trip: &Trip,
    plan: impl Fn(&Options, &Trip) -> Result<Route, Failure>,
) -> Result<Route, Failure> {
    use PlanErrorKind::{Cancelled, GoalBlocked, NotFound, StartBlocked, Timeout};
    let may_help = |failure: &Failure| {
        matches!(
            failure.fault,
            Fault::Plan(NotFound | GoalBlocked | StartBlocked | Timeout)
        )
    };
    let mut any_yaw = trip.clone();
    let has_yaw =
        any_yaw.goal.yaw.take().is_some() && !options.driving.use_final_approach_orientation;
    let mut reversing = options.clone();
    for (name, value) in [
        ("allow_reversing", Value::Flag(true)),
        ("reverse_penalty", Value::Real(RELUCTANT)),
    ] {
        reversing.set(name, &value).map_err(Failure::invalid)?;
    }
    let only_forwards = !options
        .query(Point::origin(), Point::origin())
        .vehicle
        .allow_reversing;
    let fallbacks = [
        (has_yaw, options, &any_yaw),
        (only_forwards, &reversing, trip),
        (has_yaw && only_forwards, &reversing, &any_yaw),
    ];
    let fallbacks = Vec::from_iter(fallbacks.into_iter().filter(|fallback| fallback.0));
    let parts = if fallbacks.is_empty() { 1 } else { 2 };
    let first = match plan(&with_part_of_time(options, trip, parts), trip) {
        Err(failure) if may_help(&failure) => failure,
        answer => return answer,
    };
    for (&(_, options, trip), parts) in fallbacks.iter().zip((1..=fallbacks.len() as u32).rev()) {
        match plan(&with_part_of_time(options, trip, parts), trip) {
            Err(failure) if may_help(&failure) => {}
            Err(failure) if failure.fault != Fault::Plan(Cancelled) => break,
            answer => return answer,
        }
    }
    Err(first)
}

/// The options with one of so many parts of the time that the trip has left.
fn with_part_of_time(options: &Options, trip: &Trip, parts: u32) -> Options {
    let mut options = options.clone();
    let limit = &mut options.driving.max_planning_time;
    let left = limit.saturating_sub(trip.arrival.elapsed());
    *limit -= left - left / parts;
    options
}

/// The goals that have turned out to be poses on the way. `planner_server` asks for each leg
/// through poses as for a whole trip, and only the next leg's start gives that away.
#[derive(Default)]
pub(super) struct Waypoints {
    /// The last request's goal, where its path ended, and when.
    last: Option<(Place, Point, Instant)>,
    known: VecDeque<(Place, Instant)>,
}

impl Waypoints {
    /// Whether the trip's goal is such a pose.
    pub(super) fn is_on_the_way(&mut self, trip: &Trip) -> bool {
        self.known.retain(|(_, seen)| seen.elapsed() < NEXT_TRIP);
        if let Some((goal, end, answered)) = self.last.take()
            && distance(end, trip.start.position) < 1e-6
            && goal != trip.goal
            && answered.elapsed() < NEXT_LEG
        {
            self.known.retain(|(known, _)| *known != goal);
            self.known.truncate(MAX_WAYPOINTS - 1);
            self.known.push_front((goal, answered));
        }
        self.known.iter().any(|(known, _)| *known == trip.goal)
    }

    pub(super) fn note(&mut self, goal: Place, route: &Route) {
        self.last = (route.poses.last()).map(|end| (goal, end.position, Instant::now()));
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::path::Pose;

    #[test]
    fn a_forward_search_that_times_out_leaves_time_to_reverse() {
        let mut options = Options::default();
        options.driving.max_planning_time = Duration::from_secs(600);
        options.set("allow_reversing", &Value::Flag(false)).unwrap();
        let pose = Pose::new(Point::origin(), 0.0);
        let attempts = RefCell::new(Vec::new());
        let outcome = plan_with_fallbacks(&options, &Trip::new(pose, pose), |options, _| {
            let query = options.query(Point::origin(), Point::origin());
            let minutes = options.driving.max_planning_time.as_secs() / 60;
            (attempts.borrow_mut()).push((query.vehicle.allow_reversing, minutes));
            Err(Failure::new(Fault::Plan(PlanErrorKind::Timeout), "late"))
        });
        assert!(outcome.is_err());
        let expected = [(false, 5), (false, 3), (true, 5), (true, 10)];
        assert_eq!(attempts.into_inner(), expected);
    }
}
