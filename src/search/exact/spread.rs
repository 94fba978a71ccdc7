//! Finds the tangents that leave a bend: with visibility cones.

use std::f64::consts::FRAC_PI_2;

use super::bend::Bend;
use super::curve::along_wall;
use super::guide::cone_key;
use super::propose::{Proposer, Target};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{
    Point, TOUCHING, Vector, between, clipped, cross, direction_at, scaled, side_distance_squared,
};
use crate::mesh::{EdgeId, NONE, next, previous, sides};
use crate::search::arrival::is_beside;
use crate::search::circle::Circle;
use crate::search::sight::cone::{Blocker, Cone, LEFT, RIGHT};
use crate::search::sight::corner::tangents_to;
use crate::search::sight::walk::{Outlook, Passage, Viewer};

/// Measuring a tangent is put off if its cone has crossed more triangles than this.
const LONG: u16 = 32;

/// Proposes only the next corner along the wall.
pub(super) fn follow_wall(proposer: &mut Proposer) {
    let (mesh, bend) = (proposer.task.space.mesh, proposer.bend);
    let Some(spoke) = along_wall(mesh, bend.spoke, bend.sense()) else {
        return;
    };
    let pivot = Pivot {
        centre: mesh.tail(spoke),
        ..bend.pivot
    };
    let target = Target {
        pivot,
        circle: Circle::new(mesh.edge(spoke).origin, pivot.offset),
        spoke,
        is_hidden: true,
        is_lazy: false,
    };
    proposer.corner(target, &Tangent::between(bend.pivot, pivot));
}

#[inline(always)]
fn outlook_of<'a>(proposer: &Proposer<'a>) -> Outlook<'a> {
    let bend = proposer.bend;
    Outlook::new(&proposer.task.space, bend.pivot, ahead_of(bend))
}

/// The heading of arrival if the disc turns by at most half a turn from it, or else zero.
#[inline(always)]
fn ahead_of(bend: &Bend) -> Vector {
    if bend.turns_half_at_most() {
        bend.heading
    } else {
        Vector::zeros()
    }
}

pub(super) fn advance(proposer: &mut Proposer, cone: Cone) {
    outlook_of(proposer).advance(proposer, cone);
}

pub(super) fn look(proposer: &mut Proposer) {
    match proposer.bend.parent {
        NONE => look_round_start(proposer),
        _ => look_round_corner(proposer),
    }
}

/// Lines, each with a margin, that have every successor's corner on their left. One is at most a
/// disc's width outside the line of arrival, and is not past the last heading.
#[inline(always)]
fn limits_of(proposer: &Proposer) -> [Option<(Vector, f64)>; 2] {
    let (space, bend, sense) = (&proposer.task.space, proposer.bend, proposer.bend.sense());
    let last_heading = || direction_at(bend.angle + sense * bend.max_sweep);
    [
        (bend.turns_half_at_most()).then(|| {
            (
                scaled(bend.heading, sense),
                2.0 * space.radius + space.slack,
            )
        }),
        (bend.max_sweep < FRAC_PI_2).then(|| (scaled(last_heading(), -sense), space.slack)),
    ]
}

fn look_round_start(proposer: &mut Proposer) {
    let outlook = outlook_of(proposer);
    for side in sides(proposer.task.start.triangle) {
        let cone = outlook.cone_through(0, side);
        proposer.meets(&cone, side);
        outlook.launch(proposer, cone);
    }
}

/// Looks through each triangle round the corner, from that of the arrival onwards.
fn look_round_corner(proposer: &mut Proposer) {
    let (task, bend, outlook) = (proposer.task, proposer.bend, outlook_of(proposer));
    let (mesh, sense, centre) = (task.space.mesh, bend.sense(), bend.pivot.centre);
    let (limits, outer) = (limits_of(proposer), if sense > 0.0 { RIGHT } else { LEFT });
    // Handed down unchecked, it would leave all later bends without landmarks, and tied in the queue.
    let mut is_hidden = bend.is_hidden && !is_beside(&task.space, bend.spoke, bend.normal());
    let mut spoke = bend.spoke;
    loop {
        let side = next(spoke);
        let (behind, ahead, exit) = if sense > 0.0 {
            (side, previous(spoke), previous(spoke))
        } else {
            (previous(spoke), side, spoke)
        };
        let far_side = [mesh.head(side), mesh.tail(side)];
        let mut cone = Cone {
            is_hidden,
            ..outlook.cone_through(proposer.index, side)
        };
        if spoke / 3 == task.goal.triangle {
            meet_goal(proposer, &cone);
        }
        if spoke == bend.spoke {
            proposer.meets(&cone, behind);
        }
        proposer.meets(&cone, ahead);

        let within = |ends: [Point; 2], (limit, margin): (Vector, f64)| {
            clipped(
                ends,
                ends.map(|end| cross(limit, between(centre, end)) + margin),
            )
        };
        if let Some(ends) = limits.into_iter().flatten().try_fold(far_side, within) {
            if bend.turns_half_at_most() {
                let arrival = Blocker {
                    vertex: Vector::zeros(),
                    heading: bend.heading,
                };
                cone.narrow(arrival, outer);
            }
            cone.rays = [between(centre, ends[0]), between(centre, ends[1])];
            outlook.launch(proposer, cone);
        }

        let twin = mesh.edge(exit).twin;
        spoke = if sense > 0.0 { twin } else { next(twin) };
        match proposer.passage(exit) {
            Passage::Shut => return,
            _ if spoke == bend.spoke => return,
            passage => is_hidden |= passage == Passage::Recess,
        }
    }
}

fn meet_goal(proposer: &mut Proposer, cone: &Cone) {
    let tangent = proposer.tangent_to_goal();
    if !cone.blocks(&proposer.task.space, &proposer.bend.pivot, &tangent) {
        proposer.goal(&tangent);
    }
}

impl Viewer for Proposer<'_> {
    /// A side that is closed or a dead end is a recess if the start or the goal is near.
    #[inline(always)]
    fn passage(&self, side: EdgeId) -> Passage {
        let (task, mesh) = (self.task, self.task.space.mesh);
        if task.space.is_open(side) && !task.is_out_of_reach(side) {
            return if task.forbids(side) {
                Passage::Shut
            } else {
                Passage::Open
            };
        }
        let (width, reach) = (mesh.edge(side).width, 2.0 * task.space.radius);
        if width <= TOUCHING {
            return Passage::Shut;
        }
        let tail = mesh.tail(side);
        let is_near =
            |end: Point| side_distance_squared(end, tail, mesh.head(side)) < reach * reach;
        if task.squared_distance_to_ends(tail) < (reach + width).powi(2)
            && (is_near(task.start.point) || is_near(task.goal.point))
        {
            Passage::Recess
        } else {
            Passage::Shut
        }
    }

    #[inline(always)]
    fn enters(&mut self, cone: &Cone) {
        let (goal, error) = (self.task.goal, self.task.space.mesh.wall_error());
        if cone.entry / 3 == goal.triangle
            && cone.misses(between(self.bend.pivot.centre, goal.point), error) == (false, false)
        {
            meet_goal(self, cone);
        }
    }

    #[inline(always)]
    fn meets(&mut self, cone: &Cone, spoke: EdgeId) {
        let space = &self.task.space;
        let corner = space.mesh.edge(spoke).origin;
        tangents_to(space, self.bend.pivot, cone, corner, |pivot, tangent| {
            let target = Target {
                pivot,
                circle: Circle::new(corner, pivot.offset),
                spoke,
                is_hidden: cone.is_hidden,
                is_lazy: cone.depth > LONG,
            };
            self.corner(target, tangent);
        });
    }

    fn wait(&mut self, cone: &Cone) {
        (self.frontier).push_cone(cone_key(self.task, self.bend, cone), cone);
    }

    /// The part that would be popped straight away goes on.
    #[inline(never)]
    fn split(&mut self, left: &Cone, right: &Cone) -> Option<bool> {
        let left_key = cone_key(self.task, self.bend, left);
        let right_key = cone_key(self.task, self.bend, right);
        let is_left = left_key <= right_key;
        let ((key, better), (later_key, later)) = if is_left {
            ((left_key, left), (right_key, right))
        } else {
            ((right_key, right), (left_key, left))
        };
        let goes_on = key <= self.frontier.least() && key.is_finite();
        self.frontier.push_cone(later_key, later);
        if !goes_on {
            self.frontier.push_cone(key, better);
        }
        goes_on.then_some(is_left)
    }
}
