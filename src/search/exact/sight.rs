//! Pushing cones through the triangles, to find the corners that a bend may lead to.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{TangentSearch, Task};
use crate::geometry::{
    Point, TOUCHING, Vector, between, clipped, cross, direction_at, distance_squared,
    side_distance_squared,
};
use crate::mesh::{EdgeId, next, previous};
use crate::search::sight::cone::{Blocker, Cone, LEFT, RIGHT, shifts};

/// Triangles after which a cone that has not split takes its turn in the queue again.
const LONGEST_RUN: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Passage {
    Open,
    /// Closed or a dead end, but the start or the goal is so near that the disc may touch a corner behind it.
    Recess,
    Shut,
}

impl Task<'_> {
    #[inline(always)]
    fn passage(&self, side: EdgeId) -> Passage {
        let (mesh, is_open) = (self.space.mesh, self.needs_view(side));
        if is_open
            && self
                .channel
                .is_none_or(|channel| channel.get(side).is_some())
        {
            return Passage::Open;
        }
        let (tail, reach) = (mesh.tail(side), 2.0 * self.space.radius);
        let from_ends =
            distance_squared(self.start.point, tail).min(distance_squared(self.goal.point, tail));
        let may_be_near = from_ends < (reach + mesh.edge(side).width).powi(2);
        let is_near =
            |end: Point| side_distance_squared(end, tail, mesh.head(side)) < reach * reach;
        if may_be_near & (mesh.edge(side).width > TOUCHING)
            && (is_near(self.start.point) || is_near(self.goal.point))
        {
            Passage::Recess
        } else {
            Passage::Shut
        }
    }

    /// Moves the cone on through a side that is not shut, given its ends from the corner.
    #[inline(always)]
    fn pass(
        &self,
        cone: &mut Cone,
        side: EdgeId,
        passage: Passage,
        left: Vector,
        right: Vector,
    ) -> bool {
        cone.entry = self.space.mesh.edge(side).twin;
        cone.is_hidden |= passage == Passage::Recess;
        !(cone.is_pinched && cone.ends_before(&self.space, left, right))
    }
}

impl TangentSearch {
    pub(super) fn look_round_start(&mut self, task: &Task) {
        for side in 3 * task.start.triangle..3 * task.start.triangle + 3 {
            let cone = self.first_cone(task, 0, side);
            self.propose_corner(task, &cone, side);
            self.launch(task, cone, side);
        }
    }

    /// Looks through each triangle round the corner, from that of the arrival onwards.
    pub(super) fn look_round_corner(&mut self, task: &Task, index: u32, first: EdgeId) {
        let (mesh, bend) = (task.space.mesh, self.bends[index as usize]);
        let (sense, centre) = (bend.sense(), bend.pivot.centre);
        let last_heading =
            (bend.max_sweep < FRAC_PI_2).then(|| direction_at(bend.angle + sense * bend.max_sweep));
        let outer = if sense > 0.0 { RIGHT } else { LEFT };
        let (mut spoke, mut is_hidden) = (first, bend.is_hidden);
        loop {
            let side = next(spoke);
            let mut cone = Cone {
                is_hidden,
                ..self.first_cone(task, index, side)
            };
            if spoke / 3 == task.goal.triangle {
                self.propose_goal(task, &cone);
            }
            let (behind, ahead, exit) = if sense > 0.0 {
                (side, previous(spoke), previous(spoke))
            } else {
                (previous(spoke), side, spoke)
            };
            if spoke == first {
                self.propose_corner(task, &cone, behind);
            }
            self.propose_corner(task, &cone, ahead);

            // A successor's corner is at most a disc's width outside the line of arrival, and is
            // not past the last heading.
            let mut window = Some([mesh.head(side), mesh.tail(side)]);
            let mut keep = |heading: Vector, inwards: f64, margin: f64| {
                let depth = |end| inwards * cross(heading, between(centre, end)) + margin;
                window = window.and_then(|ends| clipped(ends, [depth(ends[0]), depth(ends[1])]));
            };
            if bend.max_sweep <= PI {
                keep(
                    bend.heading,
                    sense,
                    2.0 * task.space.radius + task.space.slack,
                );
                let arrival = Blocker {
                    vertex: Vector::zeros(),
                    heading: bend.heading,
                };
                cone.narrow(arrival, outer);
            }
            if let Some(heading) = last_heading {
                keep(heading, -sense, task.space.slack);
            }
            if let Some(ends) = window {
                cone.rays = [between(centre, ends[0]), between(centre, ends[1])];
                self.launch(task, cone, side);
            }

            let twin = mesh.edge(exit).twin;
            spoke = if sense > 0.0 { twin } else { next(twin) };
            match task.passage(exit) {
                Passage::Shut => return,
                _ if spoke == first => return,
                passage => is_hidden |= passage == Passage::Recess,
            }
        }
    }

    /// The cone from a bend through a whole side of a triangle that holds it.
    #[inline(always)]
    fn first_cone(&self, task: &Task, bend: u32, side: EdgeId) -> Cone {
        let (mesh, pivot) = (task.space.mesh, &self.bends[bend as usize].pivot);
        let rays = [
            between(pivot.centre, mesh.head(side)),
            between(pivot.centre, mesh.tail(side)),
        ];
        let shifts = shifts(&task.space, pivot);
        let blockers = [
            Blocker::new(rays[LEFT], shifts[LEFT]),
            Blocker::new(rays[RIGHT], shifts[RIGHT]),
        ];
        let mut cone = Cone {
            bend,
            entry: side,
            rays,
            blockers,
            is_pinched: false,
            is_hidden: false,
        };
        cone.check_pinch();
        cone
    }

    #[inline(always)]
    fn launch(&mut self, task: &Task, mut cone: Cone, side: EdgeId) {
        let ([left, right], passage) = (cone.rays, task.passage(side));
        if passage != Passage::Shut && task.pass(&mut cone, side, passage, left, right) {
            self.wait(task, &cone);
        }
    }

    fn wait(&mut self, task: &Task, cone: &Cone) {
        let key = cone.key(task, &self.bends[cone.bend as usize]);
        self.queue_cone(key, cone);
    }

    /// Follows the cone until it ends, or splits into parts that are not the most promising.
    pub(super) fn advance(&mut self, task: &Task, mut cone: Cone) {
        let (space, mesh) = (&task.space, task.space.mesh);
        let pivot = self.bends[cone.bend as usize].pivot;
        let (shifts, error) = (shifts(space, &pivot), mesh.wall_error());
        let from_corner = |edge| between(pivot.centre, mesh.tail(edge));
        let (mut left, mut right) = (from_corner(cone.entry), from_corner(next(cone.entry)));
        for _ in 0..LONGEST_RUN {
            if cone.entry / 3 == task.goal.triangle
                && cone.misses(between(pivot.centre, task.goal.point), error) == (false, false)
            {
                self.propose_goal(task, &cone);
            }
            let (left_exit, right_exit) = (previous(cone.entry), next(cone.entry));
            let apex = from_corner(left_exit);
            let (by_left, by_right) = match cone.misses(apex, error) {
                (true, _) => (Passage::Shut, task.passage(right_exit)),
                (_, true) => (task.passage(left_exit), Passage::Shut),
                _ => {
                    self.propose_corner(task, &cone, left_exit);
                    let passages = (task.passage(left_exit), task.passage(right_exit));
                    if passages.0 == Passage::Shut {
                        cone.rays[LEFT] = apex;
                    } else if passages.1 == Passage::Shut {
                        cone.rays[RIGHT] = apex;
                    }
                    passages
                }
            };

            let goes_left = if by_left == Passage::Shut {
                cone.pass_by(apex, LEFT, shifts[LEFT]);
                (by_right != Passage::Shut
                    && task.pass(&mut cone, right_exit, by_right, apex, right))
                .then_some(false)
            } else if by_right == Passage::Shut {
                cone.pass_by(apex, RIGHT, shifts[RIGHT]);
                task.pass(&mut cone, left_exit, by_left, left, apex)
                    .then_some(true)
            } else {
                let mut other = cone;
                (cone.rays[RIGHT], other.rays[LEFT]) = (apex, apex);
                cone.pass_by(apex, RIGHT, shifts[RIGHT]);
                other.pass_by(apex, LEFT, shifts[LEFT]);
                let goes_left = match (
                    task.pass(&mut cone, left_exit, by_left, left, apex),
                    task.pass(&mut other, right_exit, by_right, apex, right),
                ) {
                    (true, true) => self.split(task, &cone, &other),
                    (false, false) => None,
                    (goes_left, _) => Some(goes_left),
                };
                if goes_left == Some(false) {
                    cone = other;
                }
                goes_left
            };
            match goes_left {
                Some(true) => right = apex,
                Some(false) => left = apex,
                None => return,
            }
        }
        self.wait(task, &cone);
    }

    /// Queues both parts, but for one that would be popped straight away: is that the left one?
    #[inline(never)]
    fn split(&mut self, task: &Task, left: &Cone, right: &Cone) -> Option<bool> {
        let bend = &self.bends[left.bend as usize];
        let (left_key, right_key) = (left.key(task, bend), right.key(task, bend));
        let is_left = left_key <= right_key;
        let ((key, better), (later_key, later)) = if is_left {
            ((left_key, left), (right_key, right))
        } else {
            ((right_key, right), (left_key, left))
        };
        let goes_on = key <= self.queue.least() && key.is_finite();
        self.queue_cone(later_key, later);
        if !goes_on {
            self.queue_cone(key, better);
        }
        goes_on.then_some(is_left)
    }
}
