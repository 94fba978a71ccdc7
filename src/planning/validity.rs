//! Whether a polyline still keeps a clearance.

use super::ends::escape::{Leeway, START_SHORTFALL, allowance};
use super::ends::floors::Floors;
use super::ends::free_points::FreePoints;
use super::ends::lead::{enters_obstacle, is_buried, lead_ends};
use crate::geometry::{Point, distance, side_distance_squared};
use crate::path::Segment;
use crate::roadmap::Roadmap;
use crate::search::router::Router;

/// A sampled path may be this much nearer to an obstacle than the exact one.
const SAMPLING_SLACK: f64 = START_SHORTFALL;

/// The points that are too near an obstacle, and the ends of steps that are so only in between.
/// The polyline may begin with an escape, also from inside an obstacle, if it leaves as a path would.
pub(super) fn invalid_points(
    roadmap: &Roadmap,
    router: &mut Router,
    free_points: &mut FreePoints,
    points: &[Point],
    leeway: Leeway,
) -> Vec<usize> {
    let Some(&start) = points.first() else {
        return Vec::new();
    };
    let mut floors = Floors {
        roadmap,
        start,
        outside: start,
        clearance: router.space.clearance(),
    };
    let fits = (router.scratch.probe.room_at(&router.space, start)).is_some();
    if fits || !is_buried(roadmap, start) {
        return invalid_outside(router, Some(floors), points, leeway.distance);
    }
    let ends = lead_ends(roadmap, router, free_points, start, leeway.depth).unwrap_or_default();
    let taken = ends.into_iter().find_map(|end| {
        let is_on_lead =
            |point: &&Point| side_distance_squared(**point, start, end) <= SAMPLING_SLACK.powi(2);
        let count = points.iter().take_while(is_on_lead).count().max(1);
        let is_cut_off = |&next: &Point| enters_obstacle(roadmap, end, next);
        (!points.get(count).is_some_and(is_cut_off)).then_some((end, count - 1))
    });
    let Some((end, last)) = taken else {
        return invalid_outside(router, None, points, 0.0);
    };
    // The lead's end stands for all the points on it.
    floors.outside = end;
    let rest = [&[end], &points[last + 1..]].concat();
    let invalid = invalid_outside(router, Some(floors), &rest, leeway.distance);
    invalid.into_iter().map(|index| index + last).collect()
}

/// Without floors there is no escape.
fn invalid_outside(
    router: &mut Router,
    floors: Option<Floors>,
    points: &[Point],
    escape_distance: f64,
) -> Vec<usize> {
    let (space, probe) = (router.space, &mut router.scratch.probe);
    let wanted = space.clearance();
    let least = (wanted - SAMPLING_SLACK).max(f64::MIN_POSITIVE.sqrt());
    let mut room_at = |&point: &Point| {
        let place = space.place(point);
        place.map_or(0.0, |place| {
            probe.point_clearance(space.mesh, place, wanted)
        })
    };
    let rooms: Vec<f64> = points.iter().map(&mut room_at).collect();

    // An escape is over at the first point that has the clearance, if that comes soon enough.
    // Sampling may have left only one that nearly has it.
    let longest = allowance(rooms[0], wanted, escape_distance) + SAMPLING_SLACK;
    let (mut travel, mut escape_steps, mut escape_length) = (0.0, 0, 0.0);
    for (index, &room) in rooms.iter().enumerate().take_while(|_| floors.is_some()) {
        if room >= least {
            (escape_steps, escape_length) = (index, travel);
        }
        travel += (points.get(index + 1)).map_or(0.0, |&next| distance(points[index], next));
        if room >= space.safe_distance() || travel > longest {
            break;
        }
    }
    let escape = floors.filter(|_| escape_steps > 0);
    let escape = escape.map(|floors| (floors, floors.within(escape_length)));

    // Whether the line from one point to another, which may be the same, is too near.
    let mut is_too_near = |from: usize, to: usize| {
        let line = [Segment::Line {
            from: points[from],
            to: points[to],
        }];
        match escape.as_ref().filter(|_| from < escape_steps) {
            Some((floors, near)) => floors
                .breaches(near, &line, SAMPLING_SLACK)
                .next()
                .is_some(),
            None if from == to => rooms[from] < least,
            None => probe.path_clearance(&space, &line, least) < least,
        }
    };
    let at_points = Vec::from_iter((0..points.len()).map(|index| is_too_near(index, index)));
    let mut invalid = at_points.clone();
    for to in 1..points.len() {
        if !at_points[to - 1] && !at_points[to] && is_too_near(to - 1, to) {
            invalid[to - 1..=to].fill(true);
        }
    }
    (0..points.len()).filter(|&index| invalid[index]).collect()
}
