//! Inserts points into a Delaunay triangulation, by Bowyer and Watson's method.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::geometry::{Point, between, cross, orientation};
use crate::mesh::draft::{Fault, is_in_circle};
use crate::mesh::{NONE, VertexId};

/// A half-edge while there are no walls. Triangle `t` has those from `4t` to `4t + 2`, and one that
/// is unused: nothing then needs a division.
#[derive(Clone, Copy)]
pub(super) struct Half {
    /// The vertex of its triangle that is not on it.
    pub(super) apex: VertexId,
    pub(super) twin: u32,
}

impl Half {
    pub(super) const UNUSED: Self = Self::new(NONE, NONE);

    pub(super) const fn new(apex: VertexId, twin: u32) -> Self {
        Self { apex, twin }
    }
}

#[inline(always)]
pub(super) fn next(half: u32) -> u32 {
    select_unpredictable(half & 2 == 0, half + 1, half & !3)
}

#[inline(always)]
pub(super) fn previous(half: u32) -> u32 {
    select_unpredictable(half & 3 == 0, half + 2, half.wrapping_sub(1))
}

/// A side of the cavity round a new point, anticlockwise.
#[derive(Clone, Copy)]
struct Rim {
    from: VertexId,
    to: VertexId,
    /// The half that faces away from the cavity.
    outside: u32,
}

/// The triangles whose circumcircles hold a new point.
#[derive(Default)]
struct Cavity {
    untested: Vec<Rim>,
    rim: Vec<Rim>,
    /// The first half of each.
    triangles: Vec<u32>,
}

/// Inserts those vertices whose cavities have only `own` vertices, and returns the others. All must
/// be new, and strictly inside the hull.
pub(super) fn insert_all(
    halves: &mut Vec<Half>,
    points: &[Point],
    vertices: &[VertexId],
    own: Range<VertexId>,
) -> Result<Vec<VertexId>, Fault> {
    let (mut cavity, mut left_out, mut near) = (Cavity::default(), Vec::new(), 0);
    for (index, &vertex) in vertices.iter().enumerate() {
        let point = points[vertex as usize];
        near = locate(halves, points, near, point).ok_or(Fault::Degenerate(point))?;
        if cavity.dig(halves, points, near, point, &own) {
            cavity.fill(halves, vertex);
            let following = vertices.get(index + 1).unwrap_or(&vertex);
            near = cavity.facing(points, point, points[*following as usize]);
        } else {
            left_out.push(vertex);
        }
    }
    Ok(left_out)
}

/// Walks from one triangle to that under a point. Both are named by their first half.
#[inline(always)]
fn locate(halves: &[Half], points: &[Point], first: u32, point: Point) -> Option<u32> {
    let apex = |half: u32| halves[half as usize].apex;
    let is_beyond = |from: VertexId, to: VertexId| {
        orientation(points[from as usize], points[to as usize], point) < 0.0
    };
    let (mut entry, mut from, mut to) = (first, apex(first + 1), apex(first + 2));
    let is_behind = is_beyond(from, to);
    entry = select_unpredictable(is_behind, halves[first as usize].twin, entry);
    (from, to) = select_unpredictable(is_behind, (to, from), (from, to));
    // With ties a fixed choice between two exits could lead in circles; a random one cannot.
    let mut coin = 1_u32;
    loop {
        let apex = halves.get(entry as usize)?.apex;
        let (by_head, by_tail) = (is_beyond(to, apex), is_beyond(apex, from));
        if u8::from(by_head) + u8::from(by_tail) == 0 {
            return Some(entry & !3);
        }
        coin = coin.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let keeps_head = by_head & (!by_tail | (coin >> 31 == 0));
        let exit = select_unpredictable(keeps_head, next(entry), previous(entry));
        entry = halves[exit as usize].twin;
        from = select_unpredictable(keeps_head, apex, from);
        to = select_unpredictable(keeps_head, to, apex);
    }
}

impl Cavity {
    /// Spreads from the triangle under the point. Returns whether all its vertices are `own`.
    #[inline(always)]
    fn dig(
        &mut self,
        halves: &[Half],
        points: &[Point],
        first: u32,
        point: Point,
        own: &Range<VertexId>,
    ) -> bool {
        let half = |index: u32| halves[index as usize];
        let rim = |from, to, outside| Rim { from, to, outside };
        let (a, b, c) = (half(first), half(first + 1), half(first + 2));
        self.rim.clear();
        self.triangles.clear();
        self.triangles.push(first);
        self.untested
            .extend([rim(a.apex, b.apex, c.twin), rim(c.apex, a.apex, b.twin)]);
        let (mut side, mut is_own) = (rim(b.apex, c.apex, a.twin), true);
        loop {
            let Rim { from, to, outside } = side;
            if let Some(&Half { apex, .. }) = halves.get(outside as usize) {
                let (by_tail, by_head) = (half(next(outside)).twin, half(previous(outside)).twin);
                let triangle = [points[from as usize], points[to as usize], point];
                if is_in_circle(triangle, points[apex as usize]) {
                    self.triangles.push(outside & !3);
                    self.untested.push(rim(apex, to, by_head));
                    side = rim(from, apex, by_tail);
                    continue;
                }
            }
            self.rim.push(side);
            is_own &= from.wrapping_sub(own.start) < own.end - own.start;
            match self.untested.pop() {
                Some(following) => side = following,
                None => return is_own,
            }
        }
    }

    /// With a fan round the vertex, which has two triangles more than the cavity had.
    #[inline(always)]
    fn fill(&mut self, halves: &mut Vec<Half>, centre: VertexId) {
        let new = halves.len() as u32;
        halves.extend([Half::UNUSED; 8]);
        self.triangles.extend([new, new + 4, self.triangles[0]]);
        let mut before = new + 4;
        for (side, slots) in self.rim.iter().zip(self.triangles.windows(2)) {
            let (slot, after) = (slots[0], slots[1]);
            halves[slot as usize..][..3].copy_from_slice(&[
                Half::new(centre, side.outside),
                Half::new(side.from, after + 2),
                Half::new(side.to, before + 1),
            ]);
            if let Some(outside) = halves.get_mut(side.outside as usize) {
                outside.twin = slot;
            }
            before = slot;
        }
    }

    /// The triangle of the fan that a line from its centre to a point runs through.
    #[inline(always)]
    fn facing(&self, points: &[Point], centre: Point, point: Point) -> u32 {
        let line = between(centre, point);
        let is_left =
            |vertex: VertexId| cross(line, between(centre, points[vertex as usize])) > 0.0;
        let (mut found, mut was_left) = (self.triangles[0], true);
        for (side, &triangle) in self.rim.iter().zip(&self.triangles) {
            let is_left = is_left(side.to);
            found = select_unpredictable(is_left & !was_left, triangle, found);
            was_left = is_left;
        }
        found
    }
}
