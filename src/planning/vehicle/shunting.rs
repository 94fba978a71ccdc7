//! `wrong_way_distance` for a vehicle: shunting against a direction, near its start or its goal.

use crate::error::PlanError;
use crate::error::PlanErrorKind::{NotFound, StartBlocked, Timeout};
use crate::path::{Path, Segment};
use crate::planning::query::Query;
use crate::roadmap::Roadmap;
use crate::search::deadline::Deadline;
use crate::search::vehicle::Shunting;

/// The share of the time that the search for a lawful way may take.
const LAWFUL_SHARE: f64 = 0.4;

/// Plans lawfully, and if that finds no way, once more with shunting allowed.
pub(super) fn lawfully_if_possible<'a>(
    roadmap: &Roadmap,
    query: &Query,
    deadline: Deadline<'a>,
    mut plan: impl FnMut(Option<Shunting>, Deadline<'a>) -> Result<Path, PlanError>,
) -> Result<Path, PlanError> {
    let reach = query.driving.wrong_way_distance;
    let may_shunt = reach > 0.0 && roadmap.zones().has_directions();
    let Some(regions) = roadmap.regions().filter(|_| may_shunt) else {
        return plan(None, deadline);
    };
    let refusal = match plan(None, deadline.share(LAWFUL_SHARE)) {
        Err(error) if matches!(error.kind(), NotFound | StartBlocked | Timeout) => error,
        answer => return answer,
    };
    let to_local = roadmap.frame().inverse();
    let ends = [query.start, query.goal].map(|end| to_local * end);
    let path = plan(Some(Shunting { ends, reach }), deadline)?;
    let local = |segment: &Segment| segment.transformed(&to_local);
    let stretches = regions.unlawful_stretches(&Vec::from_iter(path.segments.iter().map(local)));
    let after_escape = |&[begin, end]: &[f64; 2]| (end - begin.max(path.escape_length)).max(0.0);
    match stretches.iter().map(after_escape).sum::<f64>() <= reach {
        true => Ok(path),
        false => Err(refusal),
    }
}
