//! Tells free triangles from blocked ones.

use std::hint::select_unpredictable;

use super::operations::Draft;
use crate::geometry::Point;
use crate::mesh::sieve::Sieve;
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{EdgeId, HalfEdge, Mesh, NONE, TriangleId, sides};
use crate::outline::Role;

/// The winding number of every shape at one place.
struct Windings<'a> {
    roles: &'a [Role],
    numbers: Vec<i32>,
    /// By walkable shape, how many of its holes the place is in.
    holes: Vec<i32>,
    areas: i32,
    obstacles: i32,
}

impl<'a> Windings<'a> {
    fn outside(roles: &'a [Role]) -> Self {
        Self {
            roles,
            numbers: vec![0; roles.len()],
            holes: vec![0; roles.len()],
            areas: 0,
            obstacles: 0,
        }
    }

    fn add(&mut self, shape: usize, gain: i32) {
        let area = match self.roles[shape] {
            Role::HoleIn(area) => area as usize,
            _ => shape,
        };
        let is_walkable = |this: &Self| i32::from(this.numbers[area] != 0 && this.holes[area] == 0);
        let (was_walkable, was_inside) = (is_walkable(self), self.numbers[shape] != 0);
        self.numbers[shape] += gain;
        let entered = i32::from(self.numbers[shape] != 0) - i32::from(was_inside);
        match self.roles[shape] {
            Role::Obstacle => return self.obstacles += entered,
            Role::HoleIn(_) => self.holes[area] += entered,
            Role::Walkable => {}
        }
        self.areas += is_walkable(self) - was_walkable;
    }
}

/// Frees what is in a walkable shape and in no obstacle, going by the walls' marks.
pub(crate) fn fill_map(draft: &mut Draft, roles: &[Role]) {
    let mut seen = vec![false; draft.mesh.free.len()];
    let is_on_hull = |&triangle: &u32| {
        sides(triangle)
            .iter()
            .any(|&edge| draft.mesh.twin(edge) == NONE)
    };
    let on_hull = draft.mesh.triangles().find(is_on_hull);
    explore(
        draft,
        on_hull.unwrap_or(0),
        roles,
        |_, triangle| !std::mem::replace(&mut seen[triangle as usize], true),
        |draft, triangle, at| draft.set_free(triangle, at.areas > 0 && at.obstacles == 0),
    );
}

/// Blocks the inside of the marked obstacle, which lies strictly within a box.
pub(crate) fn fill_obstacle(draft: &mut Draft, [low, high]: [Point; 2]) {
    let Some(outside) = draft.mesh.locate(low) else {
        return;
    };
    let mut seen = SlotSet::default();
    let enter = |draft: &Draft, triangle| {
        let points = draft.mesh.corners(triangle);
        let overlaps = |axis: usize| {
            points.iter().any(|point| point[axis] >= low[axis])
                && points.iter().any(|point| point[axis] <= high[axis])
        };
        overlaps(0) && overlaps(1) && seen.insert(triangle)
    };
    explore(
        draft,
        outside,
        &[Role::Obstacle],
        enter,
        |draft, triangle, at| {
            if at.obstacles > 0 {
                draft.set_free(triangle, false);
            }
        },
    );
}

/// Searches depth first from a triangle outside all shapes, keeping the windings up to date.
fn explore(
    draft: &mut Draft,
    start: TriangleId,
    roles: &[Role],
    mut enter: impl FnMut(&Draft, TriangleId) -> bool,
    mut visit: impl FnMut(&mut Draft, TriangleId, &Windings),
) {
    let mut windings = Windings::outside(roles);
    enter(draft, start);
    // Each entry is a side to cross, and whether that is the way back.
    let mut stack = Vec::from(sides(start).map(|edge| (edge, false)));
    while let Some((edge, is_return)) = stack.pop() {
        let twin = draft.mesh.twin(edge);
        if is_return {
            cross(draft, edge, &mut windings);
        } else if twin != NONE && enter(draft, twin / 3) {
            if draft.mesh.is_wall(edge) {
                cross(draft, edge, &mut windings);
                stack.push((twin, true));
            }
            visit(draft, twin / 3, &windings);
            let onward = sides(twin / 3).into_iter().filter(|&side| side != twin);
            stack.extend(onward.map(|side| (side, false)));
        }
    }
}

/// Steps from the left of a wall to its right.
fn cross(draft: &Draft, wall: EdgeId, windings: &mut Windings) {
    for (shape, gain) in draft.marks.on(draft.mesh.ends(wall)) {
        windings.add(shape as usize, -gain);
    }
}

/// Frees all that open sides lead to from the triangles that are free.
pub(crate) fn flood_free(mesh: &mut Mesh) {
    let (triangles, free) = (mesh.edges.as_chunks::<3>().0, &mut mesh.free);
    let beyond = |triangle: TriangleId, half: &HalfEdge| {
        select_unpredictable(half.width < 0.0, triangle, half.twin / 3)
    };
    let mut memory = Vec::new();
    let mut stack = Sieve::new(&mut memory, triangles.len());
    for ([a, b, c], triangle) in triangles.iter().zip(0..) {
        let leads_to_free = |half| free[beyond(triangle, half) as usize];
        let is_reached = leads_to_free(a) | leads_to_free(b) | leads_to_free(c);
        stack.offer(triangle, is_reached & !free[triangle as usize]);
        free[triangle as usize] |= is_reached;
    }
    while let Some(triangle) = stack.pop() {
        for half in &triangles[triangle as usize] {
            let next = beyond(triangle, half);
            stack.offer(next, !std::mem::replace(&mut free[next as usize], true));
        }
    }
}
