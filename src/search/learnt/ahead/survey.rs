//! Finds one circle's view: cones for the smallest disc of a band name the candidates, and a flood
//! along each finds the radii that it allows.

use super::link::{BAND, Link};
use super::radii::Radii;
use super::store::{Block, block_of};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, TOUCHING, Vector, between, cross, left_of, scaled};
use crate::mesh::{EdgeId, next, previous};
use crate::outline::{enclose, widened};
use crate::search::arrival::{facing, normal_at, touching};
use crate::search::learnt::circle::Circle;
use crate::search::probe::Probe;
use crate::search::sight::cone::Cone;
use crate::search::sight::walk::{Outlook, Passage, Viewer};
use crate::search::space::ConfigSpace;

/// Triangles that one view may read. Among thousands of posts, cones are quicker than lists.
const MOST_STEPS: usize = 40_000;
/// Radii at which a link is measured, until one is free.
const MEASUREMENTS: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Survey {
    cones: Vec<Cone>,
    candidates: Vec<(Circle, EdgeId, Radii)>,
    links: Vec<Link>,
    /// What the latest view has read.
    pub(super) blocks: Vec<Block>,
    /// A box round the triangles that its cones have entered.
    pub(super) sight: [Point; 2],
    /// The triangles that it has read, with repeats.
    pub(super) steps: usize,
}

impl Survey {
    /// The disc of `space` does not matter. `None` if the corner sees too much for a list to be of use.
    pub(super) fn view(
        &mut self,
        space: &ConfigSpace,
        probe: &mut Probe,
        circle: Circle,
    ) -> Option<Box<[Link]>> {
        let space = &space.with_clearance(BAND[0]);
        self.steps = 0;
        self.blocks.clear();
        self.links.clear();
        self.look(space, circle);
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.sort_unstable_by_key(|candidate| candidate.0);
        candidates.dedup_by_key(|candidate| candidate.0);
        for (to, spoke, radii) in candidates.drain(..) {
            if self.steps <= MOST_STEPS {
                let link = self.link(space, probe, [circle, to], spoke, radii);
                self.links.extend(link);
            }
        }
        self.candidates = candidates;

        let fan = space.mesh.fan(circle.corner());
        self.blocks.extend(fan.map(|spoke| block_of(spoke / 3)));
        self.blocks.sort_unstable();
        self.blocks.dedup();
        self.links.sort_by(|a, b| b.most.total_cmp(&a.most));
        (self.steps <= MOST_STEPS).then(|| self.links.as_slice().into())
    }

    #[inline(always)]
    fn read(&mut self, side: EdgeId) {
        self.steps += 1;
        if self.blocks.last() != Some(&block_of(side / 3)) {
            self.blocks.push(block_of(side / 3));
        }
    }

    fn look(&mut self, space: &ConfigSpace, circle: Circle) {
        let (mesh, pivot) = (space.mesh, circle.pivot(space));
        let outlook = Outlook::new(space, pivot, Vector::zeros());
        let [x, y] = mesh.vertex(circle.corner()).corner[usize::from(circle.sense() < 0.0)];
        self.cones.clear();
        let fan = mesh
            .fan(circle.corner())
            .filter(|&spoke| mesh.borders_free(spoke));
        self.sight = enclose(fan.flat_map(|spoke| mesh.corners(spoke / 3))).unwrap_or_default();
        let mut scout = Scout {
            survey: self,
            space,
            circle,
            pivot,
            first_heading: -Vector::new(x.into(), y.into()),
        };
        for spoke in (mesh.fan(circle.corner())).filter(|&spoke| mesh.borders_free(spoke)) {
            let cone = outlook.cone_through(0, next(spoke));
            scout.meets(&cone, next(spoke));
            scout.meets(&cone, previous(spoke));
            outlook.launch(&mut scout, cone);
        }
        while scout.survey.steps <= MOST_STEPS
            && let Some(cone) = scout.survey.cones.pop()
        {
            outlook.advance(&mut scout, cone);
        }
    }

    /// `spoke` leaves the second corner where the first sees it. `None` if no radius is left.
    fn link(
        &mut self,
        space: &ConfigSpace,
        probe: &mut Probe,
        circles: [Circle; 2],
        mut spoke: EdgeId,
        mut radii: Radii,
    ) -> Option<Link> {
        let mesh = space.mesh;
        let centres = circles.map(|circle| mesh.point(circle.corner()));
        if circles[0].sense() == circles[1].sense() {
            let normal = scaled(
                left_of(between(centres[0], centres[1])),
                -circles[1].sense(),
            );
            spoke = facing(mesh, spoke, normal)?;
        }
        probe.flood(mesh, [spoke / 3], |side, a, b| {
            if side % 3 == 0 {
                self.read(side);
            }
            let (a, b) = (radii.coordinates(a), radii.coordinates(b));
            if radii.may_reach(a, a) {
                radii.avoid(a);
            }
            !mesh.is_wall(side) && !radii.is_empty() && radii.may_reach(a, b)
        });
        if radii.is_empty() {
            return None;
        }

        let mut radius = radii.most * (1.0 - 1e-4);
        let mut measured = 0.0;
        for _ in 0..MEASUREMENTS {
            let space = space.with_clearance(radius);
            if space.radius <= radii.most && is_free(&space, probe, circles, spoke) {
                measured = (space.radius as f32).next_down();
                break;
            }
            radius = radii.least + 0.6 * (radius - radii.least);
        }
        Some(Link {
            centre: centres[1],
            circle: circles[1],
            spoke,
            least: (radii.least as f32).next_down(),
            most: (radii.most as f32).next_up(),
            measured,
        })
    }
}

/// The check that a search makes of a tangent. `spoke` leaves the second corner.
fn is_free(space: &ConfigSpace, probe: &mut Probe, circles: [Circle; 2], spoke: EdgeId) -> bool {
    let [from, to] = circles.map(|circle| circle.pivot(space));
    let tangent = Tangent::between(from, to);
    !from.squeezes(&to)
        && touching(space, spoke, normal_at(to, tangent.heading))
            .is_some_and(|(_, triangle)| probe.is_clear(space, triangle, &tangent))
}

/// Follows every cone to its end.
struct Scout<'a> {
    survey: &'a mut Survey,
    space: &'a ConfigSpace<'a>,
    circle: Circle,
    pivot: Pivot,
    /// The earliest heading that the corner's walls allow. Zero at a post.
    first_heading: Vector,
}

impl Viewer for Scout<'_> {
    /// A disc may touch a corner behind a side that is too narrow, so only pinching ends a cone
    /// there. No target is more than a disc's width outside the first heading.
    #[inline(always)]
    fn passage(&self, side: EdgeId) -> Passage {
        let mesh = self.space.mesh;
        let is_outside = |end| {
            let ray = between(self.pivot.centre, end);
            self.circle.sense() * cross(self.first_heading, ray) < -2.1 * BAND[1]
        };
        if mesh.edge(side).width <= TOUCHING
            || is_outside(mesh.tail(side)) && is_outside(mesh.head(side))
        {
            Passage::Shut
        } else {
            Passage::Open
        }
    }

    #[inline(always)]
    fn enters(&mut self, cone: &Cone, apex: Point) {
        self.survey.sight = widened(self.survey.sight, apex);
        self.survey.read(cone.entry);
    }

    fn meets(&mut self, cone: &Cone, spoke: EdgeId) {
        let (space, mesh) = (self.space, self.space.mesh);
        let corner = mesh.edge(spoke).origin;
        if !mesh.is_corner(corner) {
            return;
        }
        let ends = [mesh.vertex(self.circle.corner()), mesh.vertex(corner)];
        let range = [space.radius, BAND[1]];
        for sense in [1.0, -1.0] {
            let mut radii = Radii::new(ends, [self.circle.sense(), sense], range, space.slack);
            if radii.is_empty() {
                continue;
            }
            // The blockers mostly set the limit, which keeps the flood narrow from its first step.
            for blocker in cone.blockers {
                radii.avoid(radii.coordinates(self.pivot.centre + blocker.vertex));
            }
            let circle = Circle::new(corner, sense);
            let tangent = || Tangent::between(self.pivot, circle.pivot(space));
            if !radii.is_empty() && !cone.blocks(space, &self.pivot, &tangent()) {
                self.survey.candidates.push((circle, spoke, radii));
            }
        }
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
