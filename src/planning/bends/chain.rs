//! The quickest chain of curves through a path's knots.

use super::curve::{Curve, effort};
use super::knots::{Knot, knots_along};
use super::room::{Room, Terms};
use crate::error::PlanError;
use crate::geometry::distance;
use crate::geometry::motion::Motion;

/// How many knots back a curve may begin.
const REACHES: [usize; 11] = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 23];
/// A radius that does not fit shrinks by this factor, down to this share of the preferred one.
const SHRINK: f64 = 0.75;
const SMALLEST: f64 = 0.07;
/// Each end of a curve costs this share of the radius, so that a path has few.
const JOINT_COST: f64 = 0.01;

/// Widens the bends of motions that lead forwards or turn on the spot. `None` if none changes.
pub(in crate::planning) fn widen(
    room: &mut dyn Room,
    motions: &[Motion],
    terms: Terms,
) -> Result<Option<Vec<Motion>>, PlanError> {
    let Some(first) = pass(room, motions, terms, true)? else {
        return Ok(None);
    };
    // The apexes have moved, so new knots do better. The slack is given up only once.
    Ok(pass(room, &first, terms, false)?.or(Some(first)))
}

fn pass(
    room: &mut dyn Room,
    motions: &[Motion],
    terms: Terms,
    has_slack: bool,
) -> Result<Option<Vec<Motion>>, PlanError> {
    let is_tight =
        |motion: &Motion| motion.travel < (1.0 - 1e-6) * terms.radius * motion.turn.abs();
    if terms.radius <= terms.least_radius || !motions.iter().any(is_tight) {
        return Ok(None);
    }
    let knots = knots_along(room, motions, terms, has_slack);
    let mut chain = Chain {
        room,
        terms,
        knots: &knots,
        arrivals: vec![Arrival::default()],
    };
    for to in 1..knots.len() {
        chain.room.check()?;
        let arrival = chain.best_arrival(to);
        chain.arrivals.push(arrival);
    }
    Ok(chain.motions())
}

/// The best way to a knot: from which knot, and by which curve if not by the old path.
#[derive(Clone, Copy, Default)]
struct Arrival {
    effort: f64,
    from: usize,
    curve: Option<Curve>,
}

/// An arrival that has not been tested. Without a curve its effort is a lower bound.
struct Candidate {
    arrival: Arrival,
    radii: [f64; 2],
}

struct Chain<'a> {
    room: &'a mut dyn Room,
    terms: Terms,
    knots: &'a [Knot],
    arrivals: Vec<Arrival>,
}

impl Chain<'_> {
    fn best_arrival(&mut self, to: usize) -> Arrival {
        let (knots, radius) = (self.knots, self.terms.radius);
        let before = self.arrivals[to - 1];
        let old = Arrival {
            effort: before.effort
                + before.curve.map_or(0.0, |_| JOINT_COST * radius)
                + effort(knots[to].approach.iter().copied(), radius),
            from: to - 1,
            curve: None,
        };
        let candidate = |from: usize| {
            let is_free = [from == 0, to + 1 == knots.len()];
            let chord = distance(knots[from].pose.position, knots[to].pose.position);
            let radius_at = |end: usize| match is_free[end] && self.terms.has_free_ends[end] {
                true => 0.0,
                false => radius,
            };
            Candidate {
                arrival: Arrival {
                    effort: self.arrivals[from].effort + chord,
                    from,
                    curve: None,
                },
                radii: [0, 1].map(radius_at),
            }
        };
        let mut starts = REACHES.map(|back| to.saturating_sub(back)).to_vec();
        starts.dedup();
        let mut open = Vec::from_iter(starts.into_iter().map(candidate));
        loop {
            open.sort_unstable_by(|a, b| b.arrival.effort.total_cmp(&a.arrival.effort));
            let is_better = |best: &mut Candidate| best.arrival.effort < old.effort;
            let Some(Candidate { arrival, mut radii }) = open.pop_if(is_better) else {
                return old;
            };
            let ends = [arrival.from, to];
            if let Some(curve) = arrival.curve {
                let Some(end) = self.fault_of(&curve, ends) else {
                    return arrival;
                };
                radii[end] *= SHRINK;
                if !self.is_drivable(radii[end]) {
                    continue;
                }
            }
            open.extend(self.candidate(ends, radii));
        }
    }

    fn is_drivable(&self, radius: f64) -> bool {
        radius >= self.terms.least_radius.max(SMALLEST * self.terms.radius)
    }

    /// The curve of the largest radii up to these that has no loop, unless it cuts a bend's inside.
    fn candidate(&self, [from, to]: [usize; 2], mut radii: [f64; 2]) -> Option<Candidate> {
        let poses = [from, to].map(|knot| self.knots[knot].pose);
        let curve = loop {
            if let Some(curve) = Curve::between(poses, radii) {
                break curve;
            }
            let largest = SHRINK * radii[0].max(radii[1]);
            radii = radii.map(|radius| radius.min(largest));
            if !self.is_drivable(largest) {
                return None;
            }
        };
        let is_cut =
            |knot: &Knot| -knot.turn.signum() * curve.offset_of(knot.pose.position) > knot.leeway;
        let arrival = Arrival {
            effort: self.arrivals[from].effort
                + JOINT_COST * self.terms.radius
                + effort(curve.motions(), self.terms.radius),
            from,
            curve: Some(curve),
        };
        (!self.knots[from + 1..to].iter().any(is_cut)).then_some(Candidate { arrival, radii })
    }

    /// The end whose radius is most likely to blame, if the curve may not replace the old path.
    fn fault_of(&mut self, curve: &Curve, [from, to]: [usize; 2]) -> Option<usize> {
        let [first, _, last] = curve.0;
        let swing = |arc: Motion| arc.travel * arc.turn.abs();
        let wider = usize::from(swing(last) > swing(first));
        let knots = &self.knots[from..=to];
        let scale = (knots[to - from].station - knots[0].station) / curve.length();
        for (part, blamed, begin) in [
            (0, 0, 0.0),
            (2, 1, curve.length() - last.travel),
            (1, wider, first.travel),
        ] {
            let motion = curve.0[part];
            let [low, high] =
                [begin, begin + motion.travel].map(|at| knots[0].station + scale * at);
            // The least floor of the old path beside this part.
            let beside = knots
                .windows(2)
                .filter(|pair| pair[0].station <= high + 1e-9 && low <= pair[1].station + 1e-9);
            let floor = beside.fold(f64::INFINITY, |least, pair| least.min(pair[1].floor));
            if motion.travel > 0.0 && !self.room.keeps(&motion, floor) {
                return Some(blamed);
            }
        }
        let old = Vec::from_iter(knots[1..].iter().flat_map(|knot| &knot.approach).copied());
        (!self.room.is_lawful(&old, &Vec::from_iter(curve.motions()))).then_some(wider)
    }

    /// The chain to the last knot, with the halves of each bend and straight made one again.
    fn motions(&self) -> Option<Vec<Motion>> {
        let (mut backwards, mut to, mut has_changed) = (Vec::new(), self.knots.len() - 1, false);
        while to > 0 {
            let arrival = self.arrivals[to];
            let part = match arrival.curve {
                Some(curve) => curve.motions().collect(),
                None => self.knots[to].approach.clone(),
            };
            backwards.extend(part.into_iter().rev());
            (to, has_changed) = (arrival.from, has_changed || arrival.curve.is_some());
        }
        backwards.reverse();
        has_changed.then(|| Motion::merged(backwards))
    }
}
