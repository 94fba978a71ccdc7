//! The parts of borders at which the disc fits, found as a search comes to see them.

use std::ops::Range;

use super::regions::{Regions, Rule};
use crate::geometry::tangent::Tangent;
use crate::geometry::{Point, TOUCHING, Vector, advance, between, cross, distance, dot, scaled};
use crate::mesh::EdgeId;
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;

pub(super) type BorderSegmentId = u32;

/// Places on a border segment are metres along its border.
#[derive(Clone, Copy, Debug)]
pub(super) struct BorderSegment {
    pub(super) border: Tangent,
    /// The half-edges on its left and on its right. The first runs as `border` does.
    pub(super) sides: [EdgeId; 2],
    pub(super) rules: [Rule; 2],
    pub(super) span: [f64; 2],
}

impl BorderSegment {
    #[inline(always)]
    pub(super) fn point(&self, at: f64) -> Point {
        advance(self.border.from, self.border.heading, at)
    }

    #[inline(always)]
    pub(super) fn place_of(&self, point: Point) -> f64 {
        dot(self.border.heading, between(self.border.from, point))
    }

    /// What a metre along it costs: forwards for a positive `way`, or else backwards.
    pub(super) fn price_along(&self, way: f64) -> f64 {
        let heading = scaled(self.border.heading, 1_f64.copysign(way));
        (self.rules[0].price(heading)).min(self.rules[1].price(heading))
    }

    /// The side that a heading leads into. `None` if it runs along the border segment.
    pub(super) fn side_ahead(&self, heading: Vector) -> Option<usize> {
        let aside = cross(self.border.heading, heading);
        (aside.abs() > 1e-7).then_some(usize::from(aside < 0.0))
    }

    pub(super) fn least_weight(&self) -> f64 {
        self.rules[0].weight.min(self.rules[1].weight)
    }

    /// If the place is a corner of the regions, a half-edge that leaves it.
    pub(super) fn corner_at(&self, at: f64) -> Option<EdgeId> {
        let is_last = at == self.border.length;
        (at == 0.0 || is_last).then_some(self.sides[usize::from(is_last)])
    }
}

#[derive(Debug, Default)]
pub(super) struct BorderSegments {
    border_segments: Vec<BorderSegment>,
    /// By the lower of a border's half-edges, its entry in `ranges`.
    known: Marks,
    ranges: Vec<Range<BorderSegmentId>>,
    blocked: Vec<[f64; 2]>,
}

impl std::ops::Index<BorderSegmentId> for BorderSegments {
    type Output = BorderSegment;

    #[inline(always)]
    fn index(&self, border_segment: BorderSegmentId) -> &BorderSegment {
        &self.border_segments[border_segment as usize]
    }
}

impl BorderSegments {
    pub(super) fn reset(&mut self, regions: &Regions) {
        self.known.reset(regions.side_count());
        self.border_segments.clear();
        self.ranges.clear();
    }

    /// The border segments of a border, given by either half-edge.
    #[inline]
    pub(super) fn on(
        &mut self,
        side: EdgeId,
        regions: &Regions,
        space: &ConfigSpace,
        probe: &mut Probe,
    ) -> Range<BorderSegmentId> {
        let side = side.min(regions.mesh.twin(side));
        if let Some(entry) = self.known.get(side) {
            return self.ranges[entry as usize].clone();
        }
        let first = self.border_segments.len() as BorderSegmentId;
        self.find(side, regions, space, probe);
        self.known.set(side, self.ranges.len() as u32);
        self.ranges
            .push(first..self.border_segments.len() as BorderSegmentId);
        first..self.border_segments.len() as BorderSegmentId
    }

    fn find(&mut self, side: EdgeId, regions: &Regions, space: &ConfigSpace, probe: &mut Probe) {
        let border = Tangent::joining(regions.mesh.tail(side), regions.mesh.head(side));
        let sides = [side, regions.mesh.twin(side)];
        let whole = BorderSegment {
            border,
            sides,
            rules: sides.map(|side| regions.rule(side / 3)),
            span: [0.0, border.length],
        };
        find_blocked(&border, space, probe, &mut self.blocked);
        self.blocked.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let mut open = 0.0_f64;
        for &[from, to] in self.blocked.iter().chain(&[[border.length, f64::INFINITY]]) {
            let span = [open, from.min(border.length)];
            let middle = whole.point(f64::midpoint(span[0], span[1]));
            if span[0] < span[1] && space.place(middle).is_some() {
                self.border_segments.push(BorderSegment { span, ..whole });
            }
            open = open.max(to);
        }
    }
}

/// The spans of the line that are nearer than the radius to the outline of an obstacle.
fn find_blocked(
    line: &Tangent,
    space: &ConfigSpace,
    probe: &mut Probe,
    blocked: &mut Vec<[f64; 2]>,
) {
    let (mesh, radius) = (space.mesh, space.radius);
    blocked.clear();
    probe.flood(mesh, mesh.locate(line.from), |side, a, b| {
        let (a, b) = (line.coordinates(a), line.coordinates(b));
        let is_near = (a.y.min(b.y) < radius)
            & (a.y.max(b.y) > -radius)
            & (a.x.max(b.x) > -radius)
            & (a.x.min(b.x) < line.length + radius);
        if is_near && mesh.borders_free(side) {
            if a.y.abs() < radius {
                let half = (radius * radius - a.y * a.y).sqrt();
                blocked.push([a.x - half, a.x + half]);
            }
            if mesh.edge(side).width <= TOUCHING {
                blocked.extend(beside_wall(a, b, radius));
            }
        }
        is_near
    });
}

/// The span of the x axis that lies within `radius` of the wall, and not beyond its ends.
fn beside_wall(a: Point, b: Point, radius: f64) -> Option<[f64; 2]> {
    let length = distance(a, b);
    let (along, origin) = (scaled(between(a, b), 1.0 / length), -a.coords);
    let bands = [
        (dot(along, origin), along.x, [0.0, length]),
        (cross(along, origin), -along.y, [-radius, radius]),
    ];
    let mut span = [f64::NEG_INFINITY, f64::INFINITY];
    for (value, slope, bounds) in bands {
        // Without a slope both are infinite: of one sign if the axis is outside the band.
        let [first, second] = bounds.map(|bound| (bound - value) / slope);
        span = [
            span[0].max(first.min(second)),
            span[1].min(first.max(second)),
        ];
    }
    (span[0] < span[1]).then_some(span)
}
