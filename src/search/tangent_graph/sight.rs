//! Pushing cones through the triangles, to find the corners that a bend may lead to.

use std::f64::consts::{FRAC_PI_2, PI};

use super::cone::{Blocker, Cone, LEFT, RIGHT};
use super::{TangentSearch, Task};
use crate::geometry::{
    Point, Vector, between, clipped, cross, direction_at, distance_squared, side_distance_squared,
};
use crate::roadmap::mesh::{EdgeId, next, previous};

#[derive(Clone, Copy, PartialEq)]
enum Passage {
    Open,
    /// Closed, but the start or the goal is so near that the disc may touch a corner behind it.
    Recess,
    Shut,
}

impl Task<'_> {
    #[inline(always)]
    fn passage(&self, side: EdgeId) -> Passage {
        let mesh = self.space.mesh;
        if self.space.is_open(side) {
            if self
                .channel
                .is_none_or(|channel| channel.get(side).is_some())
            {
                return Passage::Open;
            }
        } else if mesh.is_wall(side) {
            return Passage::Shut;
        }
        let (tail, reach) = (mesh.tail(side), 2.0 * self.space.radius);
        let is_near = |end: Point| {
            distance_squared(end, tail) < (reach + mesh.edge(side).width).powi(2)
                && side_distance_squared(end, tail, mesh.head(side)) < reach * reach
        };
        if is_near(self.start.point) || is_near(self.goal.point) {
            Passage::Recess
        } else {
            Passage::Shut
        }
    }

    /// Moves the cone on through a side whose ends, from the corner, are `a` and `b`.
    #[inline(always)]
    fn pass(&self, cone: &mut Cone, side: EdgeId, passage: Passage, [a, b]: [Vector; 2]) -> bool {
        cone.entry = self.space.mesh.edge(side).twin;
        cone.is_hidden |= passage == Passage::Recess;
        passage != Passage::Shut && !cone.ends_before(&self.space, a, b)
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
                window = window.and_then(|ends| clipped(ends, ends.map(depth)));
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
                cone.rays = ends.map(|end| between(centre, end));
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
        let rays = [mesh.head(side), mesh.tail(side)].map(|end| between(pivot.centre, end));
        let blockers = [LEFT, RIGHT].map(|side| Blocker::new(&task.space, pivot, rays[side], side));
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
        let rays = cone.rays;
        if task.pass(&mut cone, side, task.passage(side), rays) {
            self.wait(task, &cone);
        }
    }

    #[inline(always)]
    fn key_of(&self, task: &Task, cone: &Cone) -> f64 {
        task.guide
            .key_of_cone(task, &self.bends[cone.bend as usize], cone)
    }

    #[inline(always)]
    fn wait(&mut self, task: &Task, cone: &Cone) {
        let key = self.key_of(task, cone);
        if key.is_finite() {
            self.queue_cone(key, cone);
        }
    }

    /// Follows the cone until it ends, or splits into parts that are not the most promising.
    pub(super) fn advance(&mut self, task: &Task, mut cone: Cone) {
        let (space, mesh) = (&task.space, task.space.mesh);
        let pivot = self.bends[cone.bend as usize].pivot;
        let from_corner = |edge| between(pivot.centre, mesh.tail(edge));
        let mut ends = [from_corner(cone.entry), from_corner(next(cone.entry))];
        loop {
            if cone.entry / 3 == task.goal.triangle
                && cone.misses(between(pivot.centre, task.goal.point), space.slack) == [false; 2]
            {
                self.propose_goal(task, &cone);
            }
            let exits = [previous(cone.entry), next(cone.entry)];
            let apex = from_corner(exits[LEFT]);
            let misses = cone.misses(apex, space.slack);
            let is_seen = misses == [false; 2];
            if is_seen {
                self.propose_corner(task, &cone, exits[LEFT]);
            }
            let passages = [LEFT, RIGHT].map(|side| {
                if misses[side] {
                    Passage::Shut
                } else {
                    task.passage(exits[side])
                }
            });
            // The part that leaves on one side has the apex on its other side.
            let leave = |cone: &mut Cone, side: usize| {
                if is_seen {
                    cone.rays[1 - side] = apex;
                }
                cone.narrow(Blocker::new(space, &pivot, apex, 1 - side), 1 - side);
                task.pass(cone, exits[side], passages[side], [ends[side], apex])
            };

            let side = match passages.map(|passage| passage != Passage::Shut) {
                [false, false] => return,
                [true, false] if leave(&mut cone, LEFT) => LEFT,
                [false, true] if leave(&mut cone, RIGHT) => RIGHT,
                [true, true] => {
                    let mut parts = [cone; 2];
                    let [left, right] = &mut parts;
                    let side = match [leave(left, LEFT), leave(right, RIGHT)] {
                        [false, false] => return,
                        [true, false] => LEFT,
                        [false, true] => RIGHT,
                        [true, true] => match self.split(task, &parts) {
                            Some(side) => side,
                            None => return,
                        },
                    };
                    cone = parts[side];
                    side
                }
                _ => return,
            };
            if side == LEFT {
                ends[RIGHT] = apex
            } else {
                ends[LEFT] = apex
            }
        }
    }

    /// Queues both parts, but for one that would be popped straight away.
    #[inline(always)]
    fn split(&mut self, task: &Task, parts: &[Cone; 2]) -> Option<usize> {
        let keys = [
            self.key_of(task, &parts[LEFT]),
            self.key_of(task, &parts[RIGHT]),
        ];
        let better = usize::from(keys[RIGHT] < keys[LEFT]);
        let goes_on = keys[better] <= self.queue.least() && keys[better].is_finite();
        for side in [1 - better, better] {
            if keys[side].is_finite() && !(goes_on && side == better) {
                self.queue_cone(keys[side], &parts[side]);
            }
        }
        goes_on.then_some(better)
    }
}
