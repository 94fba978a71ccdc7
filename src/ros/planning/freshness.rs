//! Gives a request a snapshot that holds every input which came before it.

use std::sync::Arc;
use std::time::Instant;

use tokio::time::timeout_at;

use crate::navigator::{Failure, Fault, Snapshot};
use crate::ros::endpoints::Burst;
use crate::ros::scan::Laser;
use crate::ros::shared::Shared;

/// The queues between the middleware and the roadmap.
pub(crate) struct Inputs {
    pub(crate) shared: Arc<Shared>,
    pub(crate) burst: Arc<Burst>,
    pub(crate) laser: Arc<Laser>,
}

impl Inputs {
    /// The newest snapshot, unless it lacks something that forbids, other than `ignored` layers.
    pub(crate) fn usable(&self, ignored: &[String]) -> Result<Arc<Snapshot>, Failure> {
        let snapshot = self.shared.navigator.map.usable(ignored)?;
        self.laser.check().map(|()| snapshot)
    }

    /// Waits until all that has been received is in the roadmap, or is known to be unusable.
    pub(super) async fn catch_up(
        &self,
        ignored: &[String],
        deadline: Instant,
    ) -> Result<(), Failure> {
        let map = &self.shared.navigator.map;
        let mut changes = self.shared.map_changes.subscribe();
        let mut awaited = None;
        let wait = async {
            self.burst.taken().await;
            self.shared.intake.caught_up().await;
            let by = Instant::now();
            // Without a map there is no frame to place a layer in.
            while map.snapshot().is_some() || !map.has_applied(map.received()) {
                awaited = map.awaited_layer(by, ignored);
                if awaited.is_none() {
                    break;
                }
                let _ = changes.changed().await;
            }
            self.laser.catch_up().await;
            let received = map.received();
            while !map.has_applied(received) && changes.changed().await.is_ok() {}
        };
        if timeout_at(deadline.into(), wait).await.is_ok() {
            return Ok(());
        }
        self.usable(ignored)?;
        Err(match awaited {
            Some(layer) => Failure::new(
                Fault::Transform,
                format!("{layer} still waits for its transform"),
            ),
            None => Failure::timeout("the inputs that came before the request"),
        })
    }
}
