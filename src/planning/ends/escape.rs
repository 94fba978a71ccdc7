//! Leading a start that is too near an obstacle out to where the disc fits.

use super::free_points::FreePoints;
use super::regain::first_room;
use crate::error::PlanError;
use crate::geometry::TOUCHING;
use crate::path::Segment;
use crate::planning::query::Query;
use crate::planning::way::Departure;
use crate::search::channel::Channel;
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// A start may always be this much short of the clearance, so that a pose can start the next path.
pub(in crate::planning) const START_SHORTFALL: f64 = 1.0001e-3;
/// How far such a start may travel to make that up.
const SHORTFALL_TRAVEL: f64 = 0.02;
/// A point this near an obstacle is on it.
pub(in crate::planning) const ON_OUTLINE: f64 = 1e-9;

/// How far a start may go to get clear: `escape_distance` and `escape_depth`.
#[derive(Clone, Copy, Debug)]
pub(in crate::planning) struct Leeway {
    pub(in crate::planning) distance: f64,
    pub(in crate::planning) depth: f64,
}

impl Leeway {
    pub(in crate::planning) fn of(query: &Query) -> Self {
        Self {
            distance: query.escape_distance,
            depth: query.escape_depth,
        }
    }
}

/// How far a start that is `clearance` from the nearest obstacle may travel to get to `wanted`.
pub(in crate::planning) fn allowance(clearance: f64, wanted: f64, escape_distance: f64) -> f64 {
    if wanted - clearance <= START_SHORTFALL {
        escape_distance.max(SHORTFALL_TRAVEL)
    } else {
        escape_distance
    }
}

/// Up to `most` ways out from a start that is `clearance` from an obstacle, the nearest first.
pub(in crate::planning) fn escapes(
    router: &mut Router,
    free_points: &mut FreePoints,
    (start, clearance): (MeshPoint, f64),
    escape_distance: f64,
    most: usize,
) -> Result<Vec<Departure>, PlanError> {
    let longest = allowance(clearance, router.space.clearance(), escape_distance);
    let mut found = Vec::new();
    if clearance < ON_OUTLINE || clearance + longest < router.space.radius {
        return Ok(found);
    }
    free_points.begin(&router.space, start.point, longest, start.triangle);
    while found.len() < most
        && let Some(place) = free_points.next(router)?
    {
        let mut tight = router.with_clearance(clearance);
        // Nearer than any disc comes, as a point of a path at clearance 0 may be: step aside.
        let escape = if clearance < tight.space.safe_distance() {
            let is_seen =
                Channel::new(start.point, start.triangle).extend(tight.space.mesh, place.point);
            let step = Segment::line(start.point, place.point);
            step.filter(|step| is_seen && step.length() < TOUCHING)
                .map(|step| vec![step])
        } else {
            tight.route_nearby(start, place, longest)?
        };
        // An escape ends where the disc first fits: it must not go on to squeeze through a gap.
        if let Some(escape) = escape
            && first_room(router, &escape)?.is_none()
        {
            found.push(Departure { place, escape });
        }
    }
    Ok(found)
}
