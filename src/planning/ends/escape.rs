//! Leading a start that is too near an obstacle out to where the disc fits.

use std::f64::consts::PI;

use super::bypass::shortest_way;
use super::floors::Floors;
use super::free_points::FreePoints;
use super::lead::nearest_on_mesh;
use super::regain::first_room;
use crate::error::PlanError;
use crate::geometry::distance;
use crate::path::cut::split;
use crate::path::{Segment, length_of};
use crate::planning::query::Query;
use crate::planning::way::Departure;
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

/// Up to `most` ways out of at most `longest` metres, the nearest first.
pub(super) fn escapes(
    router: &mut Router,
    free_points: &mut FreePoints,
    floors: &Floors,
    longest: f64,
    most: usize,
) -> Result<Vec<Departure>, PlanError> {
    let (space, mut found) = (router.space, Vec::new());
    let Some(hint) = space.mesh.triangles().next() else {
        return Ok(found);
    };
    let on_mesh = nearest_on_mesh(floors.roadmap, router, free_points, floors.outside, longest)?;
    free_points.begin(&space, floors.outside, longest, hint);
    while found.len() < most
        && let Some(place) = free_points.next(router)?
    {
        let Some(escape) = way_out(router, floors, on_mesh, place, longest)? else {
            continue;
        };
        // An escape ends where the disc first fits: it must not go on to squeeze through a gap.
        let Some(length) = first_room(router, &escape)? else {
            found.push(Departure { place, escape });
            continue;
        };
        let [escape, _] = split(&escape, length);
        let end = escape
            .last()
            .and_then(|last| space.place(last.point_at(1.0)));
        found.extend(end.map(|place| Departure { place, escape }));
    }
    Ok(found)
}

/// `from` is the point of the mesh that is nearest to where the escape begins.
fn way_out(
    router: &mut Router,
    floors: &Floors,
    from: Option<MeshPoint>,
    exit: MeshPoint,
    longest: f64,
) -> Result<Option<Vec<Segment>>, PlanError> {
    let straight = Vec::from_iter(Segment::line(floors.outside, exit.point));
    if floors.are_kept_by(&straight) {
        return Ok(Some(straight));
    }
    // Most other exits are behind a wall, which the mesh tells far sooner than a bypass does.
    let Some(from) = from else {
        return Ok(None);
    };
    let offset = distance(floors.outside, from.point);
    let mut point_robot = router.with_clearance(0.0);
    let Some(route) = point_robot.route_nearby(from, exit, longest + offset)? else {
        return Ok(None);
    };
    let longest = longest.min(offset + length_of(&route) + PI * floors.clearance);
    shortest_way(floors, exit.point, longest, router.deadline)
}
