//! Picks the search that suits the roadmap's zones.

use super::finder::Finder;
use crate::error::PlanError;
use crate::path::Path;
use crate::roadmap::Roadmap;
use crate::search::Search;

/// Working memory for queries among zones.
#[derive(Debug, Default)]
pub(super) struct Weigher {}

impl Weigher {
    /// Runs a trip with the search that it needs.
    pub(super) fn plan(
        &mut self,
        _roadmap: &Roadmap,
        mut search: Search,
        trip: impl FnOnce(&mut dyn Finder) -> Result<Path, PlanError>,
    ) -> Result<Path, PlanError> {
        trip(&mut search)
    }
}
