//! What every part of the node reads.

use std::sync::Arc;
use std::time::{Duration, Instant};

use nalgebra::Isometry3;
use tokio::sync::watch;

use super::clock::Clock;
use super::health::Health;
use super::progress::Progress;
use super::tf::{Frames, TfError, When};
use crate::navigator::options::Settings;
use crate::navigator::{Fit, Header, Host, Input, Navigator, Snapshot};

/// The navigator, and through `Deref` the [`RosHost`].
pub(super) struct Shared {
    pub(super) navigator: Navigator,
    /// Of the messages on their way to the live map.
    pub(super) intake: Progress,
    host: Arc<RosHost>,
}

/// What the node knows apart from the map. It is the navigator's host.
pub(super) struct RosHost {
    pub(super) clock: Arc<Clock>,
    pub(super) frames: Frames,
    pub(super) health: Health,
    pub(super) settings: watch::Sender<Arc<Settings>>,
    pub(super) map_changes: watch::Sender<()>,
}

impl Shared {
    pub(super) fn new(settings: Settings, clock: Arc<Clock>) -> std::io::Result<Self> {
        let host = Arc::new(RosHost {
            clock,
            frames: Frames::default(),
            health: Health::default(),
            settings: watch::Sender::new(Arc::new(settings.clone())),
            map_changes: watch::Sender::default(),
        });
        let navigator = Navigator::new(settings, host.clone())?;
        Ok(Self {
            navigator,
            intake: Progress::default(),
            host,
        })
    }

    pub(super) fn snapshot(&self) -> Option<Arc<Snapshot>> {
        self.navigator.map.snapshot()
    }
}

impl std::ops::Deref for Shared {
    type Target = RosHost;

    fn deref(&self) -> &RosHost {
        &self.host
    }
}

impl RosHost {
    pub(super) fn settings(&self) -> Arc<Settings> {
        self.settings.borrow().clone()
    }

    /// What takes coordinates under `header` into `map_frame`. An empty frame is the map's.
    pub(super) fn lookup(
        &self,
        header: &Header,
        map_frame: &str,
        fit: Fit,
    ) -> Result<Isometry3<f64>, TfError> {
        if header.frame.is_empty() || header.frame == map_frame {
            return Ok(Isometry3::identity());
        }
        let when = When {
            stamp: header.stamp,
            now: self.clock.now(),
            tolerance: self.settings().node.transform_tolerance,
            fit,
        };
        self.frames.lookup(&header.frame, map_frame, when)
    }

    /// The same, giving the transform until `deadline` to arrive.
    pub(super) async fn await_lookup(
        &self,
        header: &Header,
        map_frame: &str,
        fit: Fit,
        deadline: Instant,
    ) -> Result<Isometry3<f64>, TfError> {
        let mut arrivals = self.frames.arrivals.subscribe();
        loop {
            let found = self.lookup(header, map_frame, fit);
            if found.is_ok() || Instant::now() >= deadline {
                return found;
            }
            let _ = tokio::time::timeout_at(deadline.into(), arrivals.changed()).await;
        }
    }
}

impl Host for RosHost {
    fn now(&self) -> Duration {
        self.clock.now()
    }

    fn run_time(&self) -> Duration {
        self.clock.run_time()
    }

    fn transform(&self, from: &Header, to: &str, fit: Fit) -> Result<Isometry3<f64>, String> {
        (self.lookup(from, to, fit)).map_err(|error| error.to_string())
    }

    fn refused(&self, input: Input, reason: &str) {
        self.health.refuse(input.name(), reason);
    }

    fn map_changed(&self) {
        self.map_changes.send_replace(());
    }
}
