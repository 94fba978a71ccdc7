//! Follows every visibility cone from one arc to its end.

use std::f64::consts::FRAC_PI_2;

use super::layout::DirectedArc;
use super::region::{Frame, VisibleRegion};
use super::table::Regions;
use crate::geometry::tangent::Pivot;
use crate::geometry::{Point, TOUCHING, Vector, between, clipped, cross, direction_at, left_of};
use crate::mesh::{EdgeId, TriangleId, next, previous};
use crate::search::circle::Circle;
use crate::search::space::ConfigSpace;
use crate::search::visibility::cone::{Blocker, Cone, LEFT, RIGHT};
use crate::search::visibility::corner::tangents_to;
use crate::search::visibility::walk::{ConeCaster, ConeVisitor, Passage};

/// Radians. From a longer arc, which is about half a turn, cones are cast all round.
const LONGEST_LIMITED_ARC: f64 = 3.0;

/// A circle that a tangent may lead to, with a half-edge that leaves its corner.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub(super) circle: Circle,
    pub(super) spoke: EdgeId,
}

#[derive(Default)]
pub(super) struct Seen {
    pub(super) candidates: Vec<Candidate>,
    /// They hold every point that the disc's centre can reach on a tangent.
    pub(super) regions: Regions,
    /// The triangles that the cones crossed, and about those that checking the candidates will.
    pub(super) steps: usize,
}

/// Regions are noted only in triangles that are `wanted`.
pub(super) fn candidates(
    space: &ConfigSpace,
    arc: &DirectedArc,
    wanted: impl Fn(TriangleId) -> bool,
) -> Seen {
    let (free, heading) = (arc.free, |normal: f64| {
        direction_at(normal + arc.sense() * FRAC_PI_2)
    });
    let mut collector = Collector {
        seen: Seen::default(),
        cones: Vec::new(),
        space,
        pivot: arc.pivot,
        wanted,
        headings: (free.span < LONGEST_LIMITED_ARC)
            .then(|| [free.begins + free.span, free.begins].map(heading)),
    };
    collector.look(free.spoke);
    let mut seen = collector.seen;
    seen.candidates.sort_unstable();
    seen.candidates.dedup_by_key(|candidate| candidate.circle);
    seen.regions.shrink_to_fit();
    seen
}

struct Collector<'a, F> {
    seen: Seen,
    cones: Vec<Cone>,
    space: &'a ConfigSpace<'a>,
    pivot: Pivot,
    wanted: F,
    /// The farthest left and right that a tangent from the arc can head.
    headings: Option<[Vector; 2]>,
}

impl<F: Fn(TriangleId) -> bool> Collector<'_, F> {
    fn look(&mut self, first: EdgeId) {
        let (mesh, centre) = (self.space.mesh, self.pivot.centre);
        let caster = ConeCaster::new(self.space, self.pivot, Vector::zeros());
        for spoke in (mesh.spokes_from(first)).filter(|&spoke| mesh.borders_free(spoke)) {
            let mut cone = caster.cone_through(0, next(spoke));
            self.meets(&cone, next(spoke));
            self.meets(&cone, previous(spoke));
            for (hand, &heading) in self.headings.iter().flatten().enumerate() {
                let vertex = Vector::zeros();
                cone.narrow(Blocker { vertex, heading }, hand);
            }
            self.note(spoke / 3, &cone, 0.0);
            let side = [mesh.head(next(spoke)), mesh.tail(next(spoke))];
            if let Some(ends) = self.within_reach(side) {
                cone.rays = ends.map(|end| between(centre, end));
                caster.launch(self, cone);
            }
        }
        while let Some(cone) = self.cones.pop() {
            caster.advance(self, cone);
        }
    }

    /// The part of a side that holds all the ends of tangents from the arc, and their corners. None
    /// is more than a disc's width outside either heading, or behind the arc.
    #[inline(always)]
    fn within_reach(&self, side: [Point; 2]) -> Option<[Point; 2]> {
        let Some([left, right]) = self.headings else {
            return Some(side);
        };
        let (ahead, width) = (left + right, 2.0 * self.space.radius + self.space.slack);
        let backwards = left_of(ahead) / ahead.norm();
        [left, -right, backwards]
            .into_iter()
            .try_fold(side, |ends, limit| {
                let depth = |end| width - cross(limit, between(self.pivot.centre, end));
                clipped(ends, ends.map(depth))
            })
    }

    /// `squared` is that of the shortest tangent that may end in the triangle.
    #[inline(always)]
    fn note(&mut self, triangle: TriangleId, cone: &Cone, squared: f64) {
        // No point of a triangle is farther from all its vertices than its longest side over √3.
        let frame = Frame::of(self.space.mesh, triangle);
        if frame.longest >= 3f64.sqrt() * self.space.safe_distance()
            && let Some(region) =
                VisibleRegion::through(self.space, self.pivot, cone, &frame, squared)
        {
            self.seen.regions.push((triangle, region));
        }
    }
}

impl<F: Fn(TriangleId) -> bool> ConeVisitor for Collector<'_, F> {
    /// A disc may touch a corner behind a side that is too narrow, so only pinching ends a cone there.
    #[inline(always)]
    fn passage(&self, side: EdgeId) -> Passage {
        match self.space.mesh.edge(side).width > TOUCHING {
            true => Passage::Open,
            false => Passage::Shut,
        }
    }

    #[inline(always)]
    fn enters(&mut self, cone: &Cone) {
        self.seen.steps += 1;
        if !(self.wanted)(cone.entry / 3) {
            return;
        }
        let (space, mesh) = (self.space, self.space.mesh);
        let [left, right] = [mesh.tail(cone.entry), mesh.head(cone.entry)]
            .map(|end| between(self.pivot.centre, end));
        let apart = cone.window(left, right, space.slack).distance_squared();
        self.note(cone.entry / 3, cone, apart - space.radius.powi(2));
    }

    #[inline(always)]
    fn meets(&mut self, cone: &Cone, spoke: EdgeId) {
        let corner = self.space.mesh.edge(spoke).origin;
        tangents_to(self.space, self.pivot, cone, corner, |pivot, tangent| {
            if self.headings.is_none_or(|limits| {
                cross(limits[LEFT], tangent.heading) <= 0.0
                    && cross(limits[RIGHT], tangent.heading) >= 0.0
            }) {
                let circle = Circle::new(corner, pivot.offset);
                self.seen.candidates.push(Candidate { circle, spoke });
                self.seen.steps += usize::from(cone.depth / 2);
            }
        });
    }

    fn wait(&mut self, cone: &Cone) {
        self.cones.push(*cone);
    }

    #[inline(always)]
    fn split(&mut self, _: &Cone, right: &Cone) -> Option<bool> {
        self.wait(right);
        Some(true)
    }
}
