//! Quickly rules out the triangles that need no Steiner point, which are nearly all.
//!
//! Inspecting one triangle is a string of branches that no processor predicts. Here the same walks
//! take their steps together, and each step keeps or drops its walk without a branch.

use std::hint::select_unpredictable;

use super::predicates::diameter_times_cross;
use super::steiner::{
    is_empty_gap, is_within_reach, mirror_image, projects_inside, reach, steiner_point,
};
use crate::geometry::{Point, advance, between, cross, distance_squared, dot, nearest_on_segment};
use crate::mesh::sieve::Sieve;
use crate::mesh::{EdgeId, Mesh, TriangleId, next, previous};

/// Triangles that are screened together, a bit for each.
const GROUP: usize = 64;
/// A triangle whose walk is longer stays a suspect.
const STEPS: usize = 16;

/// A corner that projects onto the side opposite.
#[derive(Clone, Copy, Default)]
struct Projection {
    base: EdgeId,
    /// Its triangle's place in the group.
    member: u32,
}

/// From a corner or its mirror image, across the sides that it projects onto.
#[derive(Clone, Copy, Default)]
struct Walk {
    side: EdgeId,
    /// Which projection it is of.
    index: u32,
}

/// What the steps of one walk have in common.
#[derive(Clone, Copy, Default)]
struct Course {
    from: Point,
    reach: f64,
    /// Opposite the corner on the circumcircle. A gap crosses only sides that this lies beyond.
    antipode: Point,
}

/// Memory that screening reuses.
#[derive(Default)]
pub(crate) struct Screen {
    projections: Vec<Projection>,
    courses: Vec<Course>,
    /// From the corners, from their images, after a step, and at a wall.
    walks: [Vec<Walk>; 4],
}

impl Screen {
    /// Appends, in their order, all triangles that miss a Steiner point, and a few more.
    pub(crate) fn sift(
        &mut self,
        mesh: &Mesh,
        triangles: impl Iterator<Item = TriangleId>,
        suspects: &mut Vec<TriangleId>,
    ) {
        let mut screen = |group: &[TriangleId]| {
            let mut members = self.of_group(mesh, group);
            while members != 0 {
                suspects.push(group[members.trailing_zeros() as usize]);
                members &= members - 1;
            }
        };
        let (mut group, mut count) = ([0; GROUP], 0);
        for triangle in triangles {
            group[count] = triangle;
            count += usize::from(mesh.free[triangle as usize]);
            if count == GROUP {
                screen(&group);
                count = 0;
            }
        }
        screen(&group[..count]);
    }

    /// Returns a bit for each suspect.
    fn of_group(&mut self, mesh: &Mesh, group: &[TriangleId]) -> u64 {
        let projections = project(mesh, group, &mut self.projections);
        let [direct, mirrored, onward, at_walls] = &mut self.walks;
        let counts = set_out(mesh, projections, [direct, mirrored]);
        self.courses
            .resize(self.courses.len().max(projections.len()), Course::default());
        let mut walker = Walker {
            mesh,
            projections,
            courses: &mut self.courses,
            onward,
            at_walls,
        };
        walker.walk::<false>(direct, counts[0]) | walker.walk::<true>(mirrored, counts[1])
    }
}

fn project<'a>(
    mesh: &Mesh,
    group: &[TriangleId],
    memory: &'a mut Vec<Projection>,
) -> &'a [Projection] {
    let mut projections = Sieve::new(memory, 3 * group.len());
    for (&triangle, member) in group.iter().zip(0..) {
        let halves = &mesh.edges[3 * triangle as usize..][..3];
        let vertex = |side: usize| mesh.vertex(halves[side].origin);
        let vertices = [vertex(0), vertex(1), vertex(2)];
        for (base, right, left) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let (a1, a2, a3) = (vertices[left], vertices[base].point, vertices[right].point);
            let base = 3 * triangle + base as u32;
            let projects = !a1.corner[0][0].is_nan() & projects_inside(a1.point, a2, a3);
            projections.offer(Projection { base, member }, projects);
        }
    }
    projections.kept()
}

/// Takes the first step from each corner and from its image, where half the walks end. Returns how
/// many go on in each list.
fn set_out(mesh: &Mesh, projections: &[Projection], lists: [&mut Vec<Walk>; 2]) -> [usize; 2] {
    let [direct, mirrored] = lists;
    let mut direct = Sieve::new(direct, projections.len());
    let mut mirrored = Sieve::new(mirrored, projections.len());
    for (&Projection { base, .. }, index) in projections.iter().zip(0..) {
        let (left, is_wall) = (mesh.edge(previous(base)), mesh.is_wall(base));
        let (corner, ahead) = (mesh.point(left.origin), Ahead::of(mesh, base));
        let (side, goes_on) = ahead.exit(corner);
        let side = select_unpredictable(is_wall, base, side);
        direct.offer(Walk { side, index }, goes_on | is_wall);
        let (side, goes_on) = ahead.exit(mirror_image(corner, ahead.tail, ahead.head));
        mirrored.offer(Walk { side, index }, goes_on & !mesh.has_wall(base / 3));
    }
    [direct.kept().len(), mirrored.kept().len()]
}

/// The triangle beyond a side.
struct Ahead {
    tail: Point,
    head: Point,
    apex: Point,
    by_tail: EdgeId,
    by_head: EdgeId,
}

impl Ahead {
    #[inline(always)]
    fn of(mesh: &Mesh, side: EdgeId) -> Self {
        let twin = mesh.twin(side);
        Self {
            tail: mesh.tail(side),
            head: mesh.tail(twin),
            apex: mesh.tail(previous(twin)),
            by_tail: next(twin),
            by_head: previous(twin),
        }
    }

    /// The further side that a point projects onto, and whether there is one.
    #[inline(always)]
    fn exit(&self, from: Point) -> (EdgeId, bool) {
        let keeps_tail = projects_inside(from, self.tail, self.apex);
        (
            select_unpredictable(keeps_tail, self.by_tail, self.by_head),
            keeps_tail | projects_inside(from, self.apex, self.head),
        )
    }
}

impl Course {
    #[inline(always)]
    fn of<const IS_MIRRORED: bool>(mesh: &Mesh, base: EdgeId) -> Self {
        let (right, left) = (mesh.edge(next(base)), mesh.edge(previous(base)));
        let (a1, a2, a3) = (
            mesh.point(left.origin),
            mesh.tail(base),
            mesh.point(right.origin),
        );
        let reach = reach(mesh, right.width, left.width);
        if IS_MIRRORED {
            let from = mirror_image(a1, a2, a3);
            return Self {
                from,
                reach,
                antipode: from,
            };
        }
        let (u, v) = (between(a1, a2), between(a1, a3));
        // Rounding may only move the antipode farther away.
        let least_cross = (cross(u, v) - 1e-12 * (dot(u, u) + dot(v, v))).max(0.0);
        Self {
            from: a1,
            reach,
            antipode: advance(a1, diameter_times_cross(u, v), 1.000_001 / least_cross),
        }
    }
}

struct Walker<'a> {
    mesh: &'a Mesh,
    projections: &'a [Projection],
    /// By projection.
    courses: &'a mut [Course],
    onward: &'a mut Vec<Walk>,
    at_walls: &'a mut Vec<Walk>,
}

impl Walker<'_> {
    /// Takes the first `count` walks to their ends. Returns a bit for each suspect.
    fn walk<const IS_MIRRORED: bool>(&mut self, walks: &mut Vec<Walk>, mut count: usize) -> u64 {
        let (mesh, projections, courses) = (self.mesh, self.projections, &mut *self.courses);
        for &Walk { index, .. } in &walks[..count] {
            courses[index as usize] =
                Course::of::<IS_MIRRORED>(mesh, projections[index as usize].base);
        }
        let (mut at_walls, mut steps) = (Sieve::new(self.at_walls, count), 0);
        while count > 0 && steps < STEPS {
            let mut onward = Sieve::new(self.onward, count);
            for &walk in &walks[..count] {
                let Course {
                    from,
                    reach,
                    antipode,
                } = courses[walk.index as usize];
                let (ahead, is_wall) = (Ahead::of(mesh, walk.side), mesh.is_wall(walk.side));
                let Ahead { tail, head, .. } = ahead;
                let misses_gaps = cross(between(tail, head), between(tail, antipode)) > 0.0;
                let is_near =
                    is_within_reach(from, tail, head, reach) | !(IS_MIRRORED | misses_gaps);
                at_walls.offer(walk, is_near & is_wall);
                let (side, goes_on) = ahead.exit(from);
                onward.offer(Walk { side, ..walk }, is_near & !is_wall & goes_on);
            }
            (count, steps) = (onward.kept().len(), steps + 1);
            std::mem::swap(walks, self.onward);
        }

        let mut suspects = 0;
        for walk in &walks[..count] {
            suspects |= 1 << projections[walk.index as usize].member;
        }
        for &Walk { side, index } in at_walls.kept() {
            let Projection { base, member } = projections[index as usize];
            let corner = mesh.point(mesh.apex(base));
            let foot = nearest_on_segment(corner, mesh.tail(side), mesh.head(side));
            let is_narrow = IS_MIRRORED
                | (distance_squared(corner, foot) < courses[index as usize].reach)
                | is_empty_gap(mesh, base, foot);
            let has_room = steiner_point(mesh, corner, side).is_some();
            suspects |= u64::from(is_narrow & has_room) << member;
        }
        suspects
    }
}
