//! `scan` and `~/clear_scan`.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use r2r::sensor_msgs::msg::LaserScan;
use r2r::std_srvs::srv::Trigger;
use tokio::sync::mpsc;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::convert;
use super::endpoints::{Endpoints, take_ready, volatile};
use super::progress::Progress;
use super::shared::Shared;
use crate::navigator::scan::{ScanMemory, Sweep, Watchdog};
use crate::navigator::threads::lock;
use crate::navigator::{Failure, Fault, Fit, Header, Snapshot};

/// Scans that wait for their transforms.
const MAX_WAITING: usize = 64;
/// How soon a change of `use_scan`, of the map's frame or of the clock is noticed without a scan.
const POLL: Duration = Duration::from_millis(100);
/// Between requests the roadmap follows the marks only this often, for display. Redoing tiles
/// costs much more than reading scans.
const UPDATE_PERIOD: Duration = Duration::from_secs(1);

pub(super) struct Laser {
    shared: Arc<Shared>,
    scans: Progress,
    marks: Mutex<Marks>,
    /// `None` while `use_scan` is off.
    watchdog: Mutex<Option<Watchdog>>,
}

#[derive(Default)]
struct Marks {
    memory: ScanMemory,
    /// The map's frame, and the number of jumps in time, when they were made.
    frame: String,
    jumps: u64,
    updated: Option<Instant>,
}

pub(super) fn start(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> r2r::Result<Arc<Laser>> {
    let laser = Arc::new(Laser {
        shared: shared.clone(),
        scans: Progress::default(),
        marks: Mutex::default(),
        watchdog: Mutex::default(),
    });
    let (arrivals, waiting) = mpsc::channel(MAX_WAITING);
    subscribe(endpoints, laser.clone(), arrivals);
    tokio::spawn(laser.clone().follow(waiting));
    let cleared = laser.clone();
    endpoints.serve::<Trigger::Service>("~/clear_scan", move |_, reply| {
        let laser = cleared.clone();
        spawn_blocking(move || {
            laser.forget(&mut lock(&laser.marks));
            laser.shared.navigator.map.refresh();
            reply.send(Trigger::Response {
                success: true,
                message: "the laser's marks are forgotten".into(),
            });
        });
    })?;
    Ok(laser)
}

/// Subscribes while `use_scan` is on. Best effort takes every kind of publisher.
fn subscribe(
    endpoints: &mut Endpoints,
    laser: Arc<Laser>,
    arrivals: mpsc::Sender<(LaserScan, Instant)>,
) {
    let (mut scans, burst) = (None, endpoints.burst.clone());
    endpoints.poll(move |node| {
        let shared = &laser.shared;
        if !shared.settings().world.use_scan {
            scans = None;
        } else if scans.is_none() {
            scans = node
                .subscribe::<LaserScan>("scan", volatile(10).best_effort())
                .ok();
        }
        while let Some(scan) = scans.as_mut().and_then(take_ready) {
            burst.note();
            let Ok(place) = arrivals.try_reserve() else {
                let reason =
                    format!("{MAX_WAITING} scans are waiting for their transforms already");
                shared.health.refuse("scan", reason);
                continue;
            };
            laser.scans.enter();
            place.send((scan, Instant::now()));
        }
    });
}

impl Laser {
    /// Waits for the scans so far, and hands their marks to the live map.
    pub(super) async fn catch_up(self: &Arc<Self>) {
        if self.shared.settings().world.use_scan {
            self.scans.caught_up().await;
            let laser = self.clone();
            let _ = spawn_blocking(move || laser.update_map(&mut lock(&laser.marks))).await;
        }
    }

    /// Fails while `use_scan` is on and a laser gives no usable scans.
    pub(super) fn check(&self) -> Result<(), Failure> {
        self.watch(|watchdog, now| watchdog.check(now))
            .unwrap_or(Ok(()))
    }

    /// The watch begins anew each time that there is both a map and `use_scan`.
    fn watch<T>(&self, work: impl FnOnce(&mut Watchdog, Duration) -> T) -> Option<T> {
        let is_on = self.shared.settings().world.use_scan && self.shared.snapshot().is_some();
        let (mut watchdog, now) = (lock(&self.watchdog), self.shared.clock.run_time());
        *watchdog = is_on.then(|| watchdog.take().unwrap_or_else(|| Watchdog::start(now)));
        watchdog.as_mut().map(|watchdog| work(watchdog, now))
    }

    async fn follow(self: Arc<Self>, mut waiting: mpsc::Receiver<(LaserScan, Instant)>) {
        loop {
            let next = match timeout(POLL, waiting.recv()).await {
                Ok(None) => return,
                next => next.ok().flatten(),
            };
            let snapshot = self.shared.snapshot();
            self.forget_if_outdated(snapshot.as_deref());
            self.watch(|_, _| ());
            if let Some((scan, arrival)) = next {
                if let Some(snapshot) = snapshot {
                    self.take(scan, arrival, snapshot).await;
                }
                self.scans.leave();
            }
            let mut marks = lock(&self.marks);
            if marks.updated.is_none_or(|at| at.elapsed() >= UPDATE_PERIOD) {
                self.update_map(&mut marks);
            }
        }
    }

    async fn take(self: &Arc<Self>, scan: LaserScan, arrival: Instant, snapshot: Arc<Snapshot>) {
        let header = convert::read_header(&scan.header);
        let outcome = match self
            .place(scan, header.clone(), arrival, &snapshot.frame)
            .await
        {
            Ok(sweep) => {
                (self.see(sweep, snapshot).await).map_err(|cause| Failure::new(Fault::NoMap, cause))
            }
            Err(cause) => Err(Failure::new(Fault::Transform, cause)),
        };
        let health = &self.shared.health;
        match &outcome {
            Ok(0) => {}
            Ok(count) => health.refuse(
                "scan",
                format!("the memory is full, so the {count} farthest marks are forgotten"),
            ),
            Err(failure) => health.refuse("scan", &failure.message),
        }
        self.watch(|watchdog, now| watchdog.hear(&header.frame, outcome.err(), now));
    }

    /// Returns how many marks had to be forgotten.
    async fn see(self: &Arc<Self>, sweep: Sweep, snapshot: Arc<Snapshot>) -> Result<usize, String> {
        let (laser, tolerance) = (self.clone(), self.shared.settings().world.scan_tolerance);
        let see = move || (lock(&laser.marks).memory).see(&sweep, &snapshot.roadmap, tolerance);
        spawn_blocking(see)
            .await
            .map_err(|error| error.to_string())?
    }

    /// An older transform will not do: on a turning robot it would put the walls into free space.
    async fn place(
        &self,
        scan: LaserScan,
        mut header: Header,
        arrival: Instant,
        frame: &str,
    ) -> Result<Sweep, String> {
        let (shared, settings) = (&self.shared, self.shared.settings());
        let deadline = arrival + settings.node.transform_tolerance;
        if header.frame.is_empty() {
            return Err("it has no frame_id".into());
        }
        let first = shared
            .await_lookup(&header, frame, Fit::Exact, deadline)
            .await;
        let first = first.map_err(|error| error.to_string())?;
        // Without a base, no ray is taken for the floor or the ceiling.
        let mount = shared.lookup(&header, &settings.node.robot_base_frame, Fit::Near);
        let mut last = first;
        let seconds = scan.time_increment * scan.ranges.len().saturating_sub(1) as f32;
        if seconds > 0.0 && seconds <= 1.0 && !header.stamp.is_zero() {
            header.stamp += Duration::from_secs_f32(seconds);
            last = (shared
                .await_lookup(&header, frame, Fit::Exact, deadline)
                .await)
                .unwrap_or(first);
        }
        Ok(Sweep {
            poses: [first, last],
            mount: mount.unwrap_or_default(),
            angle_min: scan.angle_min.into(),
            angle_increment: scan.angle_increment.into(),
            range_min: scan.range_min,
            range_max: scan.range_max,
            ranges: scan.ranges,
        })
    }

    /// Marks mean nothing in another frame, or after a simulator's reset.
    fn forget_if_outdated(&self, snapshot: Option<&Snapshot>) {
        let (frame, jumps) = (
            snapshot.map_or("", |snapshot| &snapshot.frame),
            self.shared.frames.jumps(),
        );
        let mut marks = lock(&self.marks);
        if marks.frame != frame || marks.jumps != jumps || !self.shared.settings().world.use_scan {
            (marks.frame, marks.jumps) = (frame.to_owned(), jumps);
            self.forget(&mut marks);
        }
    }

    fn forget(&self, marks: &mut Marks) {
        marks.memory.clear();
        self.update_map(marks);
    }

    fn update_map(&self, marks: &mut Marks) {
        let tiles = marks.memory.take_changes();
        if !tiles.is_empty() {
            self.shared.navigator.map.set_scan(&marks.frame, tiles);
            marks.updated = Some(Instant::now());
        }
    }
}
