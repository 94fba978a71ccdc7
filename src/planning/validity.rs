//! Whether a polyline still keeps a clearance.

use super::ends::escape::{START_SHORTFALL, allowance};
use crate::geometry::{Point, distance};
use crate::path::Segment;
use crate::search::probe::Probe;
use crate::search::space::Space;

/// A sampled path may be this much nearer to an obstacle than the exact one.
const SAMPLING_SLACK: f64 = START_SHORTFALL;

/// The points that are too near an obstacle, and the ends of steps that are so only in between.
pub(super) fn invalid_points(
    space: &Space,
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
    let mut travel = allowance(first, wanted, escape_distance) + SAMPLING_SLACK;
    let mut escape_steps = 0;
    while clearances
        .get(escape_steps)
        .is_some_and(|at| at.is_some_and(|at| at < space.safe_distance()))
        && escape_steps + 1 < points.len()
        && travel >= 0.0
    {
        travel -= distance(points[escape_steps], points[escape_steps + 1]);
        escape_steps += 1;
    }
    let regained = clearances.get(escape_steps).copied().flatten();
    if travel < 0.0 || regained.is_none_or(|at| at < wanted - SAMPLING_SLACK) {
        escape_steps = 0;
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
