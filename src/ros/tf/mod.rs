//! Follows `/tf` and `/tf_static`.

mod buffer;

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use nalgebra::Isometry3;
use r2r::geometry_msgs::msg::{Point, TransformStamped, Vector3};
use r2r::std_msgs::msg::Header;
use r2r::tf2_msgs::msg::TFMessage;
use tokio::sync::watch;

pub(super) use buffer::TfError;
use buffer::{Buffer, When};

use super::endpoints::{Endpoints, latched, volatile};
use super::{Shared, convert, lock};

/// For this long after a jump backwards, transforms from before it may still be on their way.
const SETTLING_TIME: Duration = Duration::from_secs(1);
/// Localisation stamps its transforms up to this far ahead.
const POST_DATING: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(super) struct Frames {
    buffer: Mutex<Buffer>,
    /// When time last jumped backwards, and to what.
    jump: Mutex<Option<(Instant, Duration)>>,
    arrivals: watch::Sender<()>,
}

impl Frames {
    /// Drops what was stamped by a clock that no longer holds.
    pub(super) fn restart(&self, now: Duration) {
        lock(&self.buffer).forget_moving();
        *lock(&self.jump) = Some((Instant::now(), now));
    }

    fn predates_jump(&self, stamp: Duration, now: Duration) -> bool {
        lock(&self.jump).is_some_and(|(when, to)| {
            when.elapsed() < SETTLING_TIME && stamp > now.max(to) + POST_DATING
        })
    }

    fn insert(&self, message: &TransformStamped, fixed: bool, now: Duration) -> Result<(), String> {
        let Vector3 { x, y, z } = message.transform.translation;
        let position = convert::finite_position(&Point { x, y, z })?;
        let rotation =
            convert::rotation(&message.transform.rotation)?.ok_or("its rotation is zero")?;
        let stamp = convert::time(&message.header.stamp);
        if !fixed && self.predates_jump(stamp, now) {
            return Ok(());
        }
        lock(&self.buffer).insert(
            convert::frame(&message.header.frame_id),
            convert::frame(&message.child_frame_id),
            (!fixed).then_some(stamp),
            Isometry3::from_parts(position.into(), rotation),
        )
    }
}

impl Shared {
    /// What takes coordinates under `header` into `map_frame`. An empty frame is the map's.
    pub(super) fn transform(
        &self,
        header: &Header,
        map_frame: &str,
    ) -> Result<Isometry3<f64>, TfError> {
        let from = convert::frame(&header.frame_id);
        if from.is_empty() || from == map_frame {
            return Ok(Isometry3::identity());
        }
        let when = When {
            stamp: convert::time(&header.stamp),
            now: self.clock.now(),
            tolerance: self.settings().transform_tolerance,
        };
        lock(&self.frames.buffer).lookup(from, map_frame, when)
    }

    /// The same, giving the transform until `deadline` to arrive.
    pub(super) async fn await_transform(
        &self,
        header: &Header,
        map_frame: &str,
        deadline: Instant,
    ) -> Result<Isometry3<f64>, TfError> {
        let mut arrivals = self.frames.arrivals.subscribe();
        loop {
            let found = self.transform(header, map_frame);
            if found.is_ok() || Instant::now() >= deadline {
                return found;
            }
            let _ = tokio::time::timeout_at(deadline.into(), arrivals.changed()).await;
        }
    }
}

pub(super) fn follow(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> r2r::Result<()> {
    // A static transform that arrives on both of its subscriptions is just stored twice.
    let subscriptions = [
        ("/tf", volatile(100), false),
        ("/tf_static", volatile(100), true),
        ("/tf_static", latched(100), true),
    ];
    for (topic, qos, fixed) in subscriptions {
        let shared = shared.clone();
        endpoints.subscribe(topic, qos, move |message: TFMessage| {
            let now = shared.clock.now();
            for link in &message.transforms {
                if let Err(cause) = shared.frames.insert(link, fixed, now) {
                    let (parent, child) = (&link.header.frame_id, &link.child_frame_id);
                    shared
                        .health
                        .refuse(topic, format!("'{parent}' -> '{child}': {cause}"));
                }
            }
            shared.frames.arrivals.send_replace(());
        })?;
    }
    Ok(())
}
