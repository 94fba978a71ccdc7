//! Keeps count of queries and of refused input.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::convert;
use crate::navigator::threads::lock;

/// How long a refusal keeps the level at WARN.
const WARNING_TIME: Duration = Duration::from_secs(10);
/// A publisher that repeats its mistake at a high rate must not flood the log.
const LOGGED_REFUSALS_A_SECOND: u32 = 10;

#[derive(Default)]
pub(super) struct Health(Mutex<Counts>);

#[derive(Clone, Default)]
pub(super) struct Counts {
    pub(super) queries: u64,
    pub(super) failed_queries: u64,
    pub(super) last_query: Duration,
    pub(super) slowest_query: Duration,
    pub(super) query_total: Duration,
    pub(super) refusals: u64,
    pub(super) last_refusal: Option<(Instant, String)>,
    /// By input, since the last report.
    recent_refusals: HashMap<&'static str, u32>,
}

impl Counts {
    pub(super) fn recent_refusal(&self) -> Option<&str> {
        let (at, refusal) = self.last_refusal.as_ref()?;
        (at.elapsed() < WARNING_TIME).then_some(refusal)
    }
}

impl Health {
    /// The counts for a report, which is made once a second.
    pub(super) fn report(&self) -> Counts {
        let mut counts = lock(&self.0);
        counts.recent_refusals.clear();
        counts.clone()
    }

    pub(super) fn count_query(&self, time: Duration, succeeded: bool) {
        let mut counts = lock(&self.0);
        counts.queries += 1;
        counts.failed_queries += u64::from(!succeeded);
        counts.last_query = time;
        counts.slowest_query = counts.slowest_query.max(time);
        counts.query_total += time;
    }

    /// Logs and counts a message that was not used.
    pub(super) fn refuse(&self, input: &'static str, reason: impl Display) {
        let refusal = convert::text(&format!("{input}: {reason}"));
        let mut counts = lock(&self.0);
        let recent = counts.recent_refusals.entry(input).or_default();
        *recent += 1;
        if *recent <= LOGGED_REFUSALS_A_SECOND {
            tracing::warn!("Refused {refusal}");
        }
        counts.refusals += 1;
        counts.last_refusal = Some((Instant::now(), refusal));
    }
}
