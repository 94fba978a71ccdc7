//! Pulling a string taut between circles of different sizes.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::sites::{ROUND, Site};
use crate::error::PlanError;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, Vector, angle_of, cross, distance, dot};
use crate::path::Segment;
use crate::search::deadline::Deadline;

/// An overlap of two circles, in metres, that is only rounding.
const ROUNDING: f64 = 1e-11;

/// How far the string may cut a circle.
pub(super) fn graze(preferred: f64) -> f64 {
    1e-4 * preferred.min(1.0)
}

/// A circle that the string rests on, or one of its ends.
#[derive(Clone, Copy)]
struct Rest {
    site: Option<usize>,
    pivot: Pivot,
    station: f64,
    /// The direction in which the string arrives, once it is laid up to here.
    arrival: Vector,
}

/// Starts from the route's own corners. Going along, it adds the circle that a tangent cuts
/// deepest, and drops any round which the string turns the wrong way. `None` if that does not settle.
pub(super) fn pull_taut(
    sites: &mut [Site],
    [start, goal]: [Point; 2],
    length: f64,
    preferred: f64,
    deadline: Deadline,
) -> Result<Option<Vec<Segment>>, PlanError> {
    let end = |point, station| Rest {
        site: None,
        pivot: Pivot::point(point),
        station,
        arrival: Vector::zeros(),
    };
    let rest = |sites: &[Site], index: usize| Rest {
        site: Some(index),
        pivot: sites[index].pivot(),
        ..end(start, sites[index].station)
    };
    let mut laid = vec![end(start, 0.0)];
    let mut ahead = vec![end(goal, length)];
    ahead.extend(
        (0..sites.len())
            .rev()
            .filter(|&index| sites[index].sweep > 0.0)
            .map(|index| rest(sites, index)),
    );

    for step in 0..64 + 16 * sites.len() {
        if step % ROUND == ROUND - 1 {
            deadline.check()?;
        }
        let Some(to) = ahead.pop() else {
            return Ok(Some(segments_of(sites, &laid)));
        };
        let Some(&from) = laid.last() else {
            break;
        };
        let overlap = (to.pivot.offset - from.pivot.offset).abs()
            - distance(from.pivot.centre, to.pivot.centre);
        let is_same_side = from.pivot.offset * to.pivot.offset > 0.0;
        if is_same_side && overlap > -ROUNDING {
            // One circle holds the other, which is of no more use.
            let keeps_first = from.pivot.offset.abs() >= to.pivot.offset.abs();
            let Some((first, second)) = from.site.zip(to.site) else {
                break;
            };
            let (kept, dropped) = if keeps_first {
                (first, second)
            } else {
                (second, first)
            };
            sites[kept].sweep = sites[kept].sweep.max(sites[dropped].sweep);
            sites[dropped].radius = 0.0;
            if !keeps_first {
                laid.pop();
                ahead.push(to);
            }
            continue;
        }
        if overlap > ROUNDING {
            // Circles that were sized on different stretches of a winding route: shrink both.
            let factor = 1.0 - overlap / (to.pivot.offset - from.pivot.offset).abs();
            for mut shrunk in [to]
                .into_iter()
                .chain(laid.pop_if(|last| last.site.is_some()))
            {
                shrunk.pivot.offset *= factor;
                if let Some(index) = shrunk.site {
                    sites[index].radius = shrunk.pivot.offset.abs();
                }
                ahead.push(shrunk);
            }
            continue;
        }

        let tangent = Tangent::between(from.pivot, to.pivot);
        if from.site.is_some() && sweep(sites, &from, tangent.heading) < 0.0 {
            laid.pop();
            ahead.push(to);
        } else if let Some(index) =
            deepest_cut(sites, &tangent, [from.station, to.station], preferred)
        {
            ahead.extend([to, rest(sites, index)]);
        } else {
            laid.push(Rest {
                arrival: tangent.heading,
                ..to
            });
        }
    }
    Ok(None)
}

/// The angle turned round a circle; negative if the string turns away from it.
fn sweep(sites: &[Site], rest: &Rest, departure: Vector) -> f64 {
    let Some(site) = rest.site.map(|index| &sites[index]) else {
        return 0.0;
    };
    let turn = (site.side * cross(rest.arrival, departure)).atan2(dot(rest.arrival, departure));
    // Round the end of a wall the string may turn by more than half a turn.
    if turn < -FRAC_PI_2 && site.sweep > FRAC_PI_2 {
        turn + TAU
    } else {
        turn
    }
}

fn deepest_cut(
    sites: &[Site],
    tangent: &Tangent,
    stations: [f64; 2],
    preferred: f64,
) -> Option<usize> {
    let (low, high) = (stations[0].min(stations[1]), stations[0].max(stations[1]));
    let first = sites.partition_point(|site| site.station < low - preferred);
    let (mut deepest, mut depth) = (None, graze(preferred));
    for (index, site) in sites.iter().enumerate().skip(first) {
        if site.station > high + preferred {
            break;
        }
        let at = tangent.coordinates(site.point);
        let aside = site.side * at.y;
        // A site on the wrong side counts only if it belongs to this stretch of the route.
        let belongs = || {
            aside > 0.0
                || (dot(site.heading, tangent.heading) > 0.0
                    && (aside > -site.radius || (low..=high).contains(&site.station)))
        };
        if site.radius - aside > depth
            && site.radius > 0.0
            && at.x > 0.0
            && at.x < tangent.length
            && belongs()
        {
            (deepest, depth) = (Some(index), site.radius - aside);
        }
    }
    deepest
}

fn segments_of(sites: &[Site], laid: &[Rest]) -> Vec<Segment> {
    let mut segments = Vec::with_capacity(2 * laid.len());
    for pair in laid.windows(2) {
        let (from, heading) = (&pair[0], pair[1].arrival);
        segments.extend(Segment::turn(
            from.pivot,
            angle_of(from.arrival),
            sweep(sites, from, heading),
        ));
        segments.extend(Segment::line(
            from.pivot.touched_at(heading),
            pair[1].pivot.touched_at(heading),
        ));
    }
    segments
}
