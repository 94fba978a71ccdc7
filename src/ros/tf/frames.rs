//! The buffer as threads share it, through jumps of the clock.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use nalgebra::Isometry3;
use r2r::geometry_msgs::msg::{Point, TransformStamped, Vector3};
use tokio::sync::watch;

use super::buffer::{Buffer, POST_DATING, TfError, When};
use crate::navigator::Header;
use crate::navigator::options::frame_name;
use crate::navigator::threads::lock;
use crate::ros::convert;

/// For this long after a jump backwards, transforms from before it may still be on their way.
const SETTLING_TIME: Duration = Duration::from_secs(1);
/// At least this many of the most recently used transforms of goals are kept.
const KEPT_GOALS: usize = 2_048;

/// Transforms by their two frames and their stamp.
type Kept = HashMap<(String, String, Duration), Isometry3<f64>>;

#[derive(Default)]
pub(crate) struct Frames {
    buffer: Mutex<Buffer>,
    /// The recently used ones, and those that go next.
    goals: Mutex<[Kept; 2]>,
    /// When time last jumped backwards, and to what.
    jump: Mutex<Option<(Instant, Duration)>>,
    jumps: AtomicU64,
    pub(crate) arrivals: watch::Sender<()>,
}

impl Frames {
    /// Drops what was stamped by a clock that no longer holds.
    pub(crate) fn restart(&self, now: Duration) {
        lock(&self.buffer).forget_moving();
        *lock(&self.goals) = Default::default();
        *lock(&self.jump) = Some((Instant::now(), now));
        self.jumps.fetch_add(1, Ordering::Relaxed);
    }

    /// How often time has jumped backwards.
    pub(crate) fn jumps(&self) -> u64 {
        self.jumps.load(Ordering::Relaxed)
    }

    fn predates_jump(&self, stamp: Duration, now: Duration) -> bool {
        lock(&self.jump).is_some_and(|(when, to)| {
            when.elapsed() < SETTLING_TIME && stamp > now.max(to) + POST_DATING
        })
    }

    pub(crate) fn insert(
        &self,
        message: &TransformStamped,
        fixed: bool,
        now: Duration,
    ) -> Result<(), String> {
        let Vector3 { x, y, z } = message.transform.translation;
        let position = convert::finite_position(&Point { x, y, z })?;
        let rotation =
            convert::rotation(&message.transform.rotation)?.ok_or("its rotation is zero")?;
        let stamp = convert::time(&message.header.stamp);
        if !fixed && self.predates_jump(stamp, now) {
            return Ok(());
        }
        lock(&self.buffer).insert(
            frame_name(&message.header.frame_id),
            frame_name(&message.child_frame_id),
            (!fixed).then_some(stamp),
            Isometry3::from_parts(position.into(), rotation),
        )
    }

    pub(crate) fn lookup(
        &self,
        from: &str,
        to: &str,
        when: When,
    ) -> Result<Isometry3<f64>, TfError> {
        lock(&self.buffer).lookup(from, to, when)
    }

    /// The transform that placed a goal with this header before.
    pub(crate) fn recall_goal(&self, from: &Header, to: &str) -> Option<Isometry3<f64>> {
        let key = (from.frame.clone(), to.to_owned(), from.stamp);
        (lock(&self.goals).iter()).find_map(|kept| kept.get(&key).copied())
    }

    /// A client sends the same goal for a whole drive, which outlasts the buffer's history.
    pub(crate) fn keep_goal(&self, from: &Header, to: &str, transform: Isometry3<f64>) {
        let [recent, older] = &mut *lock(&self.goals);
        if recent.len() >= KEPT_GOALS {
            *older = std::mem::take(recent);
        }
        recent.insert((from.frame.clone(), to.to_owned(), from.stamp), transform);
    }
}
