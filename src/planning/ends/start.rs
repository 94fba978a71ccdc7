//! Where a trip's first leg may begin.

use std::f64::consts::PI;

use super::blend::Terms;
use super::escape::{Leeway, ON_OUTLINE, allowance, escapes};
use super::floors::Floors;
use super::free_points::FreePoints;
use super::lead::{STAND_OFF, enters_obstacle, is_buried, lead_ends};
use crate::error::PlanError;
use crate::geometry::{Point, between, distance, dot};
use crate::path::Segment;
use crate::planning::way::Departure;
use crate::roadmap::Roadmap;
use crate::search::router::Router;

/// A start that has a way to where the disc fits. Points are in the roadmap's own frame.
pub(in crate::planning) struct Start<'a> {
    floors: Floors<'a>,
    /// The distance to the nearest outline, if that is less than the clearance.
    shortfall: Option<f64>,
    leeway: Leeway,
    /// Ends of leads in the opposite direction to the one that is taken.
    far_edges: Vec<Point>,
    /// The nearest first. There is at least one.
    pub(in crate::planning) departures: Vec<Departure>,
}

impl<'a> Start<'a> {
    /// `None` if the start is blocked. One in an obstacle leaves by the nearest edge.
    pub(in crate::planning) fn find(
        roadmap: &'a Roadmap,
        router: &mut Router,
        free_points: &mut FreePoints,
        point: Point,
        leeway: Leeway,
    ) -> Result<Option<Self>, PlanError> {
        let (space, safe) = (router.space, router.space.safe_distance());
        let place = space.place(point);
        let probe = &mut router.scratch.probe;
        let room = place.map_or(0.0, |place| probe.point_clearance(space.mesh, place, safe));
        let mut start = Self {
            floors: Floors {
                roadmap,
                start: point,
                outside: point,
                clearance: space.clearance(),
            },
            shortfall: (room < safe).then_some(room),
            leeway,
            far_edges: Vec::new(),
            departures: Vec::new(),
        };
        if room >= safe {
            start.departures.extend(place.map(Departure::from));
            return Ok(Some(start));
        }
        if room < ON_OUTLINE && is_buried(roadmap, point) {
            let ends = lead_ends(roadmap, router, free_points, point, leeway.depth)?;
            let Some(&outside) = ends.first() else {
                return Ok(None);
            };
            let is_far = |end: &Point| dot(between(point, outside), between(point, *end)) < 0.0;
            start.far_edges = ends.into_iter().filter(is_far).collect();
            start.floors.outside = outside;
        }
        start.find_exits(router, free_points, 1)?;
        Ok((!start.departures.is_empty()).then_some(start))
    }

    /// In a thin wall the robot could be on either side. Then this is the start on the side of the
    /// point that `last_seen` gives, and `None` if that does not tell.
    pub(in crate::planning) fn on_its_side(
        self,
        router: &mut Router,
        free_points: &mut FreePoints,
        last_seen: impl FnOnce() -> Option<Point>,
    ) -> Result<Option<Self>, PlanError> {
        let Some(far) = self.far_side(router, free_points)? else {
            return Ok(Some(self));
        };
        let Some(seen) = last_seen() else {
            return Ok(None);
        };
        let sees = |side: &Self| !enters_obstacle(side.floors.roadmap, side.floors.outside, seen);
        Ok(match (sees(&self), sees(&far)) {
            (true, false) => Some(self),
            (false, true) => Some(far),
            _ => None,
        })
    }

    /// Another way out that no short way joins to this one, as one does round a post.
    fn far_side(
        &self,
        router: &mut Router,
        free_points: &mut FreePoints,
    ) -> Result<Option<Self>, PlanError> {
        let depth = self.leeway.depth;
        let round_a_post = PI * (self.floors.clearance + depth) + 2.0 * depth;
        for &outside in &self.far_edges {
            let mut far = Self {
                floors: Floors {
                    outside,
                    ..self.floors
                },
                far_edges: Vec::new(),
                departures: Vec::new(),
                ..*self
            };
            far.find_exits(router, free_points, 1)?;
            if let Some(exit) = far.departures.first()
                && (router.route_nearby(self.departures[0].place, exit.place, round_a_post)?)
                    .is_none()
            {
                return Ok(Some(far));
            }
        }
        Ok(None)
    }

    /// Adds the ways out that are not the nearest, and tells whether there are any.
    pub(in crate::planning) fn find_other_exits(
        &mut self,
        router: &mut Router,
        free_points: &mut FreePoints,
    ) -> Result<bool, PlanError> {
        if !self.departures[0].escape.is_empty() {
            self.find_exits(router, free_points, usize::MAX)?;
        }
        Ok(self.departures.len() > 1)
    }

    fn find_exits(
        &mut self,
        router: &mut Router,
        free_points: &mut FreePoints,
        most: usize,
    ) -> Result<(), PlanError> {
        let at_once = (router.scratch.probe).room_at(&router.space, self.floors.outside);
        self.departures = match at_once {
            Some(place) => vec![place.into()],
            None => escapes(router, free_points, &self.floors, self.longest(), most)?,
        };
        Ok(())
    }

    /// How far an escape may go once it is outside.
    fn longest(&self) -> f64 {
        let distance = match self.lead() {
            Some(_) => (self.leeway.distance - STAND_OFF).max(0.0),
            None => self.leeway.distance,
        };
        let room = self.shortfall.unwrap_or(self.floors.clearance);
        allowance(room, self.floors.clearance, distance)
    }

    /// The closest approach of an escape. `None` for a start that needs none.
    pub(in crate::planning) fn short_clearance(&self) -> Option<f64> {
        self.shortfall
    }

    /// The way out of the obstacle that the start is in.
    pub(in crate::planning) fn lead(&self) -> Option<Segment> {
        Segment::line(self.floors.start, self.floors.outside)
    }

    /// The least `escape_depth` and `escape_distance` that allow an escape of this length.
    pub(in crate::planning) fn leeway_for(&self, length: f64) -> Leeway {
        let lead = distance(self.floors.start, self.floors.outside);
        let beyond_edge = lead.min(STAND_OFF);
        Leeway {
            distance: beyond_edge + length,
            depth: (lead - beyond_edge).max(beyond_edge),
        }
    }

    /// `None` without an `escape_distance`: a start that is a hair short just steps aside.
    pub(in crate::planning) fn terms(&self) -> Option<Terms<'a>> {
        (self.leeway.distance > 0.0).then(|| Terms {
            floors: self.floors,
            longest: self.longest(),
            is_led_in: self.lead().is_some(),
        })
    }
}
