//! The commonest query, without the steps that the others need: one leg, not shaped and not kept,
//! between two places at which the disc fits.

use super::query::Query;
use crate::error::PlanError;
use crate::geometry::{Point, distance};
use crate::path::{Leg, Path, Segment, length_of};
use crate::roadmap::Roadmap;
use crate::search::Search;
use crate::search::router::Router;

/// `None` if it takes more, or if there is no way: a [`Trip`](super::trip::Trip) then has to answer.
pub(super) fn plan(
    roadmap: &Roadmap,
    router: &mut Router,
    query: &Query,
) -> Result<Option<Path>, PlanError> {
    if !query.via.is_empty()
        || query.preferred_clearance > query.clearance
        || roadmap.regions().is_some()
    {
        return Ok(None);
    }
    let frame = roadmap.frame();
    let ends = [query.start, query.goal].map(|end| frame.inverse_transform_point(&end));
    Ok(way(router, ends, query.search)?.map(|(route, closest)| {
        let mut segments = Vec::new();
        Segment::extend_transformed(&mut segments, &route, frame);
        Path {
            end: query.goal,
            min_clearance: closest.max(query.clearance),
            cost: roadmap.has_costs().then(|| length_of(&segments)),
            legs: vec![Leg {
                target: query.goal,
                end: query.goal,
                segments: 0..segments.len(),
                route,
            }],
            segments,
            ..Path::standing_at(query.start)
        }
    }))
}

/// With its closest approach to an obstacle.
fn way(
    router: &mut Router,
    [start, goal]: [Point; 2],
    search: Search,
) -> Result<Option<(Vec<Segment>, f64)>, PlanError> {
    let space = router.space;
    // The line to a goal beyond all measure would overflow.
    if router.deadline.check().is_err()
        || !(0.0..=router.context.extent).contains(&distance(start, goal))
    {
        return Ok(None);
    }
    if search == Search::Shortest
        && let Some(rest) = router.rest_of_way(start, goal)
    {
        return Ok(Some((rest, space.radius)));
    }
    let probe = &mut router.scratch.probe;
    let Some(start) = space.place(start) else {
        return Ok(None);
    };
    if let Some(closest) = probe.straight_clearance(&space, start, goal) {
        return Ok(Some((
            Vec::from_iter(Segment::line(start.point, goal)),
            closest,
        )));
    }
    let goal = probe.room_at(&space, goal);
    let Some(goal) = goal.filter(|_| probe.fits(&space, start)) else {
        return Ok(None);
    };
    let route = router.route_round(start, goal, search)?;
    Ok(route.map(|route| (route, space.radius)))
}
