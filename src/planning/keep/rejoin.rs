//! The sides that a robot crosses if it goes back to its previous path and follows that.

use crate::error::PlanError;
use crate::geometry::{Point, advance, between, distance, distance_squared};
use crate::mesh::EdgeId;
use crate::path::{Segment, polyline_of};
use crate::search::channel::Channel;
use crate::search::router::Router;
use crate::search::space::{ConfigSpace, MeshPoint};

/// The previous path is followed in steps of at most this many metres, or in this many steps.
const STEP: f64 = 0.5;
const MOST_STEPS: f64 = 10_000.0;
/// How many of its points, nearest first, are tried for a view from the robot.
const JOIN_ATTEMPTS: usize = 32;
/// A way round something new counts as the same way up to this many times the part that it replaces,
/// with the disc's width added to that.
const LONGEST_BYPASS: f64 = 2.5;

/// `None` if the previous way is shut. Something that has come into it is passed, if there is room
/// beside it.
pub(super) fn rejoin(
    router: &mut Router,
    [start, goal]: [MeshPoint; 2],
    previous: &[Segment],
) -> Result<Option<Vec<EdgeId>>, PlanError> {
    let space = router.space;
    let mut points = steps_along(previous);
    points.push(goal.point);
    let join = join(&space, start, &points);

    let (mut passed, mut at) = (vec![start.point], start);
    let mut ahead = points[join..].iter().copied();
    while let Some(point) = ahead.next() {
        if let Some(place) = step(&space, at, point) {
            passed.push(point);
            at = place;
            continue;
        }
        router.deadline.check()?;
        let mut room_at = |point| router.scratch.probe.room_at(&space, point);
        let from = std::iter::from_fn(|| passed.pop()).find_map(&mut room_at);
        let to = [point].into_iter().chain(&mut ahead).find_map(room_at);
        let (Some(from), Some(to)) = (from, to) else {
            return Ok(None);
        };
        let longest = LONGEST_BYPASS * (distance(from.point, to.point) + space.min_gap);
        let Some(bypass) = router.route_nearby(from, to, longest)? else {
            return Ok(None);
        };
        passed.push(from.point);
        passed.extend(polyline_of(&bypass).into_iter().skip(1));
        at = to;
    }

    let mut channel = Channel::new(start.point, start.triangle);
    let is_whole = (passed.into_iter().skip(1)).all(|point| channel.extend(space.mesh, point));
    Ok(is_whole.then_some(channel.crossed))
}

fn steps_along(segments: &[Segment]) -> Vec<Point> {
    let corners = polyline_of(segments);
    let length: f64 = segments.iter().map(Segment::length).sum();
    let step = STEP.max(length / MOST_STEPS);
    let mut points = Vec::new();
    for pair in corners.windows(2) {
        let count = (distance(pair[0], pair[1]) / step).ceil().max(1.0);
        let share = |index| index as f64 / count;
        let at = |index| advance(pair[0], between(pair[0], pair[1]), share(index));
        points.extend((0..count as usize).map(at));
    }
    points.extend(corners.last());
    points
}

/// The index of the nearest point that the robot can step to, or else of the nearest.
fn join(space: &ConfigSpace, start: MeshPoint, points: &[Point]) -> usize {
    let mut order: Vec<usize> = (0..points.len()).collect();
    let apart = |index: usize| distance_squared(start.point, points[index]);
    order.sort_unstable_by(|&a, &b| apart(a).total_cmp(&apart(b)));
    let mut nearest = order.iter().copied().take(JOIN_ATTEMPTS);
    let seen = nearest.find(|&index| step(space, start, points[index]).is_some());
    seen.unwrap_or(order[0])
}

/// Where a straight step ends, unless it meets a wall or a gap that is too narrow.
fn step(space: &ConfigSpace, from: MeshPoint, to: Point) -> Option<MeshPoint> {
    let mut channel = Channel::new(from.point, from.triangle);
    let is_open =
        channel.extend(space.mesh, to) && channel.crossed.iter().all(|&side| space.is_open(side));
    is_open.then(|| MeshPoint {
        point: to,
        triangle: channel.last_triangle(),
    })
}
