//! Shaping a detour no further than its budget allows.

use super::detour::Detour;
use crate::error::PlanError;
use crate::planning::shape::Shape;
use crate::planning::way::Way;

/// How near to the largest clearance within the budget the answer comes, in metres.
const PRECISION: f64 = 2e-3;
/// Enough for a preference of a kilometre.
const MOST_HALVINGS: usize = 20;

/// Shapes the ways, which may change once more. They cost no more than the budget, or than the
/// `cheapest` ways do when those are shaped. `is_tight` is the answer of `avoid_gaps`.
pub(in crate::planning) fn fit_shapes(
    detour: &mut Detour,
    ways: &mut Vec<Way>,
    cheapest: &[Way],
    is_tight: bool,
) -> Result<Vec<Shape>, PlanError> {
    let (shapes, cost) = detour.shaped(ways, detour.preferred)?;
    if cost <= detour.budget && !is_tight {
        return Ok(shapes);
    }
    let is_cheapest =
        (ways.iter().zip(cheapest)).all(|(way, other)| way.segments == other.segments);
    let allowed = match is_cheapest || cost <= detour.budget {
        true => cost,
        false => detour.shaped(cheapest, detour.preferred)?.1,
    };
    let allowed = allowed.max(detour.budget);
    let shapes = match cost <= allowed {
        true => shapes,
        false => widest_shapes(detour, ways, allowed)?,
    };

    // The ways were picked by their cost at the hard clearance. Others may be cheaper further out.
    let kept = (shapes.iter().map(|shape| shape.clearance)).fold(f64::INFINITY, f64::min);
    let room = detour.room_at_stops(ways);
    let roomier = match detour.ways_at(ways, room)? {
        None if kept + PRECISION < room => match detour.ways_at(ways, kept + PRECISION)? {
            Some(found) => {
                let search = |clearance| detour.ways_at(ways, clearance);
                Some(largest(kept + PRECISION, room, search)?.unwrap_or(found))
            }
            None => None,
        },
        found => found.filter(|_| kept + PRECISION < room || room == detour.preferred),
    };
    let Some(roomier) = roomier else {
        return Ok(shapes);
    };
    *ways = roomier;
    widest_shapes(detour, ways, allowed)
}

/// The shapes at the largest preference that costs no more than `allowed`.
fn widest_shapes(detour: &mut Detour, ways: &[Way], allowed: f64) -> Result<Vec<Shape>, PlanError> {
    let (least, preferred) = (ways[0].clearance, detour.preferred);
    let mut shapes_at = |preference| {
        let (shapes, cost) = detour.shaped(ways, preference)?;
        Ok((cost <= allowed).then_some(shapes))
    };
    match largest(least, preferred, &mut shapes_at)? {
        Some(shapes) => Ok(shapes),
        None => Ok(detour.shaped(ways, least)?.0),
    }
}

/// What `attempt` gives for the largest value between the two at which it succeeds.
fn largest<T>(
    mut low: f64,
    mut high: f64,
    mut attempt: impl FnMut(f64) -> Result<Option<T>, PlanError>,
) -> Result<Option<T>, PlanError> {
    let mut best = None;
    for _ in 0..MOST_HALVINGS {
        if high - low <= PRECISION {
            break;
        }
        let middle = f64::midpoint(low, high);
        match attempt(middle)? {
            Some(found) => (low, best) = (middle, Some(found)),
            None => high = middle,
        }
    }
    Ok(best)
}
