//! Lends planners to requests, remembers each client's route, and turns paths into poses.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::ahead::ahead_of;
use super::failure::{Failure, Fault};
use super::indexer::Indexer;
use super::options::Options;
use super::routes::Routes;
use super::threads::{contain, lock};
use super::trip::{Route, Trip};
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::Point;
use crate::path::{Path, Pose};
use crate::planning::{Planner, Query};
use crate::roadmap::Roadmap;

/// On a shorter path the robot is already there, and the way to the goal is only noise.
const ALREADY_THERE: f64 = 0.05;

/// Threads may share one, and plan side by side.
#[derive(Default)]
pub struct PlannerPool {
    /// A stack, so that a lone client keeps using one planner and its working memory.
    idle: Mutex<Vec<Planner>>,
    routes: Mutex<Routes>,
    indexer: Option<Indexer>,
}

impl PlannerPool {
    /// A pool that has its roadmaps indexed where that pays. Fails if no thread can be started.
    pub fn with_indexer() -> std::io::Result<Self> {
        Ok(Self {
            indexer: Some(Indexer::start()?),
            ..Self::default()
        })
    }

    pub fn plan(
        &self,
        roadmap: &Roadmap,
        options: &Options,
        trip: &Trip,
    ) -> Result<Route, Failure> {
        let query = query_for(trip, options);
        let gain = options.driving.route_switch_gain;
        let previous = (gain > 0.0).then(|| self.previous(trip));
        let started = Instant::now();
        let route = self.with_planner(roadmap, |planner| {
            let path = match previous.flatten() {
                Some(previous) => planner.replan(&query, &previous, gain)?,
                None => planner.plan(&query)?,
            };
            let spacing = options.driving.pose_spacing;
            Ok(Route {
                poses: path.poses(spacing, final_heading(&path, &query))?,
                path: Arc::new(path),
            })
        })?;
        if let Some(indexer) = &self.indexer {
            indexer.note_query(roadmap, started.elapsed());
        }
        let route = route.map_err(|error| failure_of(error, &query))?;
        if gain > 0.0 && !trip.is_preview {
            self.remember(trip, &route);
        }
        Ok(route)
    }

    /// The last path of this client to this goal.
    pub(super) fn previous(&self, trip: &Trip) -> Option<Arc<Path>> {
        lock(&self.routes).recall(trip)
    }

    pub(super) fn remember(&self, trip: &Trip, route: &Route) {
        lock(&self.routes).remember(trip, route.path.clone());
    }

    /// The indices at which a path no longer keeps the clearance. What is behind a `robot` spoils
    /// nothing.
    pub fn invalid_poses(
        &self,
        roadmap: &Roadmap,
        options: &Options,
        poses: &[Pose],
        robot: Option<Point>,
    ) -> Result<Vec<usize>, Failure> {
        let (first, rest) = match robot {
            Some(robot) => ahead_of(robot, poses),
            None => (0, poses.to_vec()),
        };
        let query = options.query(Point::origin(), Point::origin());
        let invalid = self.with_planner(roadmap, |planner| planner.invalid_poses(&rest, &query))?;
        Ok(invalid.into_iter().map(|index| first + index).collect())
    }

    /// Idle planners would otherwise each keep an old roadmap alive.
    pub fn move_to(&self, roadmap: &Roadmap) {
        for planner in lock(&self.idle).iter_mut() {
            planner.set_roadmap(roadmap);
        }
        if let Some(indexer) = &self.indexer {
            indexer.note_roadmap(roadmap);
        }
    }

    /// For when the map's frame changes, in which the routes lie.
    pub fn forget_routes(&self) {
        *lock(&self.routes) = Routes::default();
    }

    /// A planner that panics is dropped, and only its own request fails.
    fn with_planner<T>(
        &self,
        roadmap: &Roadmap,
        work: impl FnOnce(&mut Planner) -> T,
    ) -> Result<T, Failure> {
        let outcome = contain(|| {
            let reused = lock(&self.idle).pop();
            let mut planner = reused.unwrap_or_else(|| Planner::new(roadmap));
            planner.set_roadmap(roadmap);
            let result = work(&mut planner);
            lock(&self.idle).push(planner);
            result
        });
        outcome.map_err(|cause| {
            tracing::error!("Internal error in a query: {cause}");
            Failure::new(Fault::Internal, format!("internal error: {cause}"))
        })
    }
}

fn query_for(trip: &Trip, options: &Options) -> Query {
    let driving = &options.driving;
    let goal_yaw = (trip.goal.yaw).filter(|_| !driving.use_final_approach_orientation);
    let mut query = options
        .query(trip.start.position, trip.goal.position)
        .start_yaw(trip.start.yaw)
        .goal_yaw(goal_yaw)
        .time_limit((driving.max_planning_time).saturating_sub(trip.arrival.elapsed()));
    if let Some(is_cancelled) = &trip.cancel {
        query = query.cancel_check(is_cancelled.clone());
    }
    trip.via.iter().copied().fold(query, Query::via)
}

/// `None` for the heading of the approach.
fn final_heading(path: &Path, query: &Query) -> Option<f64> {
    let kept = query.start_yaw.filter(|_| path.length() < ALREADY_THERE);
    query.goal_yaw.or(kept)
}

fn failure_of(error: PlanError, query: &Query) -> Failure {
    let leeway = match (error.kind(), error.failed_via()) {
        (PlanErrorKind::StartBlocked, _) => query.escape_distance.max(query.escape_depth),
        (PlanErrorKind::GoalBlocked, None) => query.tolerance,
        // To Nav2 each via point is a goal, with the goal's tolerance.
        (PlanErrorKind::GoalBlocked, Some(_)) => query.via_tolerance.max(query.tolerance),
        _ => 0.0,
    };
    Failure {
        had_leeway: leeway > 0.0,
        ..error.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{Map, MapOptions};

    #[test]
    fn panics_fail_their_own_queries_and_no_other() {
        let map = Map::load(concat!(env!("CARGO_MANIFEST_DIR"), "/maps/demo.yaml")).unwrap();
        let roadmap = Roadmap::build(&map, &MapOptions::default()).unwrap();
        let planners = PlannerPool::default();
        for _ in 0..20 {
            let failure = planners
                .with_planner::<()>(&roadmap, |_| panic!("on purpose"))
                .unwrap_err();
            assert_eq!(
                (failure.fault, failure.message.as_str()),
                (Fault::Internal, "internal error: on purpose")
            );
        }
        let trip = Trip::new(Point::new(1.5, 2.0), Point::new(10.5, 2.0));
        assert!(planners.plan(&roadmap, &Options::default(), &trip).is_ok());
    }
}
