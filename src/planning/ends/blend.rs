//! Joining an escape to the way that follows without a corner.
//!
//! The nearest way out meets the edge of the disc's free space squarely, and the way on often runs
//! along that edge. A curve that cuts the corner is used once it has been measured.

use super::floors::Floors;
use super::regain::first_room;
use crate::error::PlanError;
use crate::geometry::{Vector, direction_at};
use crate::path::biarc::{STRAIGHT, angle, arc_to, biarc, reversed};
use crate::path::cut::split;
use crate::path::{Segment, length_of};
use crate::planning::finder::Finder;
use crate::search::router::Router;

/// However little is missing, a slanting escape takes this many metres, so that poses show no jog.
const LEAST_SLANT: f64 = 0.1;
/// The shares of the escape that are given up for a rounded corner, in the order tried.
const CUTS: [f64; 6] = [1.0, 0.5, 0.25, 0.1, 0.03, 0.01];
/// A right angle that is rounded at radius 1 adds at most this much to the escape.
const ROUNDING_COST: f64 = 0.6;

/// What an escape must obey.
#[derive(Clone, Copy)]
pub(in crate::planning) struct Terms<'a> {
    pub(super) floors: Floors<'a>,
    pub(in crate::planning) longest: f64,
    /// Whether the robot arrives from inside an obstacle, so that the beginning cannot change.
    pub(in crate::planning) is_led_in: bool,
}

/// The escape and the way on, with their corner cut. `None` to leave them as they are.
pub(in crate::planning) fn blend(
    router: &mut Router,
    finder: &mut dyn Finder,
    [escape, onwards]: [&[Segment]; 2],
    terms: Terms,
) -> Result<Option<[Vec<Segment>; 2]>, PlanError> {
    let (Some(last), Some(first)) = (escape.last(), onwards.first()) else {
        return Ok(None);
    };
    if angle(heading(last, 1.0), heading(first, 0.0)).abs() < STRAIGHT {
        return Ok(None);
    }
    let (length, ahead) = (length_of(escape), length_of(onwards));
    let is_lawful = finder.cost(escape).is_some();
    let mut attempt = |kept: Vec<Segment>, curve: Vec<Segment>, rest: Vec<Segment>| {
        if is_lawful && finder.cost(&curve).is_none() {
            return Ok(None);
        }
        // Only the escape itself may go against a direction.
        let parts = checked(router, kept, &curve, rest, terms)?;
        let was_lawful = finder.cost(onwards).is_some();
        Ok::<_, PlanError>(parts.filter(|[_, after]| !was_lawful || finder.cost(after).is_some()))
    };

    let slant = (2.0 * length).max(LEAST_SLANT).min(terms.longest - length);
    if !terms.is_led_in && slant > length {
        let [passed, rest] = split(onwards, slant.min(ahead));
        let curve = passed.last().map(|joint| {
            let backwards = -heading(joint, 1.0);
            arc_to(joint.point_at(1.0), backwards, escape[0].point_at(0.0))
        });
        let curve = Vec::from_iter(curve.flatten().map(reversed));
        if let Some(parts) = attempt(Vec::new(), curve, rest)? {
            return Ok(Some(parts));
        }
    }

    let own = if terms.is_led_in { 0.5 } else { 1.0 } * length;
    let most = own.min(ahead).min((terms.longest - length) / ROUNDING_COST);
    for cut in CUTS.map(|share| share * most) {
        let ([kept, given_up], [passed, rest]) = (split(escape, length - cut), split(onwards, cut));
        let (Some(from), Some(to)) = (given_up.first(), passed.last()) else {
            break;
        };
        let curve = biarc(
            (from.point_at(0.0), heading(from, 0.0)),
            (to.point_at(1.0), heading(to, 1.0)),
        );
        if let Some(parts) = attempt(kept, curve, rest)? {
            return Ok(Some(parts));
        }
    }
    Ok(None)
}

/// Parts the curve where it regains the clearance, if it obeys the terms and then keeps that.
fn checked(
    router: &mut Router,
    mut escape: Vec<Segment>,
    curve: &[Segment],
    rest: Vec<Segment>,
    terms: Terms,
) -> Result<Option<[Vec<Segment>; 2]>, PlanError> {
    if curve.is_empty() {
        return Ok(None);
    }
    let regained = first_room(router, curve)?.unwrap_or(f64::INFINITY);
    let [short, mut onwards] = split(curve, regained);
    escape.extend(short);
    let (safe, probe) = (router.space.safe_distance(), &mut router.scratch.probe);
    if length_of(&escape) > terms.longest
        || probe.path_clearance(&router.space, &onwards, safe) < safe
        || !terms.floors.are_kept_by(&escape)
    {
        return Ok(None);
    }
    onwards.extend(rest);
    Ok(Some([escape, onwards]))
}

fn heading(segment: &Segment, fraction: f64) -> Vector {
    direction_at(segment.heading_at(fraction))
}
