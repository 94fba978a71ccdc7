//! What a search must do to get every option of a query.

use crate::path::{Segment, length_of};
use crate::search::Search;
use crate::search::router::{Routed, Router};
use crate::search::space::Place;

/// Points and segments are in the roadmap's own frame.
pub(super) trait Finder {
    /// The best way for the router's disc, which fits at both places.
    fn route(&mut self, router: &mut Router, from: Place, to: Place) -> Routed;

    /// What `route` makes least, for any lines and arcs. `None` if they break a rule.
    fn cost(&mut self, segments: &[Segment]) -> Option<f64>;
}

impl Finder for Search {
    fn route(&mut self, router: &mut Router, from: Place, to: Place) -> Routed {
        router.route(from, to, *self)
    }

    fn cost(&mut self, segments: &[Segment]) -> Option<f64> {
        Some(length_of(segments))
    }
}
