//! Why a call failed.

use cdt_planner::PlanErrorKind;
use cdt_planner::navigator::{Failure, Fault};

/// How a call ended. After any but the first, `cdt_last_error` gives the cause in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub enum CdtStatus {
    /// It did what was asked.
    Ok = 0,
    /// There is no way, or an end is blocked although `tolerance` or an escape was tried.
    NoPath = 1,
    /// The start is in an obstacle or too near one.
    StartBlocked = 2,
    /// The goal or a via point is in an obstacle or too near one.
    GoalBlocked = 3,
    /// The start is beyond the map's edge.
    StartOutsideMap = 4,
    /// The goal or a via point is beyond the map's edge.
    GoalOutsideMap = 5,
    /// A pointer, a size or a value is wrong. Nothing has changed.
    InvalidArgument = 6,
    /// There is no map yet, or no roadmap can be made of it.
    NoMap = 7,
    /// `max_planning_time` has passed.
    Timeout = 8,
    /// The search gave up, though a way may exist.
    NotFound = 9,
    /// The request's `is_cancelled` said so.
    Cancelled = 10,
    /// A fault in the planner; please report it.
    InternalError = 11,
}

#[derive(Clone, Debug)]
pub(crate) struct Error {
    pub(crate) status: CdtStatus,
    pub(crate) message: String,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(status: CdtStatus, cause: impl ToString) -> Self {
        let message = cause.to_string();
        Self { status, message }
    }

    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self::new(CdtStatus::InvalidArgument, cause)
    }

    pub(crate) fn internal(cause: impl std::fmt::Display) -> Self {
        Self::new(CdtStatus::InternalError, format!("internal error: {cause}"))
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let status = match failure.fault_for_nav2() {
            Fault::Plan(PlanErrorKind::NoPath) => CdtStatus::NoPath,
            Fault::Plan(PlanErrorKind::StartBlocked) => CdtStatus::StartBlocked,
            Fault::Plan(PlanErrorKind::GoalBlocked) => CdtStatus::GoalBlocked,
            Fault::Plan(PlanErrorKind::StartOutsideMap) => CdtStatus::StartOutsideMap,
            Fault::Plan(PlanErrorKind::GoalOutsideMap) => CdtStatus::GoalOutsideMap,
            Fault::Plan(PlanErrorKind::InvalidRequest) => CdtStatus::InvalidArgument,
            Fault::Plan(PlanErrorKind::Timeout) => CdtStatus::Timeout,
            Fault::Plan(PlanErrorKind::NotFound) => CdtStatus::NotFound,
            Fault::Plan(PlanErrorKind::Cancelled) => CdtStatus::Cancelled,
            _ => CdtStatus::InternalError,
        };
        Self::new(status, failure.message)
    }
}
