//! What each ray says, by the conventions of REP 117, and which hits are news.

use std::cell::OnceCell;

use nalgebra::Point3;

use super::sweep::Sweep;
use crate::geometry::{Point, distance};
use crate::roadmap::Roadmap;

/// The error in the robot's heading that is put up with, in radians.
const HEADING_ERROR: f64 = 0.005;
/// Hits this many standard deviations of noise from a wall may still be that wall.
const DEVIATIONS: f64 = 5.0;
/// Near the robot, only this share of `scan_tolerance` holds: 4 cm of the default.
const NEAR_SHARE: f64 = 0.4;
/// The tolerance grows from that share to the whole between these ranges.
const NEAR_AND_FAR: [f64; 2] = [2.0, 5.0];
/// Above the robot's base, a ray that has sunk below the first height has met the floor, and one
/// that has risen above the second has met what the robot passes under.
const HEIGHTS: [f64; 2] = [0.05, 2.0];
/// A level laser's rays rise or sink by less than this, at whatever height it is.
const LEVEL: f64 = 0.02;
/// No laser sees further, whatever its message says.
const FARTHEST: f32 = 10_000.0;
/// A ray that passes this near to an obstacle of the map may have met it.
const GRAZING: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reading {
    /// The measurement failed.
    Unknown,
    /// Nothing new is nearer than this: the ray met the map or the floor there, or nothing at all.
    Clear(f64),
    /// Something else stopped the ray there.
    Stopped(f64),
}

pub(super) struct Readings<'a> {
    sweep: &'a Sweep,
    roadmap: &'a Roadmap,
    /// A ray with no return is judged only when a mark lies in its way.
    rays: Vec<OnceCell<Reading>>,
    /// The hits that the map does not explain.
    pub(super) news: Vec<Point3<f64>>,
}

/// A hit off the map's obstacles. The nearer it is to one, the more rays must agree.
#[derive(Clone, Copy)]
struct Hit {
    point: Point3<f64>,
    /// The length of the run of neighbouring hits that rules out noise.
    run: usize,
}

impl<'a> Readings<'a> {
    /// `tolerance` is `scan_tolerance`.
    pub(super) fn of(sweep: &'a Sweep, roadmap: &'a Roadmap, tolerance: f64) -> Self {
        let noise = noise(sweep);
        let read = |(ray, &range): (usize, &f32)| {
            if range == f32::INFINITY || range == sweep.range_max {
                return (OnceCell::new(), None);
            }
            let (reading, hit) = match range {
                f32::NEG_INFINITY => (Reading::Stopped(0.0), None),
                _ if !is_measured(sweep, range) => (Reading::Unknown, None),
                _ if is_floor_or_ceiling(sweep, ray) => (Reading::Clear(range.into()), None),
                _ => judge(
                    sweep.point_at(ray, range.into()),
                    range.into(),
                    roadmap,
                    tolerance,
                    noise,
                ),
            };
            (OnceCell::from(reading), hit)
        };
        let (rays, hits): (Vec<_>, Vec<_>) = sweep.ranges.iter().enumerate().map(read).unzip();
        let runs = hits.split(Option::is_none);
        let news = runs.flat_map(|run| run.iter().flatten().filter(|hit| hit.run <= run.len()));
        let news = news.map(|hit| hit.point).collect();
        Self {
            sweep,
            roadmap,
            rays,
            news,
        }
    }

    /// `None` past the last ray.
    pub(super) fn ray(&self, index: usize) -> Option<Reading> {
        Some(
            *self
                .rays
                .get(index)?
                .get_or_init(|| self.without_return(index)),
        )
    }

    /// Some drivers report every failed reading as no return. If the ray should have met the map,
    /// something dark or very near may have swallowed it.
    fn without_return(&self, ray: usize) -> Reading {
        let reach = f64::from(self.sweep.range_max.min(FARTHEST));
        let at = |range: f64| self.sweep.point_at(ray, range.min(reach)).xy();
        let mut metres = (0..reach.ceil() as u32).map(f64::from);
        match metres.any(|from| meets_map(self.roadmap, at(from), at(from + 1.0))) {
            true => Reading::Stopped(0.0),
            false => Reading::Clear(reach),
        }
    }
}

/// Halves the segment for as long as the disc round it holds an obstacle.
fn meets_map(roadmap: &Roadmap, from: Point, to: Point) -> bool {
    let (middle, radius) = (nalgebra::center(&from, &to), distance(from, to) / 2.0);
    roadmap.terrain().is_map_within(middle, radius)
        && (radius <= GRAZING || meets_map(roadmap, from, middle) || meets_map(roadmap, middle, to))
}

fn is_floor_or_ceiling(sweep: &Sweep, ray: usize) -> bool {
    let start = sweep.mount.translation.z;
    let end = (sweep.mount * sweep.local_point(ray, sweep.ranges[ray].into())).z;
    // A laser as low as the base shows that the base is not on the floor.
    let is_floor = start > HEIGHTS[0] && end < HEIGHTS[0] && end < start - LEVEL;
    is_floor || (end > HEIGHTS[1] && end > start + LEVEL)
}

/// Compares a hit with the map. `noise` is the standard deviation of the scan's ranges.
fn judge(
    point: Point3<f64>,
    range: f64,
    roadmap: &Roadmap,
    tolerance: f64,
    noise: f64,
) -> (Reading, Option<Hit>) {
    let is_map_within = |reach| roadmap.terrain().is_map_within(point.xy(), reach);
    if is_map_within(NEAR_SHARE * tolerance) {
        return (Reading::Clear(range), None);
    }
    let noisy = (DEVIATIONS * noise).clamp(tolerance, 2.0 * tolerance) + HEADING_ERROR * range;
    let [near, far] = NEAR_AND_FAR;
    let farness = ((range - near) / (far - near)).clamp(0.0, 1.0);
    let strict = (NEAR_SHARE * tolerance + noise).min(noisy);
    let run = if is_map_within(strict + (noisy - strict) * farness) {
        None
    } else if is_map_within(noisy) {
        // One more ray for each centimetre of noise keeps false runs to about one in 1e8.
        Some((1.5 + noise / 0.01).ceil() as usize)
    } else if is_map_within(2.0 * noisy) {
        Some(2)
    } else {
        Some(1)
    };
    (Reading::Stopped(range), run.map(|run| Hit { point, run }))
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
