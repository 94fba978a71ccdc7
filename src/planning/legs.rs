//! The ways of a query: from the start to each via point, and on to the goal or near it.

use super::ends::escape::Leeway;
use super::ends::sides::Moved;
use super::ends::start::Start;
use super::ends::tolerance::Mover;
use super::finder::Finder;
use super::keep::Kept;
use super::query::Query;
use super::refusal::{Adviser, Refuser};
use super::way::{Departure, Way};
use crate::error::{PlanError, Stop};
use crate::geometry::Point;
use crate::roadmap::Roadmap;
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// A via point or the goal.
pub(super) struct Target {
    stop: Stop,
    pub(super) world: Point,
    pub(super) local: Point,
    /// `None` where the disc does not fit.
    place: Option<MeshPoint>,
    tolerance: f64,
}

/// The best ways, one for each target.
pub(super) struct Legs {
    pub(super) start: Start,
    pub(super) targets: Vec<Target>,
    pub(super) ways: Vec<Way>,
}

pub(super) struct LegFinder<'a, 'r> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) router: &'a mut Router<'r>,
    pub(super) finder: &'a mut dyn Finder,
    pub(super) mover: &'a mut Mover,
}

impl<'r> LegFinder<'_, 'r> {
    pub(super) fn find(&mut self, kept: Option<&Kept>) -> Result<Legs, PlanError> {
        let mut start = self.start()?;
        let targets = self.targets();
        let is_stuck = |target: &&Target| target.place.is_none() && target.tolerance == 0.0;
        if let Some(target) = targets.iter().find(is_stuck) {
            return Err(self.refuse(target, &start.departures));
        }

        let mut ways: Vec<Way> = Vec::with_capacity(targets.len());
        for (index, target) in targets.iter().enumerate() {
            self.router.deadline.check()?;
            let onwards = ways.last().map(|way| [Departure::from(way.to)]);
            let mut way =
                self.way_to(onwards.as_ref().map_or(&start.departures, |at| at), target)?;
            // In a doorway, say, the nearest way out may be the wrong one.
            if way.is_none()
                && index == 0
                && start.find_other_exits(self.router, &mut self.mover.free_points)?
            {
                way = self.way_to(&start.departures, target)?;
            }
            let departures = onwards.as_ref().map_or(&start.departures[..], |at| at);
            if way.is_none() && target.tolerance > 0.0 {
                let before = kept.and_then(|kept| {
                    let leg = kept.leg_to(target.world, targets.len() - index - 1)?;
                    Some((kept.move_of(leg)?, kept.gain))
                });
                way = self.way_near(departures, target, before)?;
            }
            ways.push(way.ok_or_else(|| self.refuse(target, departures))?);
        }
        Ok(Legs {
            start,
            targets,
            ways,
        })
    }

    fn local(&self, world: Point) -> Point {
        self.roadmap.frame().inverse_transform_point(&world)
    }

    fn start(&mut self) -> Result<Start, PlanError> {
        let (world, local) = (self.query.start, self.local(self.query.start));
        let (free_points, leeway) = (&mut self.mover.free_points, Leeway::of(self.query));
        Start::find(self.roadmap, self.router, free_points, local, leeway)?.ok_or_else(|| {
            let advice = self.adviser().how_to_leave(local);
            self.refuser().blocked(Stop::Start, world).advised(advice)
        })
    }

    fn targets(&mut self) -> Vec<Target> {
        let query = self.query;
        let via = (query.via.iter().enumerate())
            .map(|(index, &point)| (Stop::Via(index), point, query.via_tolerance));
        via.chain([(Stop::Goal, query.goal, query.tolerance)])
            .map(|(stop, world, tolerance)| {
                let local = self.local(world);
                Target {
                    stop,
                    world,
                    local,
                    place: self.router.scratch.probe.room_at(&self.router.space, local),
                    tolerance,
                }
            })
            .collect()
    }

    fn way_to(&mut self, from: &[Departure], target: &Target) -> Result<Option<Way>, PlanError> {
        (target.place).map_or(Ok(None), |to| Way::find(self.router, self.finder, from, to))
    }

    /// `before` is how the target was moved last time, with the gain that ends that.
    fn way_near(
        &mut self,
        from: &[Departure],
        target: &Target,
        before: Option<([Point; 2], f64)>,
    ) -> Result<Option<Way>, PlanError> {
        let (point, tolerance) = (target.local, target.tolerance);
        let nearest = (self.mover).way_near(self.router, self.finder, from, point, tolerance)?;
        let Some(way) = nearest else {
            return Ok(None);
        };
        let mut moved = Moved {
            router: self.router,
            finder: self.finder,
            mover: self.mover,
            target: point,
            tolerance,
            way,
        };
        if target.stop != Stop::Goal {
            moved.take_robots_side()?;
        }
        if let Some((before, gain)) = before {
            moved.keep_side_of(before, gain)?;
        }
        Ok(Some(moved.way))
    }

    fn refuse(&mut self, target: &Target, from: &[Departure]) -> PlanError {
        let (stop, world) = (target.stop, target.world);
        let Some(place) = target.place else {
            let advice = self.adviser().how_to_reach(stop, target.local, from);
            return self.refuser().blocked(stop, world).advised(advice);
        };
        let mut refusal = self.refuser().cut_off(stop, world, [from[0].place, place]);
        if !from[0].escape.is_empty() && self.query.escape_distance > 0.0 {
            let start = self.local(self.query.start);
            refusal = refusal.advised(self.adviser().how_to_leave_for(start, place));
        }
        // A smaller clearance is the remedy where there is a gap, and costs nothing to find.
        if target.tolerance > 0.0 || refusal.bottleneck().is_none() {
            refusal = refusal.advised(self.adviser().how_to_reach(stop, target.local, from));
        }
        refusal
    }

    fn refuser(&mut self) -> Refuser<'_, 'r> {
        Refuser {
            roadmap: self.roadmap,
            query: self.query,
            router: self.router,
        }
    }

    fn adviser(&mut self) -> Adviser<'_, 'r> {
        Adviser {
            roadmap: self.roadmap,
            query: self.query,
            router: self.router,
            finder: self.finder,
            mover: self.mover,
        }
    }
}
