//! What ends a query early: its deadline, its cancel flag and the bound on memory.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::error::{PlanError, PlanErrorKind};

/// What the nodes and the queue of one search may take.
pub(crate) const MAX_SEARCH_BYTES: usize = 128 << 20;

/// Asks whoever made a query whether it is cancelled.
pub(crate) struct CancelCheck(AssertUnwindSafe<Arc<dyn Fn() -> bool + Send + Sync>>);

impl CancelCheck {
    pub(crate) fn new(is_cancelled: Arc<dyn Fn() -> bool + Send + Sync>) -> Self {
        Self(AssertUnwindSafe(is_cancelled))
    }
}

impl Clone for CancelCheck {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.0))
    }
}

impl std::fmt::Debug for CancelCheck {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("CancelCheck")
    }
}

/// Ends a query that is out of time or no longer wanted.
#[derive(Clone, Copy)]
pub(crate) struct Deadline<'a> {
    expires: Option<Instant>,
    cancel_flag: Option<&'a AtomicBool>,
    cancel_check: Option<&'a CancelCheck>,
}

impl<'a> Deadline<'a> {
    pub(crate) fn start(time_limit: Option<Duration>, cancel_flag: Option<&'a AtomicBool>) -> Self {
        let expires = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self {
            expires,
            cancel_flag,
            cancel_check: None,
        }
    }

    pub(crate) fn asking(self, cancel_check: Option<&'a CancelCheck>) -> Self {
        Self {
            cancel_check,
            ..self
        }
    }

    /// The deadline of a step that may take this share of the time that is left.
    pub(crate) fn share(self, share: f64) -> Self {
        let sooner = |end: Instant| {
            let left = end.saturating_duration_since(Instant::now());
            end - left.mul_f64(1.0 - share)
        };
        Self {
            expires: self.expires.map(sooner),
            ..self
        }
    }

    /// Without the time limit. A query can still be cancelled.
    pub(crate) fn lifted(self) -> Self {
        Self {
            expires: None,
            ..self
        }
    }

    /// Refuses to go on with a search that holds this many bytes, if they are too many.
    pub(crate) fn check_memory(&self, bytes: usize) -> Result<(), PlanError> {
        if bytes <= MAX_SEARCH_BYTES {
            return Ok(());
        }
        let message = format!(
            "the search gave up at its limit of {} MB of memory, though a way may exist; \
             via points part it into smaller searches",
            MAX_SEARCH_BYTES >> 20
        );
        Err(PlanError::new(PlanErrorKind::NotFound, message))
    }

    pub(crate) fn check(&self) -> Result<(), PlanError> {
        if self
            .cancel_flag
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.cancel_check.is_some_and(|check| (*check.0)())
        {
            return Err(PlanError::new(
                PlanErrorKind::Cancelled,
                "the request was cancelled",
            ));
        }
        if self
            .expires
            .is_some_and(|expires| Instant::now() >= expires)
        {
            let message = "planning took longer than max_planning_time allows";
            return Err(PlanError::new(PlanErrorKind::Timeout, message));
        }
        Ok(())
    }
}
