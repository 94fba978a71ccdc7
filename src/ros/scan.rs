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
use super::shared::Shared;
use crate::map::Obstacle;
use crate::navigator::scan::{ScanMemory, Sweep};
use crate::navigator::threads::lock;
use crate::navigator::{Fit, Snapshot};

/// Scans that wait for their transforms.
const MAX_WAITING: usize = 64;
/// The roadmap follows the marks at most this often, however fast the lasers are.
const UPDATE_PERIOD: Duration = Duration::from_millis(100);
/// The same, far from the laser. Redoing tiles costs much more than reading scans.
const FAR_UPDATE_PERIOD: Duration = Duration::from_secs(2);

struct Laser {
    shared: Arc<Shared>,
    marks: Mutex<Marks>,
}

#[derive(Default)]
struct Marks {
    memory: ScanMemory,
    /// The map's frame, and the number of jumps in time, when they were made.
    frame: String,
    jumps: u64,
    updated: Option<Instant>,
    fully_updated: Option<Instant>,
}

pub(super) fn start(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> r2r::Result<()> {
    let laser = Arc::new(Laser {
        shared: shared.clone(),
        marks: Mutex::default(),
    });
    let (arrivals, waiting) = mpsc::channel(MAX_WAITING);
    subscribe(endpoints, shared.clone(), arrivals);
    tokio::spawn(laser.clone().follow(waiting));
    endpoints.serve::<Trigger::Service>("~/clear_scan", move |_, reply| {
        let laser = laser.clone();
        spawn_blocking(move || {
            laser.forget(&mut lock(&laser.marks));
            laser.shared.navigator.map.refresh();
            reply.send(Trigger::Response {
                success: true,
                message: "the laser's marks are forgotten".into(),
            });
        });
    })
}

/// Subscribes while `use_scan` is on. Best effort takes every kind of publisher.
fn subscribe(
    endpoints: &mut Endpoints,
    shared: Arc<Shared>,
    arrivals: mpsc::Sender<(LaserScan, Instant)>,
) {
    let mut scans = None;
    endpoints.poll(move |node| {
        if !shared.settings().world.use_scan {
            scans = None;
        } else if scans.is_none() {
            scans = node
                .subscribe::<LaserScan>("scan", volatile(10).best_effort())
                .ok();
        }
        while let Some(scan) = scans.as_mut().and_then(take_ready) {
            if arrivals.try_send((scan, Instant::now())).is_err() {
                let reason =
                    format!("{MAX_WAITING} scans are waiting for their transforms already");
                shared.health.refuse("scan", reason);
            }
        }
    });
}

impl Laser {
    async fn follow(self: Arc<Self>, mut waiting: mpsc::Receiver<(LaserScan, Instant)>) {
        loop {
            let next = match timeout(UPDATE_PERIOD, waiting.recv()).await {
                Ok(None) => return,
                next => next.ok().flatten(),
            };
            let snapshot = self.shared.snapshot();
            self.forget_if_outdated(snapshot.as_deref());
            if let Some(((scan, arrival), snapshot)) = next.zip(snapshot)
                && let Err(reason) = self.take(scan, arrival, snapshot).await
            {
                self.shared.health.refuse("scan", reason);
            }
            let mut marks = lock(&self.marks);
            let is_over = |period, since: Option<Instant>| {
                since.is_none_or(|since| since.elapsed() >= period)
            };
            if !is_over(UPDATE_PERIOD, marks.updated) {
                continue;
            } else if is_over(FAR_UPDATE_PERIOD, marks.fully_updated) {
                self.update_map(&mut marks);
            } else {
                let tiles = marks.memory.take_urgent_changes();
                self.give(&mut marks, tiles);
            }
        }
    }

    async fn take(
        self: &Arc<Self>,
        scan: LaserScan,
        arrival: Instant,
        snapshot: Arc<Snapshot>,
    ) -> Result<(), String> {
        let sweep = self.place(scan, arrival, &snapshot.frame).await?;
        let (laser, tolerance) = (self.clone(), self.shared.settings().world.scan_tolerance);
        let see = move || (lock(&laser.marks).memory).see(&sweep, &snapshot.roadmap, tolerance);
        match spawn_blocking(see)
            .await
            .map_err(|error| error.to_string())??
        {
            0 => Ok(()),
            forgotten => Err(format!(
                "the memory is full, so the {forgotten} farthest marks are forgotten"
            )),
        }
    }

    /// An older transform will not do: on a turning robot it would put the walls into free space.
    async fn place(&self, scan: LaserScan, arrival: Instant, frame: &str) -> Result<Sweep, String> {
        let shared = &self.shared;
        let deadline = arrival + shared.settings().node.transform_tolerance;
        let mut header = convert::read_header(&scan.header);
        if header.frame.is_empty() {
            return Err("it has no frame_id".into());
        }
        let first = shared
            .await_lookup(&header, frame, Fit::Exact, deadline)
            .await;
        let first = first.map_err(|error| error.to_string())?;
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
        if marks.memory.has_changes() {
            let tiles = marks.memory.take_changes();
            self.give(marks, tiles);
            marks.fully_updated = Some(Instant::now());
        }
    }

    fn give(&self, marks: &mut Marks, tiles: Vec<(String, Vec<Obstacle>)>) {
        if !tiles.is_empty() {
            self.shared.navigator.map.set_scan(&marks.frame, tiles);
            marks.updated = Some(Instant::now());
        }
    }
}
