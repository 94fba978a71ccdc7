//! Sets of polygons with holes, with Boolean operations and offsets by `i_overlay`.
//!
//! Each operation rounds to a lattice of about 2²⁹ steps across its operands: 2 µm in a kilometre.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::clip::FloatClip;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineCap, LineJoin, OutlineStyle, StrokeStyle};
use i_overlay::mesh::math::MathMode;
use i_overlay::string::clip::ClipRule;

use super::Point;
use super::keyhole::single_ring;
use super::polygon::{box_round, sides_of, signed_area};

/// The most that one side of a polygon turns, where it stands for an arc.
const ARC_STEP: f64 = 0.25;
/// How far such a side cuts its arc, as a share of the radius.
pub(crate) const SAGITTA: f64 = ARC_STEP * ARC_STEP / 8.0;

type Ring = Vec<[f64; 2]>;

/// Disjoint shapes. Each is an anticlockwise ring and then its clockwise holes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Region(Vec<Vec<Ring>>);

impl Region {
    /// What the rings wind round, taken together, by the non-zero rule.
    pub(crate) fn of_rings<'a>(rings: impl IntoIterator<Item = &'a [Point]>) -> Self {
        let rings: Vec<Ring> = rings.into_iter().map(ring_of).collect();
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

    /// The union of regions that do not overlap.
    pub(crate) fn of_parts(parts: Vec<Self>) -> Self {
        Self(parts.into_iter().flat_map(|part| part.0).collect())
    }

    /// All that is within half the width of a polyline, or of a single point.
    pub(crate) fn swept(lines: &[Vec<Point>], width: f64) -> Self {
        let with_length = |line: &Vec<Point>| match line[..] {
            [only] => vec![only.into(), [only.x + 1e-3 * width, only.y]],
            _ => ring_of(line),
        };
        let style = (StrokeStyle::new(width).math(MathMode::Float))
            .line_join(LineJoin::Round(ARC_STEP))
            .start_cap(LineCap::Round(ARC_STEP))
            .end_cap(LineCap::Round(ARC_STEP));
        Self(Vec::from_iter(lines.iter().map(with_length)).stroke(style, false))
    }

    /// Dilated by a disc, or with a negative radius eroded.
    pub(crate) fn offset(&self, radius: f64) -> Self {
        if radius == 0.0 {
            return self.clone();
        }
        let style = OutlineStyle::new(radius).math(MathMode::Float);
        Self(self.0.outline(&style.line_join(LineJoin::Round(ARC_STEP))))
    }

    pub(crate) fn within(&self, other: &Self) -> Self {
        Self((self.0).overlay(&other.0, OverlayRule::Intersect, FillRule::NonZero))
    }

    /// The pieces of the polylines that are inside, in their own direction.
    pub(crate) fn clip(&self, lines: &[Vec<Point>]) -> Vec<Vec<Point>> {
        let rule = ClipRule {
            invert: false,
            boundary_included: true,
        };
        let lines = Vec::from_iter(lines.iter().map(|line| ring_of(line)));
        (lines.clip_by(&self.0, FillRule::NonZero, rule).iter())
            .map(points_of)
            .collect()
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self((self.0).overlay(&other.0, OverlayRule::Difference, FillRule::NonZero))
    }

    /// With every gap filled that is narrower than `width`. Corners stay sharp.
    pub(crate) fn closed(&self, width: f64) -> Self {
        let mitred = |by: f64| OutlineStyle::new(by).line_join(LineJoin::Miter(0.1));
        Self((self.0.outline(&mitred(width / 2.0))).outline(&mitred(-width / 2.0)))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The region is not empty.
    pub(crate) fn any_corner(&self) -> Point {
        self.0[0][0][0].into()
    }

    pub(crate) fn bounds(&self) -> [Point; 2] {
        let corners = self
            .0
            .iter()
            .flatten()
            .flatten()
            .map(|&corner| corner.into());
        if self.is_empty() {
            [Point::origin(); 2]
        } else {
            box_round(corners)
        }
    }

    pub(crate) fn perimeter(&self) -> f64 {
        let length = |ring: Vec<Point>| sides_of(&ring).map(|[a, b]| (b - a).norm()).sum::<f64>();
        self.shapes().flatten().map(length).sum()
    }

    /// Each connected shape as a region of its own.
    pub(crate) fn parts(&self) -> Vec<Self> {
        self.0
            .iter()
            .map(|shape| Self(vec![shape.clone()]))
            .collect()
    }

    pub(crate) fn area(&self) -> f64 {
        self.shapes().flatten().map(|ring| signed_area(&ring)).sum()
    }

    pub(crate) fn shapes(&self) -> impl Iterator<Item = Vec<Vec<Point>>> {
        (self.0.iter()).map(|shape| shape.iter().map(points_of).collect())
    }

    /// One ring for each shape, which the non-zero rule fills as the shape is filled.
    pub(crate) fn single_rings(&self) -> impl Iterator<Item = Vec<Point>> {
        self.shapes().map(|shape| single_ring(&shape))
    }
}

fn ring_of(points: &[Point]) -> Ring {
    points.iter().map(|&point| point.into()).collect()
}

fn points_of(ring: &Ring) -> Vec<Point> {
    ring.iter().map(|&point| point.into()).collect()
}
