//! The lead: the straight line from a start in an obstacle to that obstacle's edge.

use super::floors::Floors;
use super::free_points::FreePoints;
use crate::error::PlanError;
use crate::geometry::{
    Point, TOUCHING, advance, between, distance, dot, left_of, nearest_on_segment,
};
use crate::roadmap::{Blocker, Roadmap};
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// A lead ends this many metres outside the edge, so that the escape is on one side of it.
pub(super) const STAND_OFF: f64 = 1e-4;
/// Points of the outlines that are tried, nearest first.
const CANDIDATES: usize = 16;
/// Ends of leads that are kept on the nearest side, and on the opposite one.
const ENDS_OF_A_SIDE: usize = 8;

/// Whether the point is in an obstacle or on its edge. Cells count, not their simplified outline.
pub(in crate::planning) fn is_buried(roadmap: &Roadmap, point: Point) -> bool {
    roadmap.raw_blocker(point).is_some() || !roadmap.obstacles_near(point, TOUCHING).is_empty()
}

/// Where a lead from a buried start may end, nearest first. It enters no other obstacle, and comes
/// no nearer to one than it began.
pub(in crate::planning) fn lead_ends(
    roadmap: &Roadmap,
    router: &mut Router,
    free_points: &mut FreePoints,
    start: Point,
    depth: f64,
) -> Result<Vec<Point>, PlanError> {
    let blocker = roadmap.raw_blocker(start);
    // A start in a free cell needs no depth, even on that cell's edge.
    if depth == 0.0 && (blocker.is_some() || roadmap.simplify_cost() == 0.0) {
        return Ok(Vec::new());
    }
    let mut candidates = beyond_edges(roadmap, start, depth + TOUCHING);
    let reach = depth + 2.0 * STAND_OFF;
    // Where the edges of two sources cross, only the mesh has the corner.
    let corner = nearest_on_mesh(roadmap, router, free_points, start, reach)?;
    candidates.extend(corner.map(|place| place.point));
    candidates.sort_by(|a, b| distance(start, *a).total_cmp(&distance(start, *b)));

    // The robot came in by the nearest edge, even if something else stands there now.
    let (mut came_in, mut ends, mut counts) = (None, Vec::new(), [0; 2]);
    for outside in candidates {
        router.deadline.check()?;
        let outwards = between(start, outside);
        let is_opposite = |side| dot(side, outwards) < 0.0;
        let is_far = (ends.first()).is_some_and(|&first| is_opposite(between(start, first)));
        let count = &mut counts[usize::from(is_far)];
        if came_in.is_some_and(is_opposite) || *count == ENDS_OF_A_SIDE {
            continue;
        }
        let floors = Floors {
            roadmap,
            start,
            outside,
            clearance: router.space.clearance(),
        };
        match roadmap.raw_blocker(outside) {
            None if enters_obstacle(roadmap, start, outside) => {}
            None if floors.allow_lead() => {
                ends.push(outside);
                *count += 1;
            }
            other if ends.is_empty() && other != blocker && blocker != Some(Blocker::Keepout) => {
                came_in.get_or_insert(outwards);
            }
            _ => {}
        }
    }
    Ok(ends)
}

/// Whether a straight step enters an obstacle that it does not begin in.
pub(in crate::planning) fn enters_obstacle(roadmap: &Roadmap, from: Point, to: Point) -> bool {
    let frame = roadmap.frame();
    roadmap.terrain().is_entered(frame * from, frame * to)
}

/// A point just beyond each edge within `depth`, or on both sides of an edge that the start is on.
fn beyond_edges(roadmap: &Roadmap, start: Point, depth: f64) -> Vec<Point> {
    let mut points = Vec::new();
    for obstacle in roadmap.obstacles_near(start, depth) {
        for [a, b] in obstacle.edges {
            let foot = nearest_on_segment(start, a, b);
            let normal = left_of(between(a, b)).try_normalize(0.0);
            let directions = match between(start, foot).try_normalize(TOUCHING) {
                Some(outwards) => [Some(outwards), None],
                None => [normal, normal.map(|normal| -normal)],
            };
            let beyond = |direction| advance(foot, direction, STAND_OFF);
            points.extend(directions.into_iter().flatten().map(beyond));
        }
    }
    points
}

/// The nearest free point of the mesh that lies behind no other obstacle.
pub(super) fn nearest_on_mesh(
    roadmap: &Roadmap,
    router: &mut Router,
    free_points: &mut FreePoints,
    start: Point,
    reach: f64,
) -> Result<Option<MeshPoint>, PlanError> {
    if let Some(place) = router
        .space
        .place(start)
        .filter(|_| !is_buried(roadmap, start))
    {
        return Ok(Some(place));
    }
    let mut router = router.with_clearance(STAND_OFF);
    let Some(hint) = router.space.mesh.triangles().next() else {
        return Ok(None);
    };
    free_points.begin(&router.space, start, reach, hint);
    for _ in 0..CANDIDATES {
        match free_points.next(&mut router)? {
            Some(place) if enters_obstacle(roadmap, start, place.point) => {}
            found => return Ok(found),
        }
    }
    Ok(None)
}
