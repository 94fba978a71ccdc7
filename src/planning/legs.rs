//! A whole query: the escape, a leg to each via point, and the last to the goal or near it.

use super::ends::escape::escapes;
use super::ends::tolerance::Mover;
use super::finder::Finder;
use super::keep::Kept;
use super::query::Query;
use super::refusal::Refuser;
use super::shape::Shaper;
use super::way::{Departure, Way};
use crate::error::{PlanError, Stop};
use crate::geometry::{Point, distance};
use crate::path::{Leg, Path, Segment, length_of};
use crate::roadmap::Roadmap;
use crate::search::router::Router;
use crate::search::space::Place;

/// One query at work.
pub(super) struct Trip<'a> {
    pub(super) roadmap: &'a Roadmap,
    pub(super) query: &'a Query,
    pub(super) router: Router<'a>,
    pub(super) finder: &'a mut dyn Finder,
    pub(super) mover: &'a mut Mover,
    pub(super) shaper: &'a mut Shaper,
}

impl<'a> Trip<'a> {
    pub(super) fn plan(&mut self, mut kept: Option<Kept>) -> Result<Path, PlanError> {
        let (query, frame) = (self.query, self.roadmap.frame());
        let (start, start_clearance, first) = self.start()?;
        let is_escaping = !first.escape.is_empty();
        let stops = self.stops()?;

        let mut path = Path::standing_at(query.start);
        // Measured lazily: a path that bends round a corner is known to be at the clearance.
        let mut least = if is_escaping {
            start_clearance
        } else {
            f64::INFINITY
        };
        let mut departures = vec![first];
        for &(stop, world, place) in &stops {
            self.router.watch.check()?;
            let mut way = self.way_to(&departures, place)?;
            // In a doorway, say, the nearest way out may be the wrong one.
            if way.is_none() && is_escaping && path.legs.is_empty() {
                departures = self.escapes(start, start_clearance, usize::MAX)?;
                way = self.way_to(&departures, place)?;
            }
            if way.is_none() && stop == Stop::Goal && query.tolerance > 0.0 {
                let goal = frame.inverse_transform_point(&world);
                way = self.mover.way_near(
                    &mut self.router,
                    self.finder,
                    &departures,
                    goal,
                    query.tolerance,
                )?;
                if let Some(way) = &way {
                    path.goal_offset = distance(goal, way.to.point);
                }
            }
            let Some(mut way) = way else {
                return Err(match place {
                    Some(place) => {
                        self.refuser()
                            .cut_off(stop, world, [departures[0].place, place])
                    }
                    None => self.refuser().blocked(stop, world),
                });
            };
            if let Some(kept) = &mut kept
                && let Some(leg) = kept.leg_to(world, stops.len() - path.legs.len() - 1)
            {
                kept.keep(&mut self.router, self.finder, leg, &mut way)?;
            }
            let shaped = self
                .shaper
                .shape(&mut self.router, &way, query.preferred_clearance)?;
            least = match &shaped {
                Some((_, clearance)) => least.min(*clearance),
                None => self.closest_approach(&way, least),
            };

            path.end = if path.goal_offset > 0.0 {
                frame * way.to.point
            } else {
                world
            };
            path.escape_length += length_of(&way.from.escape);
            let begins = path.segments.len();
            let onwards = shaped.as_ref().map_or(&way.segments, |shaped| &shaped.0);
            let segments = way.from.escape.iter().chain(onwards);
            path.segments
                .extend(segments.map(|segment| segment.transformed(frame)));
            path.legs.push(Leg {
                target: world,
                end: path.end,
                segments: begins..path.segments.len(),
                route: way.segments,
            });
            departures.clear();
            departures.push(way.to.into());
        }
        // The search's disc is half a nanometre small, which is no shortfall to report.
        path.min_clearance = if is_escaping {
            least
        } else {
            least.max(query.clearance)
        };
        Ok(path)
    }

    /// The start, its clearance if that is short, and where the first leg begins.
    fn start(&mut self) -> Result<(Place, f64, Departure), PlanError> {
        let (world, safe) = (self.query.start, self.router.space.safe_distance());
        if let Some(place) = self
            .router
            .space
            .place(self.roadmap.frame().inverse_transform_point(&world))
        {
            let clearance =
                self.router
                    .scratch
                    .probe
                    .point_clearance(self.router.space.mesh, place, safe);
            let departure = if clearance >= safe {
                Some(place.into())
            } else {
                self.escapes(place, clearance, 1)?.pop()
            };
            if let Some(departure) = departure {
                return Ok((place, clearance, departure));
            }
        }
        Err(self.refuser().blocked(Stop::Start, world))
    }

    /// The via points and the goal, each with its place. Only a goal that may move can lack one.
    fn stops(&mut self) -> Result<Vec<(Stop, Point, Option<Place>)>, PlanError> {
        let query = self.query;
        let via = query
            .via
            .iter()
            .enumerate()
            .map(|(index, &point)| (Stop::Via(index), point));
        via.chain([(Stop::Goal, query.goal)])
            .map(|(stop, world)| {
                let local = self.roadmap.frame().inverse_transform_point(&world);
                match self.router.scratch.probe.room_at(&self.router.space, local) {
                    None if stop != Stop::Goal || query.tolerance == 0.0 => {
                        Err(self.refuser().blocked(stop, world))
                    }
                    place => Ok((stop, world, place)),
                }
            })
            .collect()
    }

    fn refuser(&mut self) -> Refuser<'_, 'a> {
        Refuser {
            roadmap: self.roadmap,
            query: self.query,
            router: &mut self.router,
        }
    }

    fn escapes(
        &mut self,
        start: Place,
        clearance: f64,
        most: usize,
    ) -> Result<Vec<Departure>, PlanError> {
        escapes(
            &mut self.router,
            &mut self.mover.free_points,
            (start, clearance),
            self.query.escape_distance,
            most,
        )
    }

    fn way_to(
        &mut self,
        departures: &[Departure],
        to: Option<Place>,
    ) -> Result<Option<Way>, PlanError> {
        to.map_or(Ok(None), |to| {
            Way::find(&mut self.router, self.finder, departures, to)
        })
    }

    /// The way's closest approach to an obstacle, or `least` if that is less.
    fn closest_approach(&mut self, way: &Way, least: f64) -> f64 {
        let is_arc = |segment: &Segment| matches!(segment, Segment::Arc { .. });
        if least <= self.router.space.radius || way.segments.iter().any(is_arc) {
            return least.min(self.router.space.radius);
        }
        let probe = &mut self.router.scratch.probe;
        let least = probe.point_clearance(self.router.space.mesh, way.to, least);
        probe.path_clearance(&self.router.space, &way.segments, least)
    }
}
