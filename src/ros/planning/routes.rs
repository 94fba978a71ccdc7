//! The last path of each client, for `route_switch_gain`.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::limits::MAX_REMEMBERED_ROUTES;
use crate::{Path, Point};

/// A goal in another frame wanders a little with localisation, and is still the same goal.
const SAME_GOAL: f64 = 0.05;

#[derive(Clone)]
pub(super) struct RouteKey {
    pub(super) id: String,
    pub(super) frame: String,
    pub(super) goal: Point,
}

impl RouteKey {
    fn matches(&self, other: &Self) -> bool {
        self.id == other.id
            && self.frame == other.frame
            && nalgebra::distance(&self.goal, &other.goal) <= SAME_GOAL
    }
}

/// The most recent first.
#[derive(Default)]
pub(super) struct Routes(VecDeque<(RouteKey, Arc<Path>)>);

impl Routes {
    pub(super) fn recall(&self, key: &RouteKey) -> Option<Arc<Path>> {
        self.0
            .iter()
            .find(|(known, _)| known.matches(key))
            .map(|(_, path)| path.clone())
    }

    pub(super) fn remember(&mut self, key: RouteKey, path: Arc<Path>) {
        self.0.retain(|(known, _)| !known.matches(&key));
        self.0.push_front((key, path));
        self.0.truncate(MAX_REMEMBERED_ROUTES);
    }
}
