//! The deadline and the cancel flag of a query.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::error::{PlanError, PlanErrorKind};

/// Ends a query that is out of time or no longer wanted.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a> {
    deadline: Option<Instant>,
    cancel_flag: Option<&'a AtomicBool>,
}

impl<'a> Watch<'a> {
    pub(crate) fn start(time_limit: Option<Duration>, cancel_flag: Option<&'a AtomicBool>) -> Self {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self {
            deadline,
            cancel_flag,
        }
    }

    pub(crate) fn check(&self) -> Result<(), PlanError> {
        if self
            .cancel_flag
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(PlanError::new(
                PlanErrorKind::Cancelled,
                "the request was cancelled",
            ));
        }
        if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            let message = "planning took longer than max_planning_time allows";
            return Err(PlanError::new(PlanErrorKind::Timeout, message));
        }
        Ok(())
    }
}
