//! Sorts out the triangles that need no Steiner point, which are nearly all.
//!
//! Inspecting one triangle is a string of branches that no processor predicts. Here the same walks
//! take their steps together, and each step keeps or drops its walk without a branch.

use std::hint::select_unpredictable;

use super::predicates::diameter_times_cross;
use super::steiner::{
    is_empty_gap, is_within_reach, mirror_image, projects_inside, reach, steiner_point,
};
use crate::geometry::{Point, advance, between, cross, distance_squared, dot, nearest_on_segment};
use crate::mesh::{EdgeId, Mesh, TriangleId, next, previous};

/// Triangles that are screened together, a bit for each.
const GROUP: usize = 64;
/// A triangle whose walk is longer stays a suspect.
const STEPS: usize = 16;

/// A corner that projects onto the side opposite.
#[derive(Clone, Copy, Default)]
struct Projection {
    corner: Point,
    /// The corner's mirror image.
    image: Point,
    /// Opposite the corner on the circumcircle. A gap crosses only sides that this lies beyond.
    antipode: Point,
    reach: f64,
    base: EdgeId,
    /// Its triangle's place in the group.
    member: u32,
}

/// From a corner or its mirror image, across the sides that it projects onto.
#[derive(Clone, Copy, Default)]
struct Walk {
    side: EdgeId,
    projection: u32,
}

#[derive(Default)]
pub(crate) struct Screen {
    projections: Vec<Projection>,
    /// Before a step, after it, and those that have come to a wall.
    walks: Vec<Walk>,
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

    fn of_group(&mut self, mesh: &Mesh, group: &[TriangleId]) -> u64 {
        // Entries are written before it is known whether they count.
        let room = 3 * group.len() + 1;
        if self.projections.len() < room {
            self.projections.resize(room, Projection::default());
            self.walks.resize(3 * room, Walk::default());
        }
        let count = project(mesh, group, &mut self.projections);
        let projections = &mut self.projections[..count];
        for projection in &mut *projections {
            projection.complete(mesh);
        }
        let walks = &mut self.walks[..3 * room];
        walk::<false>(mesh, projections, walks) | walk::<true>(mesh, projections, walks)
    }
}

/// Returns how many projections there are.
fn project(mesh: &Mesh, group: &[TriangleId], projections: &mut [Projection]) -> usize {
    let mut count = 0;
    for (&triangle, member) in group.iter().zip(0..) {
        let halves = &mesh.edges[3 * triangle as usize..][..3];
        let vertex = |side: usize| mesh.vertex(halves[side].origin);
        let vertices = [vertex(0), vertex(1), vertex(2)];
        for (base, right, left) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let (a1, a2, a3) = (vertices[left], vertices[base].point, vertices[right].point);
            let projection = &mut projections[count];
            (projection.base, projection.member) = (3 * triangle + base as u32, member);
            count += usize::from(!a1.corner[0][0].is_nan() & projects_inside(a1.point, a2, a3));
        }
    }
    count
}

impl Projection {
    /// Works out all that follows from the base.
    #[inline(always)]
    fn complete(&mut self, mesh: &Mesh) {
        let (right, left) = (mesh.edge(next(self.base)), mesh.edge(previous(self.base)));
        let (a1, a2, a3) = (
            mesh.point(left.origin),
            mesh.tail(self.base),
            mesh.point(right.origin),
        );
        let (u, v) = (between(a1, a2), between(a1, a3));
        // Rounding may only move the antipode farther away.
        let least_cross = (cross(u, v) - 1e-12 * (dot(u, u) + dot(v, v))).max(0.0);
        self.antipode = advance(a1, diameter_times_cross(u, v), 1.000_001 / least_cross);
        (self.corner, self.image) = (a1, mirror_image(a1, a2, a3));
        self.reach = reach(mesh, right.width, left.width);
    }
}

/// Takes the walks from the corners, or from their images. Returns a bit for each suspect.
fn walk<const IS_MIRRORED: bool>(
    mesh: &Mesh,
    projections: &[Projection],
    lists: &mut [Walk],
) -> u64 {
    let room = lists.len() / 3;
    let (mut walks, rest) = lists.split_at_mut(room);
    let (mut onward, at_walls) = rest.split_at_mut(room);
    let (mut walking, mut arrived) = (0, 0);
    for (&Projection { base, reach, .. }, projection) in projections.iter().zip(0..) {
        walks[walking] = Walk {
            side: base,
            projection,
        };
        walking += usize::from(!IS_MIRRORED | (reach > 0.0) & !mesh.is_wall(base));
    }
    for _ in 0..STEPS {
        let mut count = 0;
        for &walk in &walks[..walking] {
            let (side, projection) = (walk.side, &projections[walk.projection as usize]);
            let from = if IS_MIRRORED {
                projection.image
            } else {
                projection.corner
            };
            let (twin, is_wall) = (mesh.twin(side), mesh.is_wall(side));
            let (by_tail, by_head) = (next(twin), previous(twin));
            let (tail, head, apex) = (mesh.tail(side), mesh.tail(twin), mesh.tail(by_head));
            let misses_gaps = cross(between(tail, head), between(tail, projection.antipode)) > 0.0;
            let is_near =
                is_within_reach(from, tail, head, projection.reach) | !(IS_MIRRORED | misses_gaps);
            at_walls[arrived] = walk;
            arrived += usize::from(is_near & is_wall);

            let keeps_tail = projects_inside(from, tail, apex);
            let side = select_unpredictable(keeps_tail, by_tail, by_head);
            onward[count] = Walk { side, ..walk };
            count +=
                usize::from(is_near & !is_wall & (keeps_tail | projects_inside(from, apex, head)));
        }
        (walks, onward, walking) = (onward, walks, count);
        if walking == 0 {
            break;
        }
    }
    let mut suspects = 0;
    for walk in &walks[..walking] {
        suspects |= 1 << projections[walk.projection as usize].member;
    }
    for &Walk { side, projection } in &at_walls[..arrived] {
        let from = &projections[projection as usize];
        let foot = nearest_on_segment(from.corner, mesh.tail(side), mesh.head(side));
        let is_narrow = IS_MIRRORED
            | (distance_squared(from.corner, foot) < from.reach)
            | is_empty_gap(mesh, from.base, foot);
        let has_room = steiner_point(mesh, from.corner, side).is_some();
        suspects |= u64::from(is_narrow & has_room) << from.member;
    }
    suspects
}
