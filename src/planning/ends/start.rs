//! Where a trip's first leg may begin.

use super::berth::Berth;
use super::blend::Terms;
use super::escape::{Leeway, allowance, escapes};
use super::free_points::FreePoints;
use super::surface::Lead;
use crate::error::PlanError;
use crate::geometry::{Point, TOUCHING};
use crate::path::Segment;
use crate::planning::way::Departure;
use crate::roadmap::Roadmap;
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// A start that has a way to where the disc fits.
pub(in crate::planning) struct Start {
    /// The way to `place` from a start that is in an obstacle or under its simplified outline.
    pub(in crate::planning) lead: Option<Lead>,
    place: MeshPoint,
    /// That of `place`, if it is short.
    clearance: f64,
    /// How far an escape from `place` may go.
    distance: f64,
    berth: Berth,
    /// The nearest first. There is at least one.
    pub(in crate::planning) departures: Vec<Departure>,
}

impl Start {
    /// `None` if the start is blocked. The point is in the roadmap's own frame.
    pub(in crate::planning) fn find(
        roadmap: &Roadmap,
        router: &mut Router,
        free_points: &mut FreePoints,
        point: Point,
        leeway: Leeway,
    ) -> Result<Option<Self>, PlanError> {
        if let Some(place) = router.space.place(point) {
            let mut start = Self::at(router, free_points, place, leeway.distance)?;
            if !start.departures.is_empty() {
                start.mind_cells(roadmap, router, free_points)?;
                return Ok(Some(start));
            } else if start.clearance >= TOUCHING {
                return Ok(None);
            }
        }
        let Some(lead) = Lead::find(roadmap, router, free_points, point, leeway)? else {
            return Ok(None);
        };
        let distance = (leeway.distance - lead.beyond_edge).max(0.0);
        let start = Self::at(router, free_points, lead.to, distance)?;
        let lead = Some(lead);
        Ok((!start.departures.is_empty()).then_some(Self { lead, ..start }))
    }

    fn at(
        router: &mut Router,
        free_points: &mut FreePoints,
        place: MeshPoint,
        distance: f64,
    ) -> Result<Self, PlanError> {
        let (space, safe) = (router.space, router.space.safe_distance());
        let clearance = (router.scratch.probe).point_clearance(space.mesh, place, safe);
        let departures = match clearance >= safe {
            true => vec![place.into()],
            false => escapes(router, free_points, (place, clearance), distance, 1)?,
        };
        Ok(Self {
            lead: None,
            place,
            clearance,
            distance,
            berth: Berth::default(),
            departures,
        })
    }

    /// Puts an exit first that also keeps the start's distance from the cells, if there is one.
    fn mind_cells(
        &mut self,
        roadmap: &Roadmap,
        router: &mut Router,
        free_points: &mut FreePoints,
    ) -> Result<(), PlanError> {
        if self.departures[0].escape.is_empty() || self.distance == 0.0 {
            return Ok(());
        }
        let clearance = router.space.clearance();
        self.berth = Berth::round(roadmap, self.place.point, clearance, self.distance);
        if !self.berth.is_kept_by(&self.departures[0].escape) {
            self.find_other_exits(router, free_points)?;
        }
        Ok(())
    }

    /// Adds the ways out that are not the nearest, and tells whether there are any.
    pub(in crate::planning) fn find_other_exits(
        &mut self,
        router: &mut Router,
        free_points: &mut FreePoints,
    ) -> Result<bool, PlanError> {
        if !self.departures[0].escape.is_empty() {
            let from = (self.place, self.clearance);
            self.departures = escapes(router, free_points, from, self.distance, usize::MAX)?;
            (self.departures).sort_by_cached_key(|exit| !self.berth.is_kept_by(&exit.escape));
        }
        Ok(self.departures.len() > 1)
    }

    /// The closest approach of an escape. `None` for a start that needs none.
    pub(in crate::planning) fn short_clearance(&self) -> Option<f64> {
        match self.lead {
            Some(_) => Some(0.0),
            None => (!self.departures[0].escape.is_empty()).then_some(self.clearance),
        }
    }

    pub(in crate::planning) fn lead_segments(&self) -> &[Segment] {
        self.lead.as_ref().map_or(&[], |lead| &lead.segments)
    }

    /// `None` without an `escape_distance`: a start that is a hair short just steps aside.
    pub(in crate::planning) fn terms(&self, wanted: f64) -> Option<Terms<'_>> {
        (self.distance > 0.0).then(|| Terms {
            floor: self.clearance,
            berth: &self.berth,
            longest: allowance(self.clearance, wanted, self.distance),
            is_led_in: self.lead.is_some(),
        })
    }
}
