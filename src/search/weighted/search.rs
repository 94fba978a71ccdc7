//! The passes of one search, from coarse to fine.

use super::knots::{self, Knot};
use super::label::Course;
use super::pass::{Memory, Pass, Terms};
use super::polish::Polisher;
use super::regions::Regions;
use super::sight::Sight;
use super::stations::Spacing;
use crate::path::{Segment, length_of};
use crate::search::Search;
use crate::search::router::{Routed, Router};
use crate::search::space::Place;

/// The first stations are at most this share of the shortest way's length apart.
const FIRST_SHARE: f64 = 1.0 / 12.0;
const REFINEMENT: f64 = 4.0;
/// How much dearer than the best a way may seem in a pass and still get into the next, as a
/// multiple of that pass's share.
const DOUBT: f64 = 0.6;
/// Passes end once the spacing is under this share of the way's cost, and of its length.
const FINE_ENOUGH: f64 = 1.0 / 80.0;
const MOST_PASSES: usize = 7;
/// Passes that may find nothing before the search gives up.
const ATTEMPTS: usize = 3;

/// Working memory for the way of least cost.
#[derive(Debug, Default)]
pub(crate) struct WeightedSearch {
    memory: Memory,
    sight: Sight,
}

impl WeightedSearch {
    /// Improves on the `shortest` way. `Ok(None)` if none was found that obeys the directions.
    pub(crate) fn route(
        &mut self,
        router: &mut Router,
        regions: &Regions,
        [from, to]: [Place; 2],
        shortest: Vec<Segment>,
        search: Search,
    ) -> Routed {
        let (length, plain_cost) = (length_of(&shortest), regions.total_cost(&shortest));
        if plain_cost.is_some_and(|cost| cost <= 1.0001 * regions.least_weight() * length) {
            return Ok(Some(shortest));
        }
        let mut course = Course {
            space: router.space,
            regions,
            source: to,
            target: from,
            way: -1.0,
        };
        let mut spacing = Spacing {
            ends: [from.point, to.point],
            length: length.max(1e-4),
            share: FIRST_SHARE,
        };
        let doubted =
            |cost: f64, spacing: &Spacing| cost + DOUBT * spacing.share * cost.max(spacing.length);
        let mut best: Option<(Vec<Knot>, f64)> = None;
        let mut limit = plain_cost.map_or(f64::MAX, |cost| doubted(cost, &spacing));
        self.memory.reset(&course);
        for number in 0..MOST_PASSES {
            let known = best
                .as_ref()
                .map(|best| best.1)
                .into_iter()
                .chain(plain_cost)
                .reduce(f64::min);
            let is_guided = number > 0 && known.is_some();
            let is_fine = |cost: f64| {
                spacing.share * spacing.length <= FINE_ENOUGH * cost.min(spacing.length)
            };
            let is_last = is_guided && (search == Search::Fast || known.is_some_and(is_fine));
            let overrun = if is_last { 0.0 } else { DOUBT * spacing.share };
            let terms = Terms {
                spacing,
                is_guided,
                has_beams: number == 0 || is_guided,
                limit,
                overrun: [overrun, overrun * spacing.length],
            };
            let pass = Pass::new(course, terms, &mut self.memory, &mut router.scratch.probe);
            if let Some((mut knots, cost)) = pass.run(&mut self.sight, &router.watch)? {
                if course.way < 0.0 {
                    knots::reverse(&mut knots);
                }
                if best.as_ref().is_none_or(|best| cost < best.1) {
                    best = Some((knots, cost));
                }
            }
            let known = best
                .as_ref()
                .map(|best| best.1)
                .into_iter()
                .chain(plain_cost)
                .reduce(f64::min);
            if is_last || (known.is_none() && number + 1 == ATTEMPTS) {
                break;
            }
            if let Some(cost) = known {
                limit = doubted(cost, &spacing);
                spacing.share /= REFINEMENT;
            }
            course = course.reversed();
        }

        let polisher = Polisher {
            space: router.space,
            regions,
            gates: &self.memory.gates,
            probe: &mut router.scratch.probe,
            segments: Vec::new(),
        };
        let polished = match best {
            Some((knots, _)) => polisher.polished(knots, &router.watch)?,
            None => None,
        };
        Ok(match polished {
            Some((segments, cost))
                if plain_cost.is_none_or(|plain| cost < plain * (1.0 - 1e-9)) =>
            {
                Some(segments)
            }
            _ => plain_cost.map(|_| shortest),
        })
    }
}
