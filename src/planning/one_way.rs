//! Where one-way zones would cost a disc a lap, or shut it in.
//!
//! Both remedies begin from the shortest way that ignores the directions. A stop that is only just
//! behind the robot moves within its tolerance. Where no lawful way is found, one short stretch may
//! go against a direction, up to `wrong_way_distance`.

use super::finder::Finder;
use super::way::{Departure, Way};
use super::waypoint::Waypoint;
use crate::error::{PlanError, Stop};
use crate::geometry::{Point, advance};
use crate::path::cut::split;
use crate::path::{Segment, length_of};
use crate::search::Search;
use crate::search::router::Router;
use crate::search::space::MeshPoint;
use crate::search::weighted::Regions;

/// The goal moves to spare a lap only on this many last metres, so a trip is first planned exactly.
const LAST_METRES: f64 = 2.0;
/// A way is a lap if it is this many metres longer than the shortest.
const LAP: f64 = 1.0;
/// Stretches against a direction that are tried, shortest first.
const MOST_TRIED: usize = 8;

pub(super) struct OneWay<'a, 'r> {
    pub(super) router: &'a mut Router<'r>,
    pub(super) finder: &'a mut dyn Finder,
    pub(super) regions: &'a Regions,
    pub(super) from: &'a Departure,
    pub(super) to: MeshPoint,
}

impl OneWay<'_, '_> {
    /// The way to a point short of the target, if the `lawful` way there is a lap or there is none.
    pub(super) fn short_of(
        &mut self,
        target: &Waypoint,
        lawful: Option<&Way>,
    ) -> Result<Option<Way>, PlanError> {
        let lawful = lawful.map_or(f64::INFINITY, |way| length_of(&way.segments));
        let longest = match target.stop {
            Stop::Goal => LAST_METRES.min(lawful - LAP),
            _ => lawful - LAP,
        };
        let Some(shortest) = self
            .router
            .route_nearby(self.from.place, self.to, longest)?
        else {
            return Ok(None);
        };
        let Some(&[begin, _]) = self.regions.unlawful_stretches(&shortest).first() else {
            return Ok(None);
        };
        let [segments, rest] = split(&shortest, begin);
        let to = match segments.last() {
            Some(last) => self.router.space.place(last.point_at(1.0)),
            None => Some(self.from.place),
        };
        let to = to.filter(|_| length_of(&rest) <= target.tolerance);
        Ok(to.map(|to| self.way(to, segments)))
    }

    /// A way that is lawful but for one stretch of at most `allowed` metres, and that length.
    pub(super) fn against(&mut self, allowed: f64) -> Result<Option<(Way, f64)>, PlanError> {
        let Some(shortest) = self
            .router
            .route(self.from.place, self.to, Search::Shortest)?
        else {
            return Ok(None);
        };
        let mut stretches = Vec::new();
        for [begin, end] in self.regions.unlawful_stretches(&shortest) {
            let [before, _] = split(&shortest, end);
            let [_, stretch] = split(&before, begin);
            stretches.push(stretch);
        }
        stretches.extend(self.straight_back(self.from.place.point, -allowed));
        stretches.extend(self.straight_back(self.to.point, allowed));
        stretches.retain(|stretch| !stretch.is_empty() && length_of(stretch) <= allowed);
        stretches.sort_by(|a, b| length_of(a).total_cmp(&length_of(b)));

        for stretch in stretches.into_iter().take(MOST_TRIED) {
            let ends = [
                stretch[0].point_at(0.0),
                stretch[stretch.len() - 1].point_at(1.0),
            ];
            if let [Some(begin), Some(end)] = ends.map(|end| self.router.space.place(end))
                && let Some(before) = self.finder.route(self.router, self.from.place, begin)?
                && let Some(after) = self.finder.route(self.router, end, self.to)?
            {
                let length = length_of(&stretch);
                return Ok(Some((
                    self.way(self.to, [before, stretch, after].concat()),
                    length,
                )));
            }
        }
        Ok(None)
    }

    /// Lines straight against the flow, out of a start (negative `reach`) or into a goal. They end
    /// where the zone does, or at a half or all of the reach.
    fn straight_back(&mut self, end: Point, reach: f64) -> Vec<Vec<Segment>> {
        let flow = self.regions.rule_at(end).flow;
        let line = |share: f64| {
            let other = advance(end, flow, share * reach);
            let [from, to] = if reach < 0.0 {
                [end, other]
            } else {
                [other, end]
            };
            Vec::from_iter(Segment::line(from, to))
        };
        let unlawful = self.regions.unlawful_stretches(&line(1.0));
        let to_border = match reach < 0.0 {
            true => unlawful.first().map(|&[_, end]| end / -reach),
            false => unlawful.last().map(|&[begin, _]| 1.0 - begin / reach),
        };
        let (space, probe) = (self.router.space, &mut self.router.scratch.probe);
        let safe = space.safe_distance();
        let shares = to_border
            .into_iter()
            .flat_map(|share| [share / 2.0, share * (1.0 - 1e-9)]);
        (shares.map(line))
            .filter(|line| probe.path_clearance(&space, line, safe) >= safe)
            .collect()
    }

    fn way(&self, to: MeshPoint, segments: Vec<Segment>) -> Way {
        Way {
            from: self.from.clone(),
            to,
            segments,
            clearance: self.router.space.clearance(),
        }
    }
}
