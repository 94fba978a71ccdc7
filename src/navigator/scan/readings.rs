//! What each ray says, by the conventions of REP 117, and which hits are news.

use nalgebra::Point3;

use super::sweep::Sweep;
use crate::roadmap::Roadmap;

/// The error in the robot's heading that is put up with, in radians.
const HEADING_ERROR: f64 = 0.005;
/// Hits this many standard deviations of noise from a wall may still be that wall.
const DEVIATIONS: f64 = 5.0;
/// A ray that has sunk below the first height has met the floor, and one that has risen above the
/// second has met what the robot passes under.
const HEIGHTS: [f64; 2] = [0.05, 2.0];
/// A level laser's rays rise or sink by less than this, at whatever height it is.
const LEVEL: f64 = 0.02;
/// No laser sees further, whatever its message says.
const FARTHEST: f32 = 10_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reading {
    /// The measurement failed.
    Unknown,
    /// Nothing new is nearer than this: the ray met the map or the floor there, or nothing at all.
    Clear(f64),
    /// Something else stopped the ray there.
    Stopped(f64),
}

pub(super) struct Readings {
    pub(super) rays: Vec<Reading>,
    /// The hits that the map does not explain.
    pub(super) news: Vec<Point3<f64>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Hit {
    Explained,
    /// So near a wall that one ray alone may be noise.
    Doubtful,
    Certain,
}

/// Hits within `tolerance` of the map's obstacles are taken for those.
pub(super) fn interpret(sweep: &Sweep, roadmap: &Roadmap, tolerance: f64) -> Readings {
    let noisy = (DEVIATIONS * noise(sweep)).clamp(tolerance, 2.0 * tolerance);
    let is_map_within =
        |point: &Point3<f64>, reach| roadmap.terrain().is_map_within(point.xy(), reach);
    let read = |(ray, &range): (usize, &f32)| {
        if range == f32::NEG_INFINITY {
            return (Reading::Stopped(0.0), None);
        } else if range == f32::INFINITY || range == sweep.range_max {
            return (Reading::Clear(sweep.range_max.into()), None);
        } else if !is_measured(sweep, range) {
            return (Reading::Unknown, None);
        }
        let range = f64::from(range);
        let point = sweep.point_at(ray, range);
        let rise = point.z - sweep.pose_at(ray as f64).translation.z;
        let is_passable =
            (point.z < HEIGHTS[0] && rise < -LEVEL) || (point.z > HEIGHTS[1] && rise > LEVEL);
        if is_passable || is_map_within(&point, tolerance) {
            return (Reading::Clear(range), None);
        }
        let reach = noisy + HEADING_ERROR * range;
        let hit = if !is_map_within(&point, 2.0 * reach) {
            Hit::Certain
        } else if is_map_within(&point, reach) {
            Hit::Explained
        } else {
            Hit::Doubtful
        };
        (
            Reading::Stopped(range),
            (hit != Hit::Explained).then_some((point, hit)),
        )
    };
    let (rays, hits): (Vec<_>, Vec<_>) = sweep.ranges.iter().enumerate().map(read).unzip();
    let has_company = |ray: usize| {
        let is_hit = |other: usize| hits.get(other).is_some_and(Option::is_some);
        is_hit(ray.wrapping_sub(1)) || is_hit(ray + 1)
    };
    let news = hits.iter().enumerate().filter_map(|(ray, &hit)| {
        let (point, hit) = hit?;
        (hit == Hit::Certain || has_company(ray)).then_some(point)
    });
    Readings {
        news: news.collect(),
        rays,
    }
}

fn is_measured(sweep: &Sweep, range: f32) -> bool {
    range > 0.0 && range >= sweep.range_min && range < sweep.range_max.min(FARTHEST)
}

/// The standard deviation of the ranges, from how far each lies off the mean of its neighbours.
fn noise(sweep: &Sweep) -> f64 {
    /// The median of that, as second differences, for noise of deviation 1.
    const MEDIAN: f64 = 1.652;
    const FEWEST: usize = 30;
    let measured = (sweep.ranges.windows(3))
        .filter(|three| three.iter().all(|&range| is_measured(sweep, range)));
    let mut bends: Vec<f32> = measured
        .map(|three| (three[0] - 2.0 * three[1] + three[2]).abs())
        .collect();
    if bends.len() < FEWEST {
        return 0.0;
    }
    let middle = bends.len() / 2;
    f64::from(*bends.select_nth_unstable_by(middle, f32::total_cmp).1) / MEDIAN
}
