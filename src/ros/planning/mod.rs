//! Answers requests, each on the snapshot and the parameters of its moment.

mod places;
mod pool;
mod request;
mod routes;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};

use places::{Locator, Places};
use pool::Pool;
use request::Options;
pub(super) use request::{Answer, Failure, Fault, Request, Route, Start};
use routes::{RouteKey, Routes};

use super::parameters::Settings;
use super::world::Snapshot;
use super::{Shared, convert, lock};
use crate::limits::MAX_QUEUED_REQUESTS;
use crate::{PlanError, Planner, Query};

/// A request with its answer, and what that was based on.
pub(super) struct Planned {
    /// The order of arrival.
    pub(super) number: u64,
    pub(super) request: Request,
    pub(super) answer: Answer,
    pub(super) revision: Option<u64>,
    pub(super) settings: Arc<Settings>,
}

pub(super) struct Planning {
    pub(super) shared: Arc<Shared>,
    /// The request that arrived last, of those that have been answered.
    pub(super) latest: watch::Sender<Option<Arc<Planned>>>,
    arrivals: AtomicU64,
    queue: Arc<Semaphore>,
    pool: Pool,
    routes: Mutex<Routes>,
}

impl Planning {
    pub(super) fn start(shared: &Arc<Shared>) -> Arc<Self> {
        let planning = Arc::new(Self {
            shared: shared.clone(),
            latest: watch::Sender::default(),
            arrivals: AtomicU64::new(0),
            queue: Arc::new(Semaphore::new(MAX_QUEUED_REQUESTS)),
            pool: Pool::new(),
            routes: Mutex::default(),
        });
        let (follower, mut maps) = (planning.clone(), shared.map.subscribe());
        tokio::spawn(async move {
            while maps.changed().await.is_ok() {
                if let Some(snapshot) = follower.shared.snapshot() {
                    follower.pool.move_to(&snapshot.roadmap).await;
                }
            }
        });
        planning
    }

    fn join_queue(&self) -> Result<OwnedSemaphorePermit, Failure> {
        self.queue.clone().try_acquire_owned().map_err(|_| {
            Failure::new(
                Fault::Overloaded,
                format!("the limit of {MAX_QUEUED_REQUESTS} queued requests is reached"),
            )
        })
    }

    /// Only the very first map is waited for: a client that starts with the node should not have
    /// to poll for it.
    async fn snapshot(&self) -> Result<Arc<Snapshot>, Failure> {
        let mut maps = self.shared.map.subscribe();
        let settled = maps.wait_for(|map| map.snapshot.is_some() || !map.building);
        let _ = tokio::time::timeout(self.shared.settings().max_planning_time, settled).await;
        let map = self.shared.map.borrow();
        map.snapshot
            .clone()
            .ok_or_else(|| Failure::new(Fault::NoMap, map.why_missing()))
    }

    /// Answers a client.
    pub(super) async fn plan(&self, request: Request, cancel: Arc<AtomicBool>) -> Arc<Planned> {
        let number = self.arrivals.fetch_add(1, Ordering::Relaxed);
        let planned = Arc::new(self.answer(number, request, Some(cancel)).await);
        let answer = &planned.answer;
        self.shared
            .health
            .count_query(answer.planning_time, answer.outcome.is_ok());
        self.latest.send_if_modified(|latest| {
            let newer = latest.as_ref().is_none_or(|latest| latest.number < number);
            if newer {
                *latest = Some(planned.clone());
            }
            newer
        });
        planned
    }

    /// Plans a request again for display. No client drives that path, so it is not remembered.
    pub(super) async fn replan(&self, planned: &Planned) -> Planned {
        self.answer(planned.number, planned.request.clone(), None)
            .await
    }

    async fn answer(
        &self,
        number: u64,
        mut request: Request,
        client: Option<Arc<AtomicBool>>,
    ) -> Planned {
        let settings = self.shared.settings();
        let (mut frame, mut revision) = (settings.global_frame.clone(), None);
        let (mut clearance, mut planning_time) = (settings.clearance, Duration::ZERO);
        let outcome = async {
            let _place = self.join_queue()?;
            let options = request.options(&settings)?;
            clearance = options.clearance;
            let mut snapshot = self.snapshot().await?;
            frame.clone_from(&snapshot.frame);
            revision = Some(snapshot.revision);
            let places = Locator::new(&self.shared, &frame).places(&request).await?;
            places.pin(&mut request, &frame);
            // The map may have changed during the wait for TF.
            snapshot = self
                .shared
                .snapshot()
                .filter(|newest| newest.frame == frame)
                .unwrap_or(snapshot);
            revision = Some(snapshot.revision);

            let key = RouteKey {
                id: convert::text(&request.route_id),
                frame: frame.clone(),
                goal: places.goal,
            };
            let sticky = settings.route_switch_gain > 0.0;
            let job = Job {
                places,
                options,
                settings: settings.clone(),
                previous: sticky.then(|| lock(&self.routes).recall(&key)).flatten(),
                cancel: client.clone().unwrap_or_default(),
            };
            let route;
            (route, planning_time) = self
                .pool
                .run(&snapshot.roadmap, |planner| job.run_timed(planner))
                .await?;
            let route = route?;
            if sticky && client.is_some() {
                lock(&self.routes).remember(key, route.path.clone());
            }
            Ok(route)
        }
        .await;
        let header = convert::header(&frame, self.shared.clock.now());
        Planned {
            number,
            request,
            answer: Answer {
                outcome,
                header,
                clearance,
                planning_time,
            },
            revision,
            settings,
        }
    }

    /// The indices of the poses at which a path no longer keeps the `clearance` parameter.
    #[cfg(feature = "nav2")]
    pub(super) async fn invalid_poses(
        &self,
        path: r2r::nav_msgs::msg::Path,
    ) -> Result<Vec<usize>, Failure> {
        let _place = self.join_queue()?;
        let (count, limit) = (path.poses.len(), crate::limits::MAX_POSES);
        if count > limit {
            return Err(Failure::invalid(format!(
                "{count} poses are over the limit of {limit}"
            )));
        }
        let snapshot = self.snapshot().await?;
        let locator = Locator::new(&self.shared, &snapshot.frame);
        let mut points = Vec::with_capacity(count);
        for (index, mut pose) in path.poses.into_iter().enumerate() {
            // The question is about now, however long ago the path was planned.
            let frame = if pose.header.frame_id.is_empty() {
                &path.header
            } else {
                &pose.header
            };
            pose.header = convert::header(&frame.frame_id, Duration::ZERO);
            points.push(
                locator
                    .locate(&pose)
                    .await
                    .map_err(|failure| failure.of(&format!("pose {index}")))?
                    .0,
            );
        }
        let settings = self.shared.settings();
        let check = move |planner: &mut Planner| {
            planner.invalid_points(&points, settings.clearance, settings.escape_distance)
        };
        self.pool.run(&snapshot.roadmap, check).await
    }
}

/// All that a planning thread needs.
struct Job {
    places: Places,
    options: Options,
    settings: Arc<Settings>,
    previous: Option<Arc<crate::Path>>,
    cancel: Arc<AtomicBool>,
}

impl Job {
    fn run_timed(self, planner: &mut Planner) -> (Result<Route, PlanError>, Duration) {
        let started = Instant::now();
        (self.run(planner), started.elapsed())
    }

    fn run(self, planner: &mut Planner) -> Result<Route, PlanError> {
        let Self {
            places,
            options,
            settings,
            previous,
            cancel,
        } = self;
        let query = Query::new(places.start, places.goal)
            .search(options.search)
            .clearance(options.clearance)
            .preferred_clearance(options.preferred_clearance)
            .tolerance(options.tolerance)
            .escape_distance(options.escape_distance)
            .time_limit(settings.max_planning_time)
            .cancel_flag(cancel);
        let query = places.via.into_iter().fold(query, Query::via);
        let path = match previous {
            Some(previous) => planner.replan(&query, &previous, settings.route_switch_gain)?,
            None => planner.plan(&query)?,
        };
        let heading = places
            .goal_heading
            .filter(|_| !settings.use_final_approach_orientation);
        Ok(Route {
            poses: path.poses(settings.pose_spacing, heading)?,
            path: Arc::new(path),
        })
    }
}
