//! The way to one stop, before it is shaped.

use super::finder::Finder;
use crate::error::PlanError;
use crate::path::Segment;
use crate::search::router::Router;
use crate::search::space::Place;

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

pub(super) struct Way {
    pub(super) from: Departure,
    pub(super) to: Place,
    pub(super) segments: Vec<Segment>,
}

impl Way {
    /// From the first of the departures that leads there.
    pub(super) fn find(
        router: &mut Router,
        finder: &mut dyn Finder,
        departures: &[Departure],
        to: Place,
    ) -> Result<Option<Self>, PlanError> {
        for from in departures {
            if let Some(segments) = finder.route(router, from.place, to)? {
                let from = from.clone();
                return Ok(Some(Self { from, to, segments }));
            }
        }
        Ok(None)
    }
}
