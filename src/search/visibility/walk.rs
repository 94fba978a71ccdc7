//! Pushing cones through the triangles, to find the corners that a pivot may lead to.

use super::cone::{Blocker, Cone, LEFT, RIGHT, shifts};
use crate::geometry::tangent::Pivot;
use crate::geometry::{Vector, between, cross, dot};
use crate::mesh::{EdgeId, next, previous};
use crate::search::space::ConfigSpace;

/// Triangles after which a cone that has not split waits for its turn again.
const LONGEST_RUN: usize = 24;
/// Radians. Well under the turn that a search takes for rounding.
const DEAD_AHEAD: f64 = 2.5e-13;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::search) enum Passage {
    Open,
    /// No path leads through, but the disc may touch a corner behind it.
    Recess,
    Shut,
}

/// Decides where cones may go and when, and is told what they meet.
pub(in crate::search) trait ConeVisitor {
    fn passage(&self, side: EdgeId) -> Passage;

    /// The cone is in the triangle of its `entry`.
    fn enters(&mut self, cone: &Cone);

    /// The cone holds the vertex at the tail of `spoke`.
    fn meets(&mut self, cone: &Cone, spoke: EdgeId);

    /// Keeps the cone for a later [`ConeCaster::advance`].
    fn wait(&mut self, cone: &Cone);

    /// Keeps both parts, or all but one that goes on at once: is that the left one?
    fn split(&mut self, left: &Cone, right: &Cone) -> Option<bool>;
}

/// A triangle that a cone has entered. Vectors are from the pivot's centre.
struct Fork {
    /// Of the side by which it entered.
    ends: [Vector; 2],
    apex: Vector,
    /// The cone holds the apex.
    is_met: bool,
    exits: [EdgeId; 2],
    passages: [Passage; 2],
}

/// The circle from which cones look.
pub(in crate::search) struct ConeCaster<'a> {
    space: &'a ConfigSpace<'a>,
    pivot: Pivot,
    shifts: [f64; 2],
    /// The heading of arrival if the disc turns by at most half a turn from it, or else zero.
    ahead: Vector,
}

impl<'a> ConeCaster<'a> {
    #[inline(always)]
    pub(in crate::search) fn new(space: &'a ConfigSpace<'a>, pivot: Pivot, ahead: Vector) -> Self {
        Self {
            space,
            pivot,
            shifts: shifts(space, &pivot),
            ahead,
        }
    }

    #[inline(always)]
    fn ray_to(&self, spoke: EdgeId) -> Vector {
        between(self.pivot.centre, self.space.mesh.tail(spoke))
    }

    /// The cone through a whole side of a triangle that holds the pivot's centre.
    #[inline(always)]
    pub(in crate::search) fn cone_through(&self, node: u32, side: EdgeId) -> Cone {
        let rays = [self.ray_to(next(side)), self.ray_to(side)];
        let mut cone = Cone {
            node,
            entry: side,
            rays,
            blockers: [
                Blocker::new(rays[LEFT], self.shifts[LEFT]),
                Blocker::new(rays[RIGHT], self.shifts[RIGHT]),
            ],
            is_pinched: false,
            is_hidden: false,
            depth: 0,
        };
        cone.check_pinch();
        cone
    }

    /// Sends a cone from [`Self::cone_through`] through its side.
    #[inline(always)]
    pub(in crate::search) fn launch(&self, visitor: &mut impl ConeVisitor, mut cone: Cone) {
        let (side, [left, right]) = (cone.entry, cone.rays);
        self.hand_over(&mut cone, next(side), LEFT);
        self.hand_over(&mut cone, side, RIGHT);
        if self.pass(&mut cone, side, visitor.passage(side), [left, right]) {
            visitor.wait(&cone);
        }
    }

    /// Follows the cone until it ends, or splits into parts that all wait.
    pub(in crate::search) fn advance(&self, visitor: &mut impl ConeVisitor, mut cone: Cone) {
        let error = self.space.mesh.wall_error();
        let (mut left, mut right) = (self.ray_to(cone.entry), self.ray_to(next(cone.entry)));
        for _ in 0..LONGEST_RUN {
            cone.depth = cone.depth.saturating_add(1);
            let exits = [previous(cone.entry), next(cone.entry)];
            visitor.enters(&cone);
            let apex = self.ray_to(exits[LEFT]);
            let is_met = cone.misses(apex, error) == (false, false);
            if is_met {
                visitor.meets(&cone, exits[LEFT]);
            }
            // A vertex on a ray splits nothing. The part without width would see nothing new, and
            // would split again at each post of a row.
            let mut passages = [Passage::Shut; 2];
            if cross(cone.rays[LEFT], apex) >= 0.0 {
                passages[RIGHT] = visitor.passage(exits[RIGHT]);
            } else if cross(apex, cone.rays[RIGHT]) >= 0.0 {
                passages[LEFT] = visitor.passage(exits[LEFT]);
            } else {
                passages = [visitor.passage(exits[LEFT]), visitor.passage(exits[RIGHT])];
                if passages[LEFT] == Passage::Shut {
                    cone.rays[LEFT] = apex;
                } else if passages[RIGHT] == Passage::Shut {
                    cone.rays[RIGHT] = apex;
                }
            }

            let fork = Fork {
                apex,
                is_met,
                exits,
                passages,
                ends: [left, right],
            };
            let goes_left = match passages {
                [Passage::Shut, Passage::Shut] => None,
                [Passage::Shut, _] => self.take(&mut cone, &fork, RIGHT).then_some(false),
                [_, Passage::Shut] => self.take(&mut cone, &fork, LEFT).then_some(true),
                _ => {
                    let mut other = cone;
                    (cone.rays[RIGHT], other.rays[LEFT]) = (apex, apex);
                    let goes_left = match (
                        self.take(&mut cone, &fork, LEFT),
                        self.take(&mut other, &fork, RIGHT),
                    ) {
                        // A pinched part ends within a few triangles, sooner than it is queued.
                        (true, true) if cone.is_pinched != other.is_pinched => {
                            self.advance(visitor, if cone.is_pinched { cone } else { other });
                            Some(other.is_pinched)
                        }
                        (true, true) => {
                            cone.trim(self.space, [left, apex], LEFT);
                            other.trim(self.space, [apex, right], RIGHT);
                            visitor.split(&cone, &other)
                        }
                        (false, false) => None,
                        (goes_left, _) => Some(goes_left),
                    };
                    if goes_left == Some(false) {
                        cone = other;
                    }
                    goes_left
                }
            };
            match goes_left {
                Some(true) => right = apex,
                Some(false) => left = apex,
                None => return,
            }
        }
        visitor.wait(&cone);
    }

    /// Moves the cone on through one exit of a triangle. False if it ends there.
    #[inline(always)]
    fn take(&self, cone: &mut Cone, fork: &Fork, exit: usize) -> bool {
        let (hand, mut ends) = (1 - exit, fork.ends);
        ends[hand] = fork.apex;
        cone.pass_by(fork.apex, hand, self.shifts[hand]);
        if fork.is_met {
            self.hand_over(cone, fork.exits[LEFT], hand);
        }
        self.pass(cone, fork.exits[exit], fork.passages[exit], ends)
    }

    /// A corner dead ahead on the inner hand is touched by every tangent that gets past it, so what
    /// lies beyond is that corner's to find. Otherwise each post of a row would see all the others.
    #[inline(always)]
    fn hand_over(&self, cone: &mut Cone, spoke: EdgeId, hand: usize) {
        if (hand == LEFT) != (self.pivot.offset > 0.0) {
            return;
        }
        let (mesh, vertex) = (self.space.mesh, self.ray_to(spoke));
        if cross(self.ahead, vertex).abs() < DEAD_AHEAD * dot(self.ahead, vertex)
            && mesh.is_corner(mesh.edge(spoke).origin)
            && !cone.is_pinched
        {
            cone.blockers[hand] = Blocker::new(vertex, self.shifts[hand]);
            cone.is_pinched = true;
        }
    }

    /// Moves the cone on through a side, given its left and right end. False if it ends there.
    #[inline(always)]
    fn pass(&self, cone: &mut Cone, side: EdgeId, passage: Passage, ends: [Vector; 2]) -> bool {
        cone.entry = self.space.mesh.edge(side).twin;
        cone.is_hidden |= passage == Passage::Recess;
        passage != Passage::Shut
            && !(cone.is_pinched && cone.ends_before(self.space, ends[LEFT], ends[RIGHT]))
    }
}
