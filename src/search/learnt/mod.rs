//! What searches find out about a mesh, kept for later ones.

use super::chart::Chart;

/// Shared by every roadmap that edits make of one build.
#[derive(Debug, Default)]
pub(crate) struct Learnt {}

impl Learnt {
    pub(crate) fn prepare(&self, _chart: Chart) {}

    pub(crate) fn memory_bytes(&self) -> usize {
        0
    }
}
