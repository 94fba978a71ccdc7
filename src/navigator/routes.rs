//! The last path of each client to each of its goals, for `route_switch_gain`.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use super::trip::Trip;
use crate::geometry::{Point, distance};
use crate::path::Path;

/// Routes that are kept; the least recently planned is forgotten.
const MAX_ROUTES: usize = 256;
/// Lines and arcs in all but the latest of them together.
const MAX_SEGMENTS: usize = 250_000;
/// A goal in another frame wanders a little with localisation, and is still the same goal.
const SAME_GOAL: f64 = 0.05;

struct Remembered {
    /// The hash of the `route_id`, which may be of any length.
    client: u64,
    goal: Point,
    path: Arc<Path>,
}

#[derive(Default)]
pub(super) struct Routes {
    /// The most recent first.
    known: VecDeque<Remembered>,
    hasher: RandomState,
}

impl Routes {
    fn is_for(&self, trip: &Trip) -> impl Fn(&Remembered) -> bool + use<> {
        let (client, goal) = (self.hasher.hash_one(&trip.route_id), trip.goal.position);
        move |known| known.client == client && distance(known.goal, goal) <= SAME_GOAL
    }

    pub(super) fn recall(&self, trip: &Trip) -> Option<Arc<Path>> {
        let is_for_trip = self.is_for(trip);
        let found = self.known.iter().find(|known| is_for_trip(known));
        found.map(|known| known.path.clone())
    }

    pub(super) fn remember(&mut self, trip: &Trip, path: Arc<Path>) {
        let (is_for_trip, mut segments) = (self.is_for(trip), 0);
        self.known.retain(|known| {
            segments += known.path.segments().len();
            !is_for_trip(known) && segments <= MAX_SEGMENTS
        });
        self.known.truncate(MAX_ROUTES - 1);
        self.known.push_front(Remembered {
            client: self.hasher.hash_one(&trip.route_id),
            goal: trip.goal.position,
            path,
        });
    }
}
