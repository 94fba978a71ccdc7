//! Takes requests through the queue, TF and a planning thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use tokio::sync::{Semaphore, SemaphorePermit, watch};
use tokio::time::timeout_at;

use super::backlog::{Backlog, Charge};
use super::freshness::Inputs;
use super::places::{Ends, Locator, pin};
use super::request::{Answer, Request};
use crate::limits::MAX_QUEUED_REQUESTS;
use crate::navigator::options::{Options, Settings};
use crate::navigator::{Failure, Fault, PlannerPool, Route, Snapshot};
use crate::ros::convert;
use crate::ros::shared::Shared;

/// A request with its answer, and what that was based on.
pub(crate) struct Planned {
    /// The order of arrival.
    pub(crate) number: u64,
    pub(crate) request: Request,
    pub(crate) answer: Arc<Answer>,
    pub(crate) revision: Option<u64>,
    pub(crate) settings: Arc<Settings>,
    /// With the request's profile and its own values, if those were valid.
    pub(crate) options: Options,
    pub(crate) ends: Ends,
}

/// What is known of a request so far, which a failure reports too.
struct Progress {
    request: Request,
    options: Options,
    frame: String,
    revision: Option<u64>,
    ends: Ends,
    planning_time: Duration,
    charge: Option<Charge>,
}

pub(crate) struct Planning {
    pub(crate) shared: Arc<Shared>,
    pub(crate) inputs: Inputs,
    /// The request that arrived last, of those that have been answered.
    pub(crate) latest: watch::Sender<Option<Arc<Planned>>>,
    arrivals: AtomicU64,
    queue: Semaphore,
    threads: Arc<Semaphore>,
    pub(super) backlog: Backlog,
}

impl Planning {
    pub(crate) fn new(inputs: Inputs) -> Self {
        // More than a small computer has cores: a long search must not hold up the short ones.
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            shared: inputs.shared.clone(),
            inputs,
            latest: watch::Sender::default(),
            arrivals: AtomicU64::new(0),
            queue: Semaphore::new(MAX_QUEUED_REQUESTS),
            threads: Arc::new(Semaphore::new(cores.clamp(4, 16))),
            backlog: Backlog::default(),
        }
    }

    /// Answers a client.
    pub(crate) async fn plan(&self, request: Request, cancel: Arc<AtomicBool>) -> Arc<Planned> {
        let number = self.arrivals.fetch_add(1, Ordering::Relaxed);
        let planned = Arc::new(self.answer(number, request, Some(cancel)).await);
        let answer = &planned.answer;
        (self.shared.health).count_query(answer.planning_time, answer.outcome.is_ok());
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
    pub(crate) async fn replan(&self, planned: &Planned) -> Planned {
        (self.answer(planned.number, planned.request.clone(), None)).await
    }

    async fn answer(
        &self,
        number: u64,
        request: Request,
        client: Option<Arc<AtomicBool>>,
    ) -> Planned {
        let settings = self.shared.settings();
        let mut progress = Progress {
            request,
            options: Options::clone(&settings),
            frame: settings.node.global_frame.clone(),
            revision: None,
            ends: Ends::default(),
            planning_time: Duration::ZERO,
            charge: None,
        };
        let mut outcome = self.route(&mut progress, &settings, client).await;
        if let Err(failure) = &mut outcome {
            failure.message = convert::text(&failure.message);
        }
        let answer = Answer {
            outcome,
            header: convert::header(&progress.frame, self.shared.clock.now()),
            clearance: progress.options.clearance(),
            planning_time: progress.planning_time,
            _charge: progress.charge,
        };
        Planned {
            number,
            request: progress.request,
            answer: Arc::new(answer),
            revision: progress.revision,
            settings,
            options: progress.options,
            ends: progress.ends,
        }
    }

    async fn route(
        &self,
        progress: &mut Progress,
        settings: &Settings,
        client: Option<Arc<AtomicBool>>,
    ) -> Result<Route, Failure> {
        let (arrival, _place) = (Instant::now(), self.join_queue()?);
        progress.options = progress.request.options(settings)?;
        let obstacles =
            convert::obstacles(&progress.request.obstacles).map_err(Failure::invalid)?;
        let deadline = arrival + progress.options.driving.max_planning_time;
        let ignored = progress.request.ignore_layers.clone();
        // A preview is planned again at the next change anyway.
        if client.is_some() {
            self.inputs.catch_up(&ignored, deadline).await?;
        }
        let first = self.inputs.usable(&ignored)?;
        (progress.frame, progress.revision) = (first.frame.clone(), Some(first.revision));
        let locator = Locator::new(&self.shared, &progress.frame).until(deadline);
        drop(first);
        let mut trip = locator.trip(&progress.request, &mut progress.ends).await?;
        pin(&mut progress.request, &trip, &progress.frame);
        (trip.is_preview, trip.arrival) = (client.is_none(), arrival);
        if let Some(flag) = client {
            trip.cancel = Some(Arc::new(move || flag.load(Ordering::Relaxed)));
        }

        let options = progress.options.clone();
        let plan = move |planners: &PlannerPool, snapshot: &Snapshot| {
            let started = Instant::now();
            let roadmap = snapshot.roadmap_with(&obstacles, &ignored);
            let route = roadmap.and_then(|roadmap| planners.plan(&roadmap, &options, &trip));
            (route, Some(snapshot.revision), started.elapsed())
        };
        let route;
        (route, progress.revision, progress.planning_time) = self
            .on_thread(
                &progress.frame,
                &progress.request.ignore_layers,
                deadline,
                plan,
            )
            .await?;
        let poses = match &route {
            Ok(route) => route.poses.len(),
            Err(failure) => failure.partial_path.len(),
        };
        progress.charge = self.backlog.charge(poses, &progress.frame)?;
        route
    }

    pub(super) fn join_queue(&self) -> Result<SemaphorePermit<'_>, Failure> {
        self.queue.try_acquire().map_err(|_| {
            let message = format!("the limit of {MAX_QUEUED_REQUESTS} queued requests is reached");
            Failure::new(Fault::Overloaded, message)
        })
    }

    /// Works on the newest snapshot, since the map may have changed during a wait for TF or for a
    /// thread. It must still be in the frame that the request was placed in.
    pub(super) async fn on_thread<T: Send + 'static>(
        &self,
        frame: &str,
        ignored: &[String],
        deadline: Instant,
        work: impl FnOnce(&PlannerPool, &Snapshot) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let thread = timeout_at(deadline.into(), self.threads.clone().acquire_owned()).await;
        let thread = thread.map_err(|_| Failure::timeout("the requests ahead in the queue"))?;
        let (planners, snapshot) = (
            self.shared.navigator.planners.clone(),
            self.inputs.usable(ignored)?,
        );
        if snapshot.frame != frame {
            let message = format!("the map has just moved to the frame '{}'", snapshot.frame);
            return Err(Failure::new(Fault::Transform, message));
        }
        let finished = tokio::task::spawn_blocking(move || {
            let _thread = thread;
            work(&planners, &snapshot)
        });
        (finished.await).map_err(|error| Failure::new(Fault::Internal, error.to_string()))
    }
}
