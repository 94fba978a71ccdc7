//! `/clock`, `/tf` and `/tf_static`.

use std::sync::Arc;
use std::time::Duration;

use r2r::rosgraph_msgs::msg::Clock;
use r2r::tf2_msgs::msg::TFMessage;

use crate::ros::convert;
use crate::ros::endpoints::{Endpoints, latched, take_ready, volatile};
use crate::ros::shared::Shared;

/// However fast transforms come, waiting layers are tried no more often than this.
const PLACING_PAUSE: Duration = Duration::from_millis(20);

/// Subscribes to `/clock` while `use_sim_time` is on; a simulator sends it at up to 1 kHz.
pub(crate) fn follow_clock(endpoints: &mut Endpoints, shared: &Arc<Shared>) {
    let shared = shared.clone();
    let mut ticks = None;
    endpoints.poll(move |node| {
        if !shared.clock.is_simulated() {
            ticks = None;
        } else if ticks.is_none() {
            ticks = (node.subscribe::<Clock>("/clock", volatile(1).best_effort())).ok();
        }
        while let Some(tick) = ticks.as_mut().and_then(take_ready) {
            let now = convert::time(&tick.clock);
            if shared.clock.tick(now) {
                tracing::warn!("Time jumped backwards; forgetting the moving transforms");
                shared.frames.restart(now);
                shared.navigator.map.forget_stamps();
            }
        }
    });
}

pub(crate) fn follow_tf(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> r2r::Result<()> {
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
                    (shared.health).refuse(topic, format!("'{parent}' -> '{child}': {cause}"));
                }
            }
            shared.frames.arrivals.send_replace(());
        })?;
    }
    let (shared, mut arrivals) = (shared.clone(), shared.frames.arrivals.subscribe());
    tokio::spawn(async move {
        while arrivals.changed().await.is_ok() {
            shared.navigator.map.place_waiting();
            tokio::time::sleep(PLACING_PAUSE).await;
        }
    });
    Ok(())
}
