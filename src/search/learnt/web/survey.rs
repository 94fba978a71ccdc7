//! Finds all that one circle leads to at one radius: cones name the candidates, and each is measured.

use std::f64::consts::FRAC_PI_2;

use super::glimpse::{Frame, Glimpse};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{
    Point, TOUCHING, Vector, angle_of, between, clipped, cross, direction_at, left_of,
};
use crate::mesh::{EdgeId, TriangleId, next, previous};
use crate::outline::widened;
use crate::search::arrival::{normal_at, touching};
use crate::search::learnt::circle::Circle;
use crate::search::probe::Probe;
use crate::search::rolling::{FreeArc, free_angles, free_arcs};
use crate::search::sight::cone::{Blocker, Cone, LEFT, RIGHT};
use crate::search::sight::corner::tangents_to;
use crate::search::sight::walk::{Outlook, Passage, Viewer};
use crate::search::space::ConfigSpace;

/// Triangles that one survey may read. Among thousands of posts, cones are quicker than lists.
const MOST_STEPS: usize = 40_000;
/// Steps that take as long as looking at a corner, or measuring a short tangent.
const STEPS_AT_A_CORNER: usize = 8;
/// Radians. From a longer arc, which is about half a turn, a survey looks all round.
const LONGEST_LIMITED_ARC: f64 = 3.0;

/// A tangent that was measured and found free.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Strand {
    /// The circle that it leads to, and its corner.
    pub(in crate::search) circle: Circle,
    pub(in crate::search) centre: Point,
    /// Leaves that corner, and its triangle faces the arrival.
    pub(in crate::search) spoke: EdgeId,
    pub(in crate::search) heading: Vector,
    pub(in crate::search) angle: f64,
    pub(in crate::search) length: f64,
    /// How far the disc can roll from the arrival, anticlockwise and clockwise.
    pub(in crate::search) free: [f64; 2],
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    cones: Vec<Cone>,
    /// Each with the number of triangles on the way to it.
    candidates: Vec<(Circle, EdgeId, u16)>,
    /// What the latest survey found. Its glimpses name every triangle that the disc's centre can
    /// reach, one at the corner, and those of the strands' spokes.
    pub(super) strands: Vec<Strand>,
    pub(super) glimpses: Vec<(TriangleId, Glimpse)>,
    /// A box round the triangles that its cones have entered.
    pub(super) sight: [Point; 2],
    /// Whether any part of the circle may be free.
    pub(super) has_room: bool,
    /// The work that it took, in triangles read.
    pub(super) steps: usize,
}

impl Survey {
    /// False if the corner sees too much.
    pub(super) fn run(&mut self, space: &ConfigSpace, probe: &mut Probe, circle: Circle) -> bool {
        self.cones.clear();
        self.candidates.clear();
        self.strands.clear();
        self.glimpses.clear();
        let arcs = free_arcs(space, circle.corner());
        (self.has_room, self.steps) = (!arcs.is_empty(), STEPS_AT_A_CORNER);
        let own = space.mesh.spokes[circle.corner() as usize];
        self.glimpses.push((own / 3, Glimpse::NOTHING));
        self.sight = [space.mesh.point(circle.corner()); 2];
        for arc in arcs {
            Scout::new(self, space, circle, arc).look();
        }

        self.candidates.sort_unstable();
        self.candidates.dedup_by_key(|candidate| candidate.0);
        for &(to, spoke, depth) in &self.candidates {
            self.steps += STEPS_AT_A_CORNER + usize::from(depth / 2);
            if self.steps <= MOST_STEPS
                && let Some(strand) = measured(space, probe, [circle, to], spoke)
            {
                self.glimpses.push((strand.spoke / 3, Glimpse::NOTHING));
                self.strands.push(strand);
            }
        }
        // Those that one arrival can roll on to then lie together.
        (self.strands).sort_unstable_by(|a, b| a.angle.total_cmp(&b.angle));
        self.steps <= MOST_STEPS
    }
}

/// The checks that a search makes of a tangent. `spoke` leaves the second corner.
fn measured(
    space: &ConfigSpace,
    probe: &mut Probe,
    circles: [Circle; 2],
    spoke: EdgeId,
) -> Option<Strand> {
    let [from, to] = circles.map(|circle| circle.pivot(space));
    let tangent = Tangent::between(from, to);
    let (spoke, triangle) = touching(space, spoke, normal_at(to, tangent.heading))?;
    probe.is_clear(space, triangle, &tangent).then(|| {
        let angle = angle_of(tangent.heading);
        Strand {
            circle: circles[1],
            centre: to.centre,
            spoke,
            heading: tangent.heading,
            angle,
            length: tangent.length,
            free: free_angles(space, spoke, angle - circles[1].sense() * FRAC_PI_2, None),
        }
    })
}

/// Follows every cone from one free arc to its end.
struct Scout<'a> {
    survey: &'a mut Survey,
    space: &'a ConfigSpace<'a>,
    pivot: Pivot,
    arc: FreeArc,
    /// The farthest left and right that a tangent from the arc can head.
    headings: Option<[Vector; 2]>,
}

impl<'a> Scout<'a> {
    fn new(
        survey: &'a mut Survey,
        space: &'a ConfigSpace<'a>,
        circle: Circle,
        arc: FreeArc,
    ) -> Self {
        let heading = |normal: f64| direction_at(normal + circle.sense() * FRAC_PI_2);
        Self {
            survey,
            space,
            pivot: circle.pivot(space),
            arc,
            headings: (arc.span < LONGEST_LIMITED_ARC)
                .then(|| [arc.begins + arc.span, arc.begins].map(heading)),
        }
    }

    fn look(&mut self) {
        let (mesh, centre) = (self.space.mesh, self.pivot.centre);
        let outlook = Outlook::new(self.space, self.pivot, Vector::zeros());
        for spoke in (mesh.spokes_from(self.arc.spoke)).filter(|&spoke| mesh.borders_free(spoke)) {
            let mut cone = outlook.cone_through(0, next(spoke));
            self.meets(&cone, next(spoke));
            self.meets(&cone, previous(spoke));
            for (hand, &heading) in self.headings.iter().flatten().enumerate() {
                let vertex = Vector::zeros();
                cone.narrow(Blocker { vertex, heading }, hand);
            }
            self.note(spoke / 3, &cone, 0.0);
            let side = [mesh.head(next(spoke)), mesh.tail(next(spoke))];
            self.survey.sight = side.into_iter().fold(self.survey.sight, widened);
            if let Some(ends) = self.within_reach(side) {
                cone.rays = ends.map(|end| between(centre, end));
                outlook.launch(self, cone);
            }
        }
        while self.survey.steps <= MOST_STEPS
            && let Some(cone) = self.survey.cones.pop()
        {
            outlook.advance(self, cone);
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
            && let Some(glimpse) = Glimpse::through(self.space, self.pivot, cone, &frame, squared)
        {
            self.survey.glimpses.push((triangle, glimpse));
        }
    }
}

impl Viewer for Scout<'_> {
    /// A disc may touch a corner behind a side that is too narrow, so only pinching ends a cone there.
    #[inline(always)]
    fn passage(&self, side: EdgeId) -> Passage {
        match self.space.mesh.edge(side).width > TOUCHING {
            true => Passage::Open,
            false => Passage::Shut,
        }
    }

    #[inline(always)]
    fn enters(&mut self, cone: &Cone, apex: Point) {
        self.survey.sight = widened(self.survey.sight, apex);
        let (space, mesh) = (self.space, self.space.mesh);
        let [left, right] = [mesh.tail(cone.entry), mesh.head(cone.entry)]
            .map(|end| between(self.pivot.centre, end));
        let apart = cone.window(left, right, space.slack).distance_squared();
        self.survey.steps += 1;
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
                self.survey.candidates.push((circle, spoke, cone.depth));
            }
        });
    }

    fn wait(&mut self, cone: &Cone) {
        self.survey.cones.push(*cone);
    }

    #[inline(always)]
    fn split(&mut self, _: &Cone, right: &Cone) -> Option<bool> {
        self.wait(right);
        Some(true)
    }
}
