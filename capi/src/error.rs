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

pub(crate) type Result<T> = std::result::Result<T, Failure>;

pub(crate) fn invalid(cause: impl ToString) -> Failure {
    Failure::invalid(cause.to_string())
}

pub(crate) fn internal(cause: impl std::fmt::Display) -> Failure {
    Failure::new(Fault::Internal, format!("internal error: {cause}"))
}

pub(crate) fn status_of(failure: &Failure) -> CdtStatus {
    match failure.fault_for_nav2() {
        Fault::Plan(PlanErrorKind::NoPath) => CdtStatus::NoPath,
        Fault::Plan(PlanErrorKind::StartBlocked) => CdtStatus::StartBlocked,
        Fault::Plan(PlanErrorKind::GoalBlocked) => CdtStatus::GoalBlocked,
        Fault::Plan(PlanErrorKind::StartOutsideMap) => CdtStatus::StartOutsideMap,
        Fault::Plan(PlanErrorKind::GoalOutsideMap) => CdtStatus::GoalOutsideMap,
        Fault::Plan(PlanErrorKind::InvalidRequest) => CdtStatus::InvalidArgument,
        Fault::Plan(PlanErrorKind::Timeout) => CdtStatus::Timeout,
        Fault::Plan(PlanErrorKind::NotFound) => CdtStatus::NotFound,
        Fault::Plan(PlanErrorKind::Cancelled) => CdtStatus::Cancelled,
        Fault::NoMap => CdtStatus::NoMap,
        _ => CdtStatus::InternalError,
    }
}
