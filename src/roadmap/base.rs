//! The map with its keepout zones: all that an index depends on.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::map::Obstacle;
use crate::mesh::build::Stages;
use crate::mesh::{Mesh, Site};
use crate::outline::Cells;
use crate::search::Index;

pub(super) struct Base {
    pub(super) site: Site,
    pub(super) mesh: Arc<Mesh>,
    /// The grid and the mask that the mesh was made from.
    pub(super) cells: Option<Arc<Cells>>,
    pub(super) mask: Option<Arc<Cells>>,
    /// The keepout zones that are in the mesh.
    pub(super) zones: Arc<[Obstacle]>,
    pub(super) stages: Stages,
    /// With the time that it took.
    pub(super) index: OnceLock<(Index, Duration)>,
}

impl Base {
    /// Whether edits alone made this of an earlier base, and all that blocked there still does.
    /// `proven` is as for [`Cells::blocks_all_of`].
    pub(super) fn only_adds_to(&self, earlier: &Self, proven: &mut Cells) -> bool {
        let mask = |base: &Self| base.mask.as_ref().map(Arc::as_ptr);
        let cells = self.cells.as_ref().zip(earlier.cells.as_ref());
        self.mesh.history.is_related(&earlier.mesh.history)
            && mask(self) == mask(earlier)
            && self.zones == earlier.zones
            && cells.is_some_and(|(now, before)| now.blocks_all_of(before, proven))
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.mesh.memory_bytes()
            + self
                .index
                .get()
                .map_or(0, |(index, _)| index.memory_bytes())
    }
}
