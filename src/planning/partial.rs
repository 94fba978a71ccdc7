//! The way to the last stop that a refused query did reach.

use super::query::Query;
use crate::error::{PlanError, PlanErrorKind};
use crate::path::Path;

/// Metres between the poses of a partial path.
const SPACING: f64 = 0.05;

/// Plans the query again as far as the stop before the one at fault.
pub(super) fn with_partial_path(
    refusal: PlanError,
    query: &Query,
    mut plan: impl FnMut(&Query) -> Result<Path, PlanError>,
) -> PlanError {
    let mut shorter = query.clone();
    shorter.tolerance = query.via_tolerance;
    let mut latest = refusal.clone();
    // A blocked stop is refused before any leg is tried, so an earlier one may fail as well.
    while is_for_a_stop(&latest) {
        shorter
            .via
            .truncate(latest.failed_via().unwrap_or(usize::MAX));
        let Some(last) = shorter.via.pop() else {
            break;
        };
        (shorter.goal, shorter.goal_yaw) = (last, None);
        match plan(&shorter).and_then(|path| path.poses(SPACING, None)) {
            Ok(poses) => return refusal.after(poses),
            Err(error) => latest = error,
        }
    }
    refusal
}

fn is_for_a_stop(refusal: &PlanError) -> bool {
    use PlanErrorKind::{GoalBlocked, GoalOutsideMap, NoPath, NotFound};
    matches!(
        refusal.kind(),
        GoalBlocked | GoalOutsideMap | NoPath | NotFound
    )
}
