//! ROS time: the system's, or what `/clock` says.

use std::sync::Mutex;
use std::time::{Duration, Instant, SystemTime};

use crate::navigator::threads::lock;

/// Times are durations since the epoch of the clock.
pub(super) struct Clock(Mutex<State>);

struct State {
    source: Source,
    /// How long the clock had run when `source` was last updated.
    run: Duration,
}

enum Source {
    System { since: Instant },
    Simulation { now: Option<Duration> },
}

impl Source {
    fn new(simulated: bool) -> Self {
        if simulated {
            Self::Simulation { now: None }
        } else {
            Self::System {
                since: Instant::now(),
            }
        }
    }
}

impl Clock {
    pub(super) fn new() -> Self {
        Self(Mutex::new(State {
            source: Source::new(false),
            run: Duration::ZERO,
        }))
    }

    pub(super) fn now(&self) -> Duration {
        match lock(&self.0).source {
            Source::System { .. } => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
            Source::Simulation { now } => now.unwrap_or_default(),
        }
    }

    /// How long the clock has run. It pauses with a simulation, but never goes back.
    pub(super) fn run_time(&self) -> Duration {
        let state = lock(&self.0);
        match state.source {
            Source::System { since } => state.run + since.elapsed(),
            Source::Simulation { .. } => state.run,
        }
    }

    pub(super) fn is_simulated(&self) -> bool {
        matches!(lock(&self.0).source, Source::Simulation { .. })
    }

    pub(super) fn set_simulated(&self, simulated: bool) {
        let run = self.run_time();
        *lock(&self.0) = State {
            source: Source::new(simulated),
            run,
        };
    }

    /// Returns whether time jumped backwards.
    pub(super) fn tick(&self, time: Duration) -> bool {
        let mut state = lock(&self.0);
        let Source::Simulation { now } = &mut state.source else {
            return false;
        };
        let before = now.replace(time).unwrap_or(time);
        state.run = state.run.saturating_add(time.saturating_sub(before));
        time < before
    }
}
