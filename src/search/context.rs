//! The parts of a roadmap that a search reads.

use super::index::Index;
use super::space::MeshPoint;
use super::widest::Widest;
use crate::mesh::{Mesh, TriangleId};

#[derive(Clone, Copy)]
pub(crate) struct SearchContext<'a> {
    /// With the layers in it.
    pub(crate) mesh: &'a Mesh,
    /// Without them: the mesh that the index describes.
    pub(crate) base: &'a Mesh,
    pub(crate) index: Option<&'a Index>,
    /// A disc that fits in `mesh` fits in `base` once its radius is this much less.
    pub(crate) slack: f64,
    /// The size of the map, which sets the rounding error of its coordinates.
    pub(crate) extent: f64,
}

impl SearchContext<'_> {
    pub(crate) fn has_layers(&self) -> bool {
        !std::ptr::eq(self.mesh, self.base)
    }

    /// Whether the index describes this triangle of the served mesh.
    #[inline(always)]
    pub(super) fn is_indexed(&self, triangle: TriangleId) -> bool {
        !self.has_layers() || self.mesh.inherits(self.base, triangle)
    }

    pub(super) fn on_base(&self, place: MeshPoint) -> Option<MeshPoint> {
        if self.is_indexed(place.triangle) {
            return Some(place);
        }
        let triangle = self.base.locate(place.point)?;
        self.base.free[triangle as usize].then_some(MeshPoint { triangle, ..place })
    }

    /// No way in the served mesh is wider than this by more than twice the slack.
    pub(super) fn widest_on_base(&self, [a, b]: [MeshPoint; 2]) -> Option<Widest> {
        let tree = &self.index?.widest;
        Some(tree.between(
            self.base,
            self.on_base(a)?.triangle,
            self.on_base(b)?.triangle,
        ))
    }

    /// Whether that answer shows that a disc which needs this gap has no path.
    pub(super) fn is_too_narrow(&self, widest: Widest, min_gap: f64) -> bool {
        widest.width(self.base) + 2.0 * self.slack < min_gap
    }
}
