//! What a search reads of a roadmap.

use super::index::Index;
use super::learnt::Learnt;
use crate::mesh::Mesh;

#[derive(Clone, Copy)]
pub(crate) struct Chart<'a> {
    /// With the layers in it.
    pub(crate) mesh: &'a Mesh,
    /// Without them: the mesh that the index describes.
    pub(crate) base: &'a Mesh,
    pub(crate) index: Option<&'a Index>,
    /// A disc that fits in `mesh` fits in `base` once its radius is this much less.
    pub(crate) slack: f64,
    pub(crate) learnt: &'a Learnt,
    /// The size of the map, which sets the rounding error of its coordinates.
    pub(crate) extent: f64,
}

impl Chart<'_> {
    pub(crate) fn has_layers(&self) -> bool {
        !std::ptr::eq(self.mesh, self.base)
    }
}
