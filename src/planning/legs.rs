//! The ways of a query: from the start to each via point, and on to the goal or near it.

use super::ends::escape::Leeway;
use super::ends::sides::Moved;
use super::ends::start::Start;
use super::ends::tolerance::Mover;
use super::finder::Finder;
use super::keep::Kept;
use super::one_way::OneWay;
use super::query::Query;
use super::refusal::{Adviser, Refuser, remedy};
use super::way::{Departure, Way};
use super::waypoint::Waypoint;
use crate::error::{PlanError, Stop};
use crate::roadmap::Roadmap;
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// The best ways, one for each target.
pub(super) struct Legs<'a> {
    pub(super) start: Start<'a>,
    /// The via points and the goal.
    pub(super) targets: Vec<Waypoint>,
    pub(super) ways: Vec<Way>,
}

pub(super) struct LegFinder<'a, 'r> {
    pub(super) roadmap: &'r Roadmap,
    pub(super) query: &'a Query,
    pub(super) router: &'a mut Router<'r>,
    pub(super) finder: &'a mut dyn Finder,
    pub(super) mover: &'a mut Mover,
}

impl<'r> LegFinder<'_, 'r> {
    pub(super) fn find(&mut self, kept: Option<&Kept>) -> Result<Legs<'r>, PlanError> {
        let mut targets = self.query.waypoints(self.roadmap.frame());
        let first = targets.remove(0);
        let mut start = self.start(&first, kept)?;
        let (space, probe) = (self.router.space, &mut self.router.scratch.probe);
        // `None` where the disc does not fit.
        let places = Vec::from_iter(targets.iter().map(|at| probe.room_at(&space, at.point)));
        let mut stops = targets.iter().zip(&places);
        if let Some((target, _)) = stops.find(|(at, place)| place.is_none() && at.tolerance == 0.0)
        {
            return Err(self.refuse(&first, target, None, &start.departures));
        }

        let mut ways: Vec<Way> = Vec::with_capacity(targets.len());
        let mut wrong_way = self.query.driving.wrong_way_distance;
        for (index, (target, &place)) in targets.iter().zip(&places).enumerate() {
            self.router.deadline.check()?;
            let onwards = ways.last().map(|way| [Departure::from(way.to)]);
            let mut way =
                self.way_to(onwards.as_ref().map_or(&start.departures, |at| at), place)?;
            // In a doorway, say, the nearest way out may be the wrong one.
            if way.is_none()
                && index == 0
                && start.find_other_exits(self.router, &mut self.mover.free_points)?
            {
                way = self.way_to(&start.departures, place)?;
            }
            let departures = onwards.as_ref().map_or(&start.departures[..], |at| at);
            if let Some(to) = place {
                way = self.among_directions(way, departures, (target, to), &mut wrong_way)?;
            }
            if way.is_none() && target.tolerance > 0.0 {
                let legs_left = targets.len() - index - 1;
                way = self.way_near(departures, target, kept.map(|kept| (kept, legs_left)))?;
            }
            ways.push(way.ok_or_else(|| self.refuse(&first, target, place, departures))?);
        }
        Ok(Legs {
            start,
            targets,
            ways,
        })
    }

    fn start(&mut self, at: &Waypoint, kept: Option<&Kept>) -> Result<Start<'r>, PlanError> {
        let (roadmap, leeway) = (self.roadmap, Leeway::of(self.query));
        let free_points = &mut self.mover.free_points;
        let Some(start) = Start::find(roadmap, self.router, free_points, at.point, leeway)? else {
            let advice = self.adviser().how_to_leave(at.point);
            return Err(self.refuser().blocked(at.stop, at.world).advised(advice));
        };
        let last_seen = || kept?.previous.last_seen(roadmap, at, self.query.clearance);
        let start = start.on_its_side(self.router, free_points, last_seen)?;
        start.ok_or_else(|| {
            let advice = remedy::for_thin_wall(leeway.depth);
            self.refuser()
                .blocked(at.stop, at.world)
                .advised(Some(advice))
        })
    }

    fn way_to(
        &mut self,
        from: &[Departure],
        to: Option<MeshPoint>,
    ) -> Result<Option<Way>, PlanError> {
        to.map_or(Ok(None), |to| Way::find(self.router, self.finder, from, to))
    }

    /// The `lawful` way, unless one-way zones make it a lap or leave none, and an option helps.
    /// `wrong_way` is what the legs before have left of the `wrong_way_distance`.
    fn among_directions(
        &mut self,
        lawful: Option<Way>,
        departures: &[Departure],
        (target, to): (&Waypoint, MeshPoint),
        wrong_way: &mut f64,
    ) -> Result<Option<Way>, PlanError> {
        let has_directions = self.roadmap.zones().has_directions();
        let Some(regions) = self.roadmap.regions().filter(|_| has_directions) else {
            return Ok(lawful);
        };
        let mut one_way = OneWay {
            router: self.router,
            finder: self.finder,
            regions,
            from: lawful.as_ref().map_or(&departures[0], |way| &way.from),
            to,
        };
        if target.tolerance > 0.0
            && let Some(way) = one_way.short_of(target, lawful.as_ref())?
        {
            return Ok(Some(way));
        }
        if lawful.is_none()
            && *wrong_way > 0.0
            && let Some((way, length)) = one_way.against(*wrong_way)?
        {
            *wrong_way -= length;
            return Ok(Some(way));
        }
        Ok(lawful)
    }

    /// `kept` comes with the number of legs after this one.
    fn way_near(
        &mut self,
        from: &[Departure],
        target: &Waypoint,
        kept: Option<(&Kept, usize)>,
    ) -> Result<Option<Way>, PlanError> {
        let (point, tolerance) = (target.point, target.tolerance);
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
        if let Some((kept, legs_left)) = kept
            && let Some(before) = kept.move_of(target, legs_left)
        {
            moved.keep_side_of(before, kept.previous)?;
        }
        Ok(Some(moved.way))
    }

    /// `place` is the target's, if the disc fits there.
    fn refuse(
        &mut self,
        start: &Waypoint,
        target: &Waypoint,
        place: Option<MeshPoint>,
        from: &[Departure],
    ) -> PlanError {
        let (stop, world) = (target.stop, target.world);
        let Some(place) = place else {
            let advice = self.adviser().how_to_reach(target, from);
            return self.refuser().blocked(stop, world).advised(advice);
        };
        let mut refusal = self.refuser().cut_off(stop, world, [from[0].place, place]);
        if !from[0].escape.is_empty() && self.query.escape_distance > 0.0 {
            refusal = refusal.advised(self.adviser().how_to_leave_for(start.point, place));
        }
        // A smaller clearance is the remedy where there is a gap, and costs nothing to find.
        if target.tolerance > 0.0 || refusal.bottleneck().is_none() {
            refusal = refusal.advised(self.adviser().how_to_reach(target, from));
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
