//! What both steps of a detour work with.

use crate::error::PlanError;
use crate::path::Segment;
use crate::planning::finder::Finder;
use crate::planning::shape::{Shape, Shaper};
use crate::planning::way::Way;
use crate::search::router::Router;

pub(in crate::planning) struct Detour<'a, 'r> {
    pub(in crate::planning) router: &'a mut Router<'r>,
    pub(in crate::planning) finder: &'a mut dyn Finder,
    pub(in crate::planning) shaper: &'a mut Shaper,
    pub(in crate::planning) preferred: f64,
    /// What all legs together may cost.
    pub(in crate::planning) budget: f64,
}

impl Detour<'_, '_> {
    pub(super) fn cost_of<'s>(&mut self, legs: impl Iterator<Item = &'s Vec<Segment>>) -> f64 {
        legs.map(|leg| self.finder.cost(leg).unwrap_or(f64::INFINITY))
            .sum()
    }

    /// The ways shaped to this preference, and what they cost then.
    pub(super) fn shaped(
        &mut self,
        ways: &[Way],
        preferred: f64,
    ) -> Result<(Vec<Shape>, f64), PlanError> {
        let shapes = (self.shaper).shape(self.router, self.finder, ways, preferred)?;
        let cost = self.cost_of(shapes.iter().map(|shape| &shape.segments));
        Ok((shapes, cost))
    }

    /// No path through the ways' stops keeps more than this throughout.
    pub(super) fn room_at_stops(&mut self, ways: &[Way]) -> f64 {
        let (mesh, probe) = (self.router.space.mesh, &mut self.router.scratch.probe);
        let stops = ways.iter().flat_map(|way| [way.from.place, way.to]);
        stops.fold(self.preferred, |least, stop| {
            probe.point_clearance(mesh, stop, least)
        })
    }

    /// The best ways that keep a clearance which the stops have, if they are within the budget.
    pub(super) fn ways_at(
        &mut self,
        ways: &[Way],
        clearance: f64,
    ) -> Result<Option<Vec<Way>>, PlanError> {
        let (mut found, mut spent) = (Vec::with_capacity(ways.len()), 0.0);
        let mut router = self.router.with_clearance(clearance);
        for way in ways {
            let Some(segments) = self.finder.route(&mut router, way.from.place, way.to)? else {
                return Ok(None);
            };
            let wider = way.rerouted(segments, clearance);
            spent += wider.cost(self.finder);
            if spent > self.budget {
                return Ok(None);
            }
            found.push(wider);
        }
        Ok(Some(found))
    }
}
