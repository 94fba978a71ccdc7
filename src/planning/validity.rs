//! Whether a polyline still keeps a clearance.

use super::ends::escape::{Leeway, START_SHORTFALL, allowance};
use super::ends::free_points::FreePoints;
use super::ends::surface::Lead;
use crate::geometry::{Point, TOUCHING, distance, side_distance_squared};
use crate::path::Segment;
use crate::roadmap::Roadmap;
use crate::search::probe::Probe;
use crate::search::router::Router;
use crate::search::space::ConfigSpace;

/// A sampled path may be this much nearer to an obstacle than the exact one.
const SAMPLING_SLACK: f64 = START_SHORTFALL;

/// As [`invalid_points`], but the polyline may begin in an obstacle if it leaves as a path would.
pub(super) fn invalid_after_lead(
    roadmap: &Roadmap,
    router: &mut Router,
    free_points: &mut FreePoints,
    points: &[Point],
    leeway: Leeway,
) -> Vec<usize> {
    let space = router.space;
    let is_buried = |point: &&Point| {
        let place = space.place(**point);
        place.is_none_or(|place| {
            (router.scratch.probe)
                .nearest(space.mesh, place, TOUCHING)
                .is_some()
        })
    };
    let lead = (points.first().filter(is_buried))
        .filter(|_| leeway.distance > 0.0 || leeway.depth > 0.0)
        .and_then(|&first| Lead::find(roadmap, router, free_points, first, leeway).ok()?);
    let probe = &mut router.scratch.probe;
    let Some(lead) = lead else {
        return invalid_points(&space, probe, points, leeway.distance);
    };
    let is_on_lead = |point: &&Point| {
        let mut ends = (lead.segments.iter()).map(|line| (line.point_at(0.0), line.point_at(1.0)));
        ends.any(|(a, b)| side_distance_squared(**point, a, b) <= SAMPLING_SLACK.powi(2))
    };
    // The lead's end stands for all the points on it.
    let last = points.iter().take_while(is_on_lead).count().max(1) - 1;
    let rest = [&[lead.to.point], &points[last + 1..]].concat();
    let invalid = invalid_points(&space, probe, &rest, leeway.distance - lead.beyond_edge);
    invalid.into_iter().map(|index| index + last).collect()
}

/// The points that are too near an obstacle, and the ends of steps that are so only in between.
pub(super) fn invalid_points(
    space: &ConfigSpace,
    probe: &mut Probe,
    points: &[Point],
    escape_distance: f64,
) -> Vec<usize> {
    let wanted = space.clearance();
    // `None` in an obstacle. Nothing need be measured beyond the clearance.
    let clearances: Vec<Option<f64>> = (points.iter())
        .map(|&point| {
            space
                .place(point)
                .map(|place| probe.point_clearance(space.mesh, place, wanted))
        })
        .collect();
    let first = clearances.first().copied().flatten().unwrap_or(wanted);

    // An escape is over at the first point that has the clearance, if that comes soon enough.
    // Sampling may have left only one that nearly has it.
    let mut travel = allowance(first, wanted, escape_distance) + SAMPLING_SLACK;
    let mut escape_steps = 0;
    for (index, clearance) in clearances.iter().map_while(|at| *at).enumerate() {
        if clearance >= wanted - SAMPLING_SLACK {
            escape_steps = index;
        }
        travel -= (points.get(index + 1)).map_or(0.0, |&next| distance(points[index], next));
        if clearance >= space.safe_distance() || travel < 0.0 {
            break;
        }
    }

    let floor = |step: usize| {
        let kept = if step < escape_steps { first } else { wanted };
        (kept - SAMPLING_SLACK).max(f64::MIN_POSITIVE.sqrt())
    };
    let mut invalid: Vec<bool> = (clearances.iter().enumerate())
        .map(|(index, at)| at.is_none_or(|at| at < floor(index)))
        .collect();
    let mut crossing = Vec::new();
    for (step, pair) in points.windows(2).enumerate() {
        let line = [Segment::Line {
            from: pair[0],
            to: pair[1],
        }];
        if !invalid[step]
            && !invalid[step + 1]
            && probe.path_clearance(space, &line, floor(step)) < floor(step)
        {
            crossing.extend([step, step + 1]);
        }
    }
    for index in crossing {
        invalid[index] = true;
    }
    (0..points.len()).filter(|&index| invalid[index]).collect()
}
