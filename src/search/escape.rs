//! Leading a start that is too near an obstacle out to where the disc fits.

use super::channel::Channel;
use super::router::Router;
use super::space::Place;
use super::task::Task;
use super::{PlanError, Search};
use crate::geometry::TOUCHING;
use crate::path::Segment;

/// A start may always be this much short of the clearance, so that a pose can start the next path.
pub(super) const START_SHORTFALL: f64 = 1.0001e-3;
/// How far such a start may travel to make that up.
const SHORTFALL_TRAVEL: f64 = 0.02;
/// A point this near an obstacle is on it.
pub(super) const ON_OUTLINE: f64 = 1e-9;
/// Points at which each part of an escape is checked to be still short of the clearance.
const CHECKS_PER_SEGMENT: usize = 8;

/// How far a start that is `clearance` from the nearest obstacle may travel to get to `wanted`.
pub(super) fn allowance(clearance: f64, wanted: f64, escape_distance: f64) -> f64 {
    if wanted - clearance <= START_SHORTFALL {
        escape_distance.max(SHORTFALL_TRAVEL)
    } else {
        escape_distance
    }
}

/// Where a leg begins, and the escape that leads there, if any.
#[derive(Clone, Debug)]
pub(super) struct Departure {
    pub(super) place: Place,
    pub(super) escape: Vec<Segment>,
}

impl From<Place> for Departure {
    fn from(place: Place) -> Self {
        Self {
            place,
            escape: Vec::new(),
        }
    }
}

impl Router<'_> {
    /// Up to `most` ways out from a start that is `clearance` from an obstacle, the nearest first.
    pub(super) fn escapes(
        &mut self,
        start: Place,
        clearance: f64,
        most: usize,
    ) -> Result<Vec<Departure>, PlanError> {
        let longest = allowance(
            clearance,
            self.space.clearance(),
            self.query.escape_distance,
        );
        let mut found = Vec::new();
        if clearance < ON_OUTLINE || clearance + longest < self.space.radius {
            return Ok(found);
        }
        let tight = self.space.with_clearance(clearance);
        self.scratch
            .free_points
            .begin(&self.space, start.point, longest, start.triangle);
        while found.len() < most
            && let Some(place) = self.next_free_point()?
        {
            let task = Task {
                longest,
                ..Task::new(tight, start, place)
            };
            // Nearer than any disc comes, as a point of a path at clearance 0 may be: step aside.
            let escape = if clearance < tight.safe_distance() {
                let is_seen =
                    Channel::new(start.point, start.triangle).extend(tight.mesh, place.point);
                let step = Segment::line(start.point, place.point);
                step.filter(|step| is_seen && step.length() < TOUCHING)
                    .map(|step| vec![step])
            } else {
                self.solve(&task, Search::Shortest)?
            };
            if let Some(escape) = escape
                && !self.regains_early(&escape)
            {
                found.push(Departure { place, escape });
            }
        }
        Ok(found)
    }

    pub(super) fn next_free_point(&mut self) -> Result<Option<Place>, PlanError> {
        self.scratch
            .free_points
            .next(&self.space, &mut self.scratch.probe, &self.watch)
    }

    /// An escape ends where the disc first fits: it must not go on to squeeze through another gap.
    fn regains_early(&mut self, escape: &[Segment]) -> bool {
        let roomy = self.space.with_clearance(self.space.clearance() + TOUCHING);
        escape.iter().any(|segment| {
            (1..=CHECKS_PER_SEGMENT).any(|step| {
                let point = segment.point_at(step as f64 / CHECKS_PER_SEGMENT as f64);
                self.scratch.probe.room_at(&roomy, point).is_some()
            })
        })
    }
}
