//! Sets of polygons with holes, with Boolean operations and offsets by `i_overlay`.
//!
//! Each operation rounds to a lattice of about 2²⁹ steps across its operands: 2 µm in a kilometre.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};

use super::Point;
use super::keyhole::single_ring;
use super::polygon::signed_area;

type Ring = Vec<[f64; 2]>;

/// Disjoint shapes. Each is an anticlockwise ring and then its clockwise holes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Region(Vec<Vec<Ring>>);

impl Region {
    /// What the rings wind round, taken together, by the non-zero rule.
    pub(crate) fn of_rings<'a>(rings: impl IntoIterator<Item = &'a [Point]>) -> Self {
        let ring = |points: &[Point]| points.iter().map(|&point| point.into()).collect();
        let rings: Vec<Ring> = rings.into_iter().map(ring).collect();
        Self(rings.simplify_shape(FillRule::NonZero))
    }

    /// The inside of one ring of either winding.
    pub(crate) fn inside(ring: &[Point]) -> Self {
        Self::of_rings([ring])
    }

    pub(crate) fn union_of(regions: impl IntoIterator<Item = Self>) -> Self {
        let shapes: Vec<_> = regions.into_iter().flat_map(|region| region.0).collect();
        Self(shapes.simplify_shape(FillRule::NonZero))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self((self.0).overlay(&other.0, OverlayRule::Difference, FillRule::NonZero))
    }

    /// With every gap filled that is narrower than `width`. Corners stay sharp.
    pub(crate) fn closed(&self, width: f64) -> Self {
        let mitred = |by: f64| OutlineStyle::new(by).line_join(LineJoin::Miter(0.1));
        Self((self.0.outline(&mitred(width / 2.0))).outline(&mitred(-width / 2.0)))
    }

    pub(crate) fn area(&self) -> f64 {
        self.shapes().flatten().map(|ring| signed_area(&ring)).sum()
    }

    pub(crate) fn shapes(&self) -> impl Iterator<Item = Vec<Vec<Point>>> {
        let ring = |ring: &Ring| ring.iter().map(|&point| point.into()).collect();
        (self.0.iter()).map(move |shape| shape.iter().map(ring).collect())
    }

    /// One ring for each shape, which the non-zero rule fills as the shape is filled.
    pub(crate) fn single_rings(&self) -> impl Iterator<Item = Vec<Point>> {
        self.shapes().map(|shape| single_ring(&shape))
    }
}
