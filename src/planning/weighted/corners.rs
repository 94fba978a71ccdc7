//! A weighted way has corners on borders. Shaping leaves those fixed, so they are moved off the
//! walls first.

use smallvec::SmallVec;

use crate::error::PlanError;
use crate::geometry::{
    Point, Vector, advance, between, direction_at, distance, dot, scaled, side_distance_squared,
};
use crate::path::{Segment, length_of, polyline_of};
use crate::search::router::Router;
use crate::search::space::MeshPoint;
use crate::search::weighted::Regions;

/// A joint that turns by more than this angle is a corner.
const SMOOTH: f64 = 1e-5;
/// Places that are tried in each direction.
const STEPS: usize = 8;
/// A direction that leads away from the wall more slowly than this is not tried.
const LEAST_SLOPE: f64 = 0.25;
/// The share of its cost that a stretch may gain by slanting across a dear region.
const SLANT: f64 = 0.01;
/// How many times its mean weight a way may pay for a metre that shaping adds.
const PREMIUM: f64 = 3.0;
/// How many times its distance from a way a robot must be from a corner, to steer for it.
const NEAR_DRIFTS: f64 = 4.0;

/// The way's parts between its corners.
pub(super) fn stretches(segments: &[Segment]) -> Vec<Vec<Segment>> {
    let is_smooth = |a: &Segment, b: &Segment| {
        let [before, after] = [a.heading_at(1.0), b.heading_at(0.0)].map(direction_at);
        distance(before.into(), after.into()) <= SMOOTH
    };
    segments.chunk_by(is_smooth).map(<[_]>::to_vec).collect()
}

/// Whether a stretch may take another shape: it must be lawful, enter nothing dearer than it did,
/// and pay only for its added length.
pub(in crate::planning) fn allows(
    regions: &Regions,
    plain: &[Segment],
    shaped: &[Segment],
) -> bool {
    let (Some(before), Some(after)) = (regions.total_cost(plain), regions.total_cost(shaped))
    else {
        return false;
    };
    let (dearest, length) = (regions.dearest(plain), length_of(plain));
    let (price, added) = (
        dearest.min(PREMIUM * before / length),
        length_of(shaped) - length,
    );
    regions.dearest(shaped) <= dearest && after <= (1.0 + SLANT) * before + price * added.max(0.0)
}

/// Moves each corner that is nearer to an obstacle than `preferred`, along its border or straight
/// away from the obstacle, as far as both its stretches allow.
pub(super) fn widen(
    router: &mut Router,
    regions: &Regions,
    stretches: &mut [Vec<Segment>],
    preferred: f64,
) -> Result<(), PlanError> {
    let cost = |segments: &[Segment]| regions.total_cost(segments).unwrap_or(f64::INFINITY);
    let whole = stretches.concat();
    let price = PREMIUM * cost(&whole) / length_of(&whole);
    for index in 1..stretches.len() {
        router.deadline.check()?;
        let [before, after] = [&stretches[index - 1], &stretches[index]];
        let points = [
            before[0].point_at(0.0),
            after[0].point_at(0.0),
            after[after.len() - 1].point_at(1.0),
        ];
        let [Some(from), Some(corner), Some(to)] = points.map(|point| router.space.place(point))
        else {
            continue;
        };
        let old_cost = cost(before) + cost(after);
        for moved in roomier_places(router, regions, corner, preferred) {
            let added = 2.0 * distance(corner.point, moved.point);
            let mut reroute = |from, to, old: &[Segment]| {
                let new = router.route_nearby(from, to, length_of(old) + added)?;
                Ok::<_, PlanError>(new.filter(|new| !new.is_empty() && allows(regions, old, new)))
            };
            if let Some(before) = reroute(from, moved, before)?
                && let Some(after) = reroute(moved, to, after)?
                && cost(&before) + cost(&after) <= old_cost + price * added
            {
                (stretches[index - 1], stretches[index]) = (before, after);
                break;
            }
        }
    }
    Ok(())
}

/// Places near the corner with more room, the roomiest first.
fn roomier_places(
    router: &mut Router,
    regions: &Regions,
    corner: MeshPoint,
    preferred: f64,
) -> Vec<MeshPoint> {
    let (space, probe) = (router.space, &mut router.scratch.probe);
    let Some(obstacle) = probe.nearest(space.mesh, corner, preferred) else {
        return Vec::new();
    };
    let clearance = distance(obstacle, corner.point);
    let away = scaled(between(obstacle, corner.point), 1.0 / clearance);
    let mut directions: SmallVec<[Vector; 6]> = regions.borders_from(corner.point);
    directions.push(away);
    let mut places = Vec::new();
    for direction in directions
        .into_iter()
        .filter(|&d| dot(d, away) > LEAST_SLOPE)
    {
        // No corner moves farther than the map is wide, whatever the preference.
        let wanted = (preferred - clearance).min(router.context.extent) / dot(direction, away);
        let (mut at, mut room) = (corner, clearance);
        for step in 1..=STEPS {
            let left = wanted - distance(corner.point, at.point);
            let length = (left / (STEPS + 1 - step) as f64).min(room.max(0.05));
            let Some(place) = space.place(advance(at.point, direction, length)) else {
                break;
            };
            let more = probe.point_clearance(space.mesh, place, preferred);
            if more <= room {
                break;
            }
            (at, room) = (place, more);
            places.push((room, place));
        }
    }
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    places.into_iter().map(|(_, place)| place).collect()
}

/// The way's corners after its point nearest to the robot, less those so near that steering for
/// them would be a detour.
pub(super) fn ahead_of(robot: Point, way: &[Segment]) -> Vec<Point> {
    let stretches = stretches(way);
    let drift = |stretch: &[Segment]| {
        let points = polyline_of(stretch);
        let sides = points
            .windows(2)
            .map(|ends| side_distance_squared(robot, ends[0], ends[1]));
        sides.fold(f64::INFINITY, f64::min).sqrt()
    };
    let drifts = stretches.iter().map(|stretch| drift(stretch)).enumerate();
    let Some((nearest, drift)) = drifts.min_by(|a, b| a.1.total_cmp(&b.1)) else {
        return Vec::new();
    };
    let corners = stretches[nearest + 1..]
        .iter()
        .map(|stretch| stretch[0].point_at(0.0));
    corners
        .skip_while(|&corner| distance(robot, corner) < NEAR_DRIFTS * drift)
        .collect()
}
