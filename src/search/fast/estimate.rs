//! How long the path through a corridor is, roughly, in constant time for each side.

use crate::geometry::{Point, advance, between, cross, distance, dot, scaled};
use crate::mesh::{EdgeId, next};
use crate::search::space::ConfigSpace;
use crate::search::task::Task;

/// By what share the rest of the path is overrated, which draws the search towards the goal.
const GREED: f64 = 0.05;
/// Square metres. From a root on a side, rounding must not hide the rest of that side.
const IN_LINE: f64 = 1e-9;

/// A funnel for the disc's centre that remembers only the first point of each of its two chains.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShortFunnel {
    /// The last place at which the path bends, and its length up to there.
    root: Point,
    cost: f64,
    /// The points that limit the view from the root.
    left: Point,
    right: Point,
}

/// The left and right ends of the part of a side that the disc's centre can cross.
#[inline(always)]
pub(super) fn passable_ends(space: &ConfigSpace, side: EdgeId) -> [Point; 2] {
    let (tail, head) = (space.mesh.tail(side), space.mesh.head(side));
    let (along, inset) = (
        between(tail, head),
        space.radius / space.mesh.edge(side).width,
    );
    [advance(head, along, -inset), advance(tail, along, inset)]
}

impl From<Point> for ShortFunnel {
    fn from(root: Point) -> Self {
        Self {
            root,
            cost: 0.0,
            left: root,
            right: root,
        }
    }
}

impl ShortFunnel {
    /// Positive if `b` is to the left of `a`, as seen from the root.
    #[inline(always)]
    fn turn(&self, a: Point, b: Point) -> f64 {
        cross(between(self.root, a), between(self.root, b))
    }

    /// Narrows the view to the next side.
    #[inline(always)]
    pub(super) fn pass(&mut self, space: &ConfigSpace, side: EdgeId) {
        let [left, right] = passable_ends(space, side);
        let is_left = self.turn(self.left, right) > 0.0;
        let bend = if is_left {
            self.left
        } else if self.turn(self.right, left) < 0.0 {
            self.right
        } else {
            if self.turn(self.left, left) <= 0.0 {
                self.left = left;
            }
            if self.turn(self.right, right) >= 0.0 {
                self.right = right;
            }
            return;
        };
        *self = Self {
            root: bend,
            cost: self.cost + distance(self.root, bend),
            left,
            right,
        };
        // A side seen from behind: the path has gone on round the same hand.
        if self.turn(right, left) < 0.0 {
            let bend = if is_left { left } else { right };
            (self.root, self.cost) = (bend, self.cost + distance(self.root, bend));
        }
    }

    /// Where the path to a point on the latest side, or just beyond it, bends last.
    #[inline(always)]
    fn bend_towards(&self, point: Point) -> Point {
        if self.turn(self.left, point) > IN_LINE {
            self.left
        } else if self.turn(self.right, point) < -IN_LINE {
            self.right
        } else {
            self.root
        }
    }

    #[inline(always)]
    pub(super) fn cost_to(&self, point: Point) -> f64 {
        let bend = self.bend_towards(point);
        self.cost + distance(self.root, bend) + distance(bend, point)
    }

    /// The length of the whole path through the best point of the latest side.
    #[inline]
    pub(super) fn key(&self, task: &Task, side: EdgeId) -> f64 {
        let (mesh, goal) = (task.space.mesh, task.goal.point);
        let (tail, width) = (mesh.tail(side), mesh.edge(side).width);
        let along = scaled(between(tail, mesh.head(side)), 1.0 / width);
        let in_frame = |point| {
            let offset = between(tail, point);
            (dot(along, offset), cross(along, offset).abs())
        };
        let (goal_x, goal_y) = in_frame(goal);
        let inside = |x: f64| x.min(width - task.space.radius).max(task.space.radius);
        let to_goal = |x: f64| ((goal_x - x).powi(2) + goal_y * goal_y).sqrt();

        // What the landmarks add to the straight line is taken to be linear along the side.
        let straight = [to_goal(0.0), to_goal(width)];
        let detour = |end, straight: f64| (task.bound_at(end) - straight).max(0.0);
        let detours = [detour(side, straight[0]), detour(next(side), straight[1])];
        let rise = (detours[1] - detours[0]) / width;
        let through = |aim: &dyn Fn((f64, f64)) -> f64| {
            let mut x = inside(aim(in_frame(self.root)));
            let bend = self.bend_towards(advance(tail, along, x));
            if bend != self.root {
                x = inside(aim(in_frame(bend)));
            }
            let rest = to_goal(x) + detours[0] + rise * x;
            self.cost_to(advance(tail, along, x)) + (1.0 + GREED) * rest
        };
        let direct = through(&|(x, y)| x + (goal_x - x) * y / (y + goal_y));
        if detours[0] + detours[1] == 0.0 {
            return direct;
        }
        // The best path refracts at the side, as light would.
        let slope = rise + (straight[1] - straight[0]) / width;
        let slant = slope / (1.0 - slope * slope).max(1e-6).sqrt();
        direct.min(through(&|(x, y)| x - slant * y))
    }
}
