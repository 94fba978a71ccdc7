//! The session itself: its options, its robot, its map and its requests.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::body::Body;
use super::costmap::{Costmap, Layout};
use super::differential::{Waypoints, is_differential, plan_with_fallbacks};
use super::reports::Reports;
use super::setup::Setup;
use crate::error::PlanErrorKind;
use crate::geometry::Point;
use crate::map::zones::Zones;
use crate::map::{Grid, Map, Obstacle};
use crate::navigator::facade::Navigator;
use crate::navigator::failure::{Failure, Fault};
use crate::navigator::host::{Header, Host, Input};
use crate::navigator::live::{Layer, Snapshot, Source};
use crate::navigator::options::{Front, OptionError, Options, expand_home};
use crate::navigator::pool::PlannerPool;
use crate::navigator::threads::{contain, lock, spawn_thread};
use crate::navigator::trip::{Route, Trip};
use crate::path::Path;

/// How often a request that waits for a build asks whether to go on.
const PATIENCE: Duration = Duration::from_millis(2);
/// Deferred cells are compared with points this far apart on a path.
const TRACK_STEP: f64 = 0.2;
/// How far a path is expected to stray from the one before it.
const STRAY: f64 = 0.15;
/// After this many paths that came near deferred cells, all of them are inserted.
const LAZY_ROUNDS: usize = 2;

/// A whole build runs on another thread, so that a request can be cancelled or run out of time
/// meanwhile, and the next one finds the work done. An edit runs on the caller's.
pub struct Session {
    setup: Setup,
    body: Option<Body>,
    inflation_radius: f64,
    navigator: Arc<Navigator>,
    reports: Arc<Reports>,
    costmap: Option<Costmap>,
    /// A map that the live map has not been given yet.
    next_map: Option<Map>,
    has_new_mask: bool,
    /// Its channel closes when it ends.
    build: Option<(Receiver<()>, JoinHandle<()>)>,
    waypoints: Waypoints,
}

/// What came of a request that reached the planner.
pub struct Answer {
    pub outcome: Result<Route, Failure>,
    /// As fitted to the robot.
    pub options: Options,
    /// That of the snapshot which it was planned on.
    pub revision: u64,
}

impl Session {
    /// With the robot defaults and no map. Fails if no thread can be started.
    pub fn new() -> std::io::Result<Self> {
        Self::with(Setup::new(|spec| spec.robot_default(Front::Plugin)))
    }

    /// The same with the strict defaults.
    pub fn strict() -> std::io::Result<Self> {
        Self::with(Setup::new(|spec| spec.default))
    }

    fn with(setup: Setup) -> std::io::Result<Self> {
        let reports = Arc::<Reports>::default();
        Ok(Self {
            navigator: Arc::new(Navigator::new(setup.options.clone(), reports.clone())?),
            setup,
            body: None,
            inflation_radius: 0.0,
            reports,
            costmap: None,
            next_map: None,
            has_new_mask: false,
            build: None,
            waypoints: Waypoints::default(),
        })
    }

    /// Checks names and values as a user would type them, and changes nothing.
    pub fn check_options(&self, settings: &[(&str, &str)]) -> Result<(), OptionError> {
        self.setup.with(settings.iter().copied())?;
        let file = settings.iter().rfind(|(name, _)| *name == "zones_file");
        if let Some((_, path)) = file.filter(|(_, path)| !path.is_empty()) {
            let zones = Zones::load(expand_home(path.as_ref()));
            zones.map_err(|error| OptionError::Unusable(error.to_string()))?;
        }
        Ok(())
    }

    /// Sets all of them or none, and returns once the roadmap follows them.
    pub fn set_options(&mut self, settings: &[(&str, &str)]) -> Result<(), OptionError> {
        let setup = self.setup.with(settings.iter().copied())?;
        let is_named = |option: &str| settings.iter().any(|(name, _)| *name == option);
        let followed = (self.navigator.map).reconfigure(setup.options.clone(), &is_named);
        followed.map_err(OptionError::Unusable)?;
        self.setup = setup;
        Ok(())
    }

    /// The polygon that Nav2 makes of a `robot_radius` counts as that circle.
    pub fn set_footprint(&mut self, corners: &[Point]) -> Result<(), Failure> {
        self.body = Some(Body::new(corners)?);
        Ok(())
    }

    pub fn set_inflation_radius(&mut self, metres: f64) -> Result<(), Failure> {
        if !(metres.is_finite() && metres >= 0.0) {
            let cause = format!("the inflation radius must be 0 or more, not {metres}");
            return Err(Failure::invalid(cause));
        }
        self.inflation_radius = metres;
        Ok(())
    }

    /// Only compares and copies, so the caller may hold the costmap's lock.
    pub fn set_costmap(&mut self, layout: Layout, costs: &[u8]) -> Result<(), Failure> {
        let old = (self.costmap.as_mut()).filter(|_| lock(&self.reports.refused_map).is_none());
        if !old.is_some_and(|old| old.update(layout, costs)) {
            let new = Costmap::new(layout, costs);
            self.costmap = Some(new.map_err(|error| Failure::invalid(error.to_string()))?);
            self.next_map = None;
        }
        Ok(())
    }

    pub fn set_map(&mut self, map: Map) {
        (self.next_map, self.costmap) = (Some(map), None);
    }

    pub fn set_mask(&mut self, mask: Option<Grid>) {
        self.navigator.map.set_mask(mask, "");
        self.has_new_mask = true;
    }

    /// Replaces the obstacles of this name. None removes the layer.
    pub fn set_layer(&mut self, name: &str, obstacles: Vec<Obstacle>) -> Result<(), Failure> {
        let checked = obstacles.iter().try_for_each(Obstacle::validate);
        checked.map_err(|error| Failure::invalid(format!("the layer '{name}': {error}")))?;
        self.navigator.map.set_layer(
            name,
            Layer {
                obstacles,
                ..Layer::default()
            },
        );
        Ok(())
    }

    /// For threads that plan side by side on a [`snapshot`](Self::snapshot).
    pub fn planners(&self) -> Arc<PlannerPool> {
        self.navigator.planners.clone()
    }

    /// The oldest that has not been taken.
    pub fn take_warning(&mut self) -> Option<String> {
        lock(&self.reports.warnings).pop_front()
    }

    /// The options of a request, fitted to the robot.
    pub fn options(&self) -> Result<Options, Failure> {
        let cell = (self.costmap.as_ref()).map_or(0.0, |costmap| costmap.layout.resolution);
        (self.setup).options_for(self.body.as_ref(), cell, self.inflation_radius)
    }

    /// Begins the build that the next request would have to wait for, if there is one to make.
    pub fn prepare(&mut self) -> Result<(), Failure> {
        if !self.is_building(Duration::ZERO) {
            self.hand_over()?;
        }
        Ok(())
    }

    /// The whole map as it was last given, unless that is still being built.
    pub fn snapshot(&mut self) -> Result<Arc<Snapshot>, Failure> {
        self.catch_up(|| Err(Failure::new(Fault::NoMap, "the roadmap is being built")))?;
        if let Some(costmap) = &mut self.costmap {
            costmap.insert_all(&self.navigator.map);
        }
        self.edited()
    }

    /// The same, waiting for any build.
    pub fn built_snapshot(&mut self) -> Result<Arc<Snapshot>, Failure> {
        self.catch_up(|| Ok(()))?;
        self.snapshot()
    }

    pub fn plan(&mut self, trip: &Trip) -> Result<Answer, Failure> {
        let options = self.options()?;
        let go_on = || {
            if (trip.cancel.as_ref()).is_some_and(|is_cancelled| is_cancelled()) {
                let fault = Fault::Plan(PlanErrorKind::Cancelled);
                return Err(Failure::new(fault, "the request was cancelled"));
            }
            if trip.arrival.elapsed() >= options.driving.max_planning_time {
                let cause = "building the roadmap took longer than max_planning_time allows; \
                             it goes on for the next request";
                return Err(Failure::new(Fault::Plan(PlanErrorKind::Timeout), cause));
            }
            Ok(())
        };
        self.catch_up(go_on)?;
        go_on()?;

        // A path that turns out to cross deferred cells must not become the route to keep.
        let mut trial = Trip {
            is_preview: true,
            ..trip.clone()
        };
        if self.waypoints.is_on_the_way(trip) && is_differential(&options) {
            trial.goal.yaw = None;
        }
        let (outcome, revision) = self.plan_lazily(&options, &trial)?;
        if let Some(route) = outcome.as_ref().ok().filter(|_| !trip.is_preview) {
            self.navigator.planners.remember(trip, route);
            self.waypoints.note(trip.goal, route);
            if let Some(notice) = route.path.notice() {
                self.reports.warn(notice.to_owned());
            }
        }
        Ok(Answer {
            outcome,
            options,
            revision,
        })
    }

    fn plan_lazily(
        &mut self,
        options: &Options,
        trip: &Trip,
    ) -> Result<(Result<Route, Failure>, u64), Failure> {
        let navigator = self.navigator.clone();
        let query = options.query(trip.start.position, trip.goal.position);
        let body =
            (query.vehicle.footprint.clone()).map_or(0.0, |shape| Body::Outline(shape).radius());
        let felt = query.clearance.max(query.preferred_clearance);

        let leeway = query.tolerance.max(query.escape_distance);
        self.insert_near(|| Some(vec![query.start, query.goal]), body + felt + leeway);
        if let Some(previous) = navigator.planners.previous(trip) {
            self.insert_near(|| track(&previous), body + felt + TRACK_STEP / 2.0 + STRAY);
        }
        for round in 1.. {
            let snapshot = self.edited()?;
            let plan = |options: &Options, trip: &Trip| {
                navigator.planners.plan(&snapshot.roadmap, options, trip)
            };
            let outcome = match is_differential(options) {
                true => plan_with_fallbacks(options, trip, plan),
                false => plan(options, trip),
            };
            let reach = |least: f64| body + felt.max(least) + TRACK_STEP / 2.0;
            let is_outdated = match &outcome {
                Ok(route) => {
                    self.insert_near(|| track(&route.path), reach(route.path.min_clearance()))
                }
                Err(failure) => {
                    let positions = failure.partial_path.iter().map(|pose| pose.position);
                    self.insert_near(|| Some(positions.collect()), reach(0.0))
                }
            };
            match &mut self.costmap {
                Some(costmap) if is_outdated && round >= LAZY_ROUNDS => {
                    costmap.insert_all(&navigator.map)
                }
                _ if is_outdated => {}
                _ => return Ok((outcome, snapshot.revision)),
            }
        }
        unreachable!("no cell is deferred after the lazy rounds")
    }

    /// Inserts the deferred cells near the points, or without points all. Returns whether there
    /// were any.
    fn insert_near(&mut self, points: impl FnOnce() -> Option<Vec<Point>>, reach: f64) -> bool {
        let Some(costmap) = self
            .costmap
            .as_mut()
            .filter(|costmap| costmap.has_deferred())
        else {
            return false;
        };
        let Some(points) = points() else {
            costmap.insert_all(&self.navigator.map);
            return true;
        };
        costmap.insert_near(&points, reach, &self.navigator.map)
    }

    /// Hands the changes over, and waits for any build. `go_on` may end the wait.
    fn catch_up(&mut self, go_on: impl Fn() -> Result<(), Failure>) -> Result<(), Failure> {
        let wait = |session: &mut Self| {
            while session.is_building(PATIENCE) {
                go_on()?;
            }
            Ok::<(), Failure>(())
        };
        wait(self)?;
        self.hand_over()?;
        wait(self)
    }

    /// Gives the live map the changes, and starts a build if they need one. None may be running.
    fn hand_over(&mut self) -> Result<(), Failure> {
        let map = &self.navigator.map;
        let is_new =
            self.next_map.is_some() || self.costmap.as_ref().is_some_and(|new| !new.is_given());
        if is_new {
            *lock(&self.reports.refused_map) = None;
        }
        if let Some(next) = self.next_map.take() {
            map.set_map(next, Header::default(), Source::File);
        }
        if let Some(costmap) = &mut self.costmap {
            costmap.follow(map, &self.setup.options.map);
        }
        if std::mem::take(&mut self.has_new_mask) || is_new {
            let (navigator, reports) = (self.navigator.clone(), self.reports.clone());
            let (running, ended) = mpsc::channel::<()>();
            let thread = spawn_thread("builder", move || {
                refresh(&navigator, &reports);
                drop(running);
            });
            let thread =
                thread.map_err(|error| Failure::new(Fault::Internal, error.to_string()))?;
            self.build = Some((ended, thread));
        }
        Ok(())
    }

    fn is_building(&mut self, patience: Duration) -> bool {
        let waited = (self.build.as_ref()).map(|(ended, _)| ended.recv_timeout(patience));
        let is_building = waited == Some(Err(RecvTimeoutError::Timeout));
        if !is_building {
            self.join_build();
        }
        is_building
    }

    fn join_build(&mut self) {
        drop(self.build.take().map(|(_, thread)| thread.join()));
    }

    /// Applies the edits so far. An older map would lack obstacles, so a refused one fails requests.
    fn edited(&self) -> Result<Arc<Snapshot>, Failure> {
        refresh(&self.navigator, &self.reports);
        match lock(&self.reports.refused_map).as_ref() {
            Some(cause) => Err(Failure::new(Fault::NoMap, cause)),
            None if self.navigator.map.snapshot().is_none() => {
                Err(Failure::new(Fault::NoMap, "there is no map yet"))
            }
            None => self.navigator.map.usable(&[]),
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.join_build();
    }
}

fn refresh(navigator: &Navigator, reports: &Reports) {
    if let Err(panic) = contain(|| navigator.map.refresh()) {
        reports.refused(Input::Grid, &format!("internal error: {panic}"));
    }
}

/// `None` for a path that is too long to sample.
fn track(path: &Path) -> Option<Vec<Point>> {
    let poses = path.poses(TRACK_STEP, None).ok()?;
    Some(poses.iter().map(|pose| pose.position).collect())
}
