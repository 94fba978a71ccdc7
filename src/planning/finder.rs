//! What a search must do to get every option of a query.

use crate::error::PlanError;
use crate::path::{Segment, length_of};
use crate::search::Search;
use crate::search::marks::Marks;
use crate::search::router::{Routed, Router};
use crate::search::space::MeshPoint;

/// Points and segments are in the roadmap's own frame. The defaults suit a search for the least
/// length.
pub(super) trait Finder {
    /// The best way for the router's disc, which fits at both places.
    fn route(&mut self, router: &mut Router, from: MeshPoint, to: MeshPoint) -> Routed;

    /// Whether there is a quicker search to fall back on.
    fn can_hurry(&self) -> bool;

    /// Falls back on it for the rest of the query.
    fn hurry(&mut self);

    /// The best way that is like a `previous` one, which crossed the sides in `channel`.
    fn route_like(
        &mut self,
        router: &mut Router,
        channel: &Marks,
        _previous: &[Segment],
        from: MeshPoint,
        to: MeshPoint,
    ) -> Routed {
        router.route_within(channel, from, to)
    }

    /// What `route` makes least, for any lines and arcs. `None` if they break a rule.
    fn cost(&mut self, segments: &[Segment]) -> Option<f64> {
        Some(length_of(segments))
    }

    /// No way of this cost is longer.
    fn longest_for(&self, cost: f64) -> f64 {
        cost
    }

    /// A way in parts without corners, each of which is shaped with its ends fixed.
    fn stretches(
        &mut self,
        _router: &mut Router,
        segments: Vec<Segment>,
        _preferred: f64,
    ) -> Result<Vec<Vec<Segment>>, PlanError> {
        Ok(vec![segments])
    }

    /// Whether shaping may turn one stretch into the other.
    fn allows(&mut self, _plain: &[Segment], _shaped: &[Segment]) -> bool {
        true
    }
}

impl Finder for Search {
    fn route(&mut self, router: &mut Router, from: MeshPoint, to: MeshPoint) -> Routed {
        router.route(from, to, *self)
    }

    fn can_hurry(&self) -> bool {
        *self != Self::Fast
    }

    fn hurry(&mut self) {
        *self = Self::Fast;
    }
}
