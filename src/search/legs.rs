//! A whole query: the escape, a leg to each via point, and the last to the goal or near it.

use super::PlanError;
use super::escape::Departure;
use super::keep::Kept;
use super::query::Stop;
use super::router::Router;
use super::space::Place;
use crate::geometry::{Point, distance};
use crate::path::{Leg, Path, Segment, length_of};

/// The way to one stop.
pub(super) struct Way {
    pub(super) from: Departure,
    pub(super) to: Place,
    pub(super) segments: Vec<Segment>,
}

impl Router<'_> {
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
            self.watch.check()?;
            let mut way = self.way_to(&departures, place)?;
            // In a doorway, say, the nearest way out may be the wrong one.
            if way.is_none() && is_escaping && path.legs.is_empty() {
                departures = self.escapes(start, start_clearance, usize::MAX)?;
                way = self.way_to(&departures, place)?;
            }
            if way.is_none() && stop == Stop::Goal && query.tolerance > 0.0 {
                let goal = frame.inverse_transform_point(&world);
                way = self.way_near(&departures, goal)?;
                if let Some(way) = &way {
                    path.goal_offset = distance(goal, way.to.point);
                }
            }
            let Some(mut way) = way else {
                return Err(match place {
                    Some(place) => self.cut_off(stop, world, [departures[0].place, place]),
                    None => self.blocked(stop, world),
                });
            };
            if let Some(kept) = &mut kept {
                self.keep_way(kept, stop, world, &mut way)?;
            }
            let shaped = self.shaped(&way)?;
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
        let (world, safe) = (self.query.start, self.space.safe_distance());
        if let Some(place) = self
            .space
            .place(self.roadmap.frame().inverse_transform_point(&world))
        {
            let clearance = self
                .scratch
                .probe
                .point_clearance(self.space.mesh, place, safe);
            let departure = if clearance >= safe {
                Some(place.into())
            } else {
                self.escapes(place, clearance, 1)?.pop()
            };
            if let Some(departure) = departure {
                return Ok((place, clearance, departure));
            }
        }
        Err(self.blocked(Stop::Start, world))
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
                match self.scratch.probe.room_at(&self.space, local) {
                    None if stop != Stop::Goal || query.tolerance == 0.0 => {
                        Err(self.blocked(stop, world))
                    }
                    place => Ok((stop, world, place)),
                }
            })
            .collect()
    }

    fn way_to(
        &mut self,
        departures: &[Departure],
        to: Option<Place>,
    ) -> Result<Option<Way>, PlanError> {
        let Some(to) = to else {
            return Ok(None);
        };
        for from in departures {
            if let Some(segments) = self.route(from.place, to)? {
                return Ok(Some(Way {
                    from: from.clone(),
                    to,
                    segments,
                }));
            }
        }
        Ok(None)
    }

    /// The way to the reachable point that is nearest to `goal`, within the tolerance.
    fn way_near(
        &mut self,
        departures: &[Departure],
        goal: Point,
    ) -> Result<Option<Way>, PlanError> {
        let space = self.space;
        self.scratch.free_points.begin(
            &space,
            goal,
            self.query.tolerance,
            departures[0].place.triangle,
        );
        let mut is_flooded = false;
        while let Some(place) = self.next_free_point()? {
            if is_flooded && !self.scratch.component.has_reached(place.triangle) {
                continue;
            }
            if let Some(way) = self.way_to(departures, Some(place))? {
                return Ok(Some(way));
            }
            // Without the index each failure is a search, so one flood rules the others out.
            if !is_flooded && !self.knows_connections() {
                let triangles = departures.iter().map(|departure| departure.place.triangle);
                self.scratch
                    .component
                    .flood(space.mesh, triangles, |side, _, _| space.is_open(side));
                is_flooded = true;
            }
        }
        Ok(None)
    }

    /// The way's closest approach to an obstacle, or `least` if that is less.
    fn closest_approach(&mut self, way: &Way, least: f64) -> f64 {
        let is_arc = |segment: &Segment| matches!(segment, Segment::Arc { .. });
        if least <= self.space.radius || way.segments.iter().any(is_arc) {
            return least.min(self.space.radius);
        }
        let probe = &mut self.scratch.probe;
        let least = probe.point_clearance(self.space.mesh, way.to, least);
        probe.path_clearance(&self.space, &way.segments, least)
    }
}
