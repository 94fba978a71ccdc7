//! The way to one stop, before it is shaped.

use super::finder::Finder;
use crate::error::PlanError;
use crate::path::Segment;
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// Where a leg begins, and the escape that leads there, if any.
#[derive(Clone, Debug)]
pub(super) struct Departure {
    pub(super) place: MeshPoint,
    pub(super) escape: Vec<Segment>,
}

impl From<MeshPoint> for Departure {
    fn from(place: MeshPoint) -> Self {
        Self {
            place,
            escape: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Way {
    pub(super) from: Departure,
    pub(super) to: MeshPoint,
    pub(super) segments: Vec<Segment>,
    /// The clearance that it was searched at.
    pub(super) clearance: f64,
}

impl Way {
    /// From the first of the departures that leads there.
    pub(super) fn find(
        router: &mut Router,
        finder: &mut dyn Finder,
        departures: &[Departure],
        to: MeshPoint,
    ) -> Result<Option<Self>, PlanError> {
        for from in departures {
            if let Some(segments) = finder.route(router, from.place, to)? {
                return Ok(Some(Self {
                    from: from.clone(),
                    to,
                    segments,
                    clearance: router.space.clearance(),
                }));
            }
        }
        Ok(None)
    }

    /// Between the same places by other segments, which were searched at `clearance`.
    pub(super) fn rerouted(&self, segments: Vec<Segment>, clearance: f64) -> Self {
        Self {
            from: self.from.clone(),
            to: self.to,
            segments,
            clearance,
        }
    }

    pub(super) fn cost(&self, finder: &mut dyn Finder) -> f64 {
        finder.cost(&self.segments).unwrap_or(f64::INFINITY)
    }

    /// The closest approach to an obstacle, or `least` if that is less.
    pub(super) fn closest_approach(&self, router: &mut Router, least: f64) -> f64 {
        let radius = router.space.with_clearance(self.clearance).radius;
        // A way that bends round a corner is known to be at its clearance.
        let is_arc = |segment: &Segment| matches!(segment, Segment::Arc { .. });
        if least <= radius || self.segments.iter().any(is_arc) {
            return least.min(radius);
        }
        let probe = &mut router.scratch.probe;
        let least = probe.point_clearance(router.space.mesh, self.to, least);
        probe.path_clearance(&router.space, &self.segments, least)
    }
}
