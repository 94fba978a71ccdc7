//! Finds the tangents that leave a node, with visibility cones.

use std::f64::consts::FRAC_PI_2;

use super::cone_bound::cone_key;
use super::curve::along_wall;
use super::expansion::{Expansion, Target};
use super::node::SearchNode;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{
    Point, TOUCHING, Vector, between, clipped, cross, direction_at, scaled, side_distance_squared,
};
use crate::mesh::{EdgeId, NONE, next, previous, sides};
use crate::search::arrival::is_beside;
use crate::search::circle::Circle;
use crate::search::visibility::cone::{Blocker, Cone, LEFT, RIGHT};
use crate::search::visibility::corner::tangents_to;
use crate::search::visibility::walk::{ConeCaster, ConeVisitor, Passage};

/// A tangent is checked lazily if its cone has crossed more triangles than this.
const LONG: u16 = 32;

/// Proposes only the next corner along the wall.
pub(super) fn follow_wall(expansion: &mut Expansion) {
    let (mesh, node) = (expansion.task.space.mesh, expansion.node);
    let Some(spoke) = along_wall(mesh, node.spoke, node.sense()) else {
        return;
    };
    let pivot = Pivot {
        centre: mesh.tail(spoke),
        ..node.pivot
    };
    let target = Target {
        pivot,
        circle: Circle::new(mesh.edge(spoke).origin, pivot.offset),
        spoke,
        is_hidden: true,
        is_lazy: false,
    };
    expansion.corner(target, &Tangent::between(node.pivot, pivot));
}

#[inline(always)]
fn caster_of<'a>(expansion: &Expansion<'a>) -> ConeCaster<'a> {
    let node = expansion.node;
    ConeCaster::new(&expansion.task.space, node.pivot, ahead_of(node))
}

/// The heading of arrival if the disc turns by at most half a turn from it, or else zero.
#[inline(always)]
fn ahead_of(node: &SearchNode) -> Vector {
    if node.turns_half_at_most() {
        node.heading
    } else {
        Vector::zeros()
    }
}

pub(super) fn advance(expansion: &mut Expansion, cone: Cone) {
    caster_of(expansion).advance(expansion, cone);
}

pub(super) fn look(expansion: &mut Expansion) {
    match expansion.node.parent {
        NONE => look_round_start(expansion),
        _ => look_round_corner(expansion),
    }
}

/// Lines, each with a margin, that have every successor's corner on their left. One is at most a
/// disc's width outside the line of arrival, and is not past the last heading.
#[inline(always)]
fn limits_of(expansion: &Expansion) -> [Option<(Vector, f64)>; 2] {
    let (space, node, sense) = (
        &expansion.task.space,
        expansion.node,
        expansion.node.sense(),
    );
    let last_heading = || direction_at(node.angle + sense * node.max_sweep);
    [
        (node.turns_half_at_most()).then(|| {
            (
                scaled(node.heading, sense),
                2.0 * space.radius + space.slack,
            )
        }),
        (node.max_sweep < FRAC_PI_2).then(|| (scaled(last_heading(), -sense), space.slack)),
    ]
}

fn look_round_start(expansion: &mut Expansion) {
    let caster = caster_of(expansion);
    for side in sides(expansion.task.start.triangle) {
        let cone = caster.cone_through(0, side);
        expansion.meets(&cone, side);
        caster.launch(expansion, cone);
    }
}

/// Looks through each triangle round the corner, from that of the arrival onwards.
fn look_round_corner(expansion: &mut Expansion) {
    let (task, node, caster) = (expansion.task, expansion.node, caster_of(expansion));
    let (mesh, sense, centre) = (task.space.mesh, node.sense(), node.pivot.centre);
    let (limits, outer) = (limits_of(expansion), if sense > 0.0 { RIGHT } else { LEFT });
    // If the flag were inherited unchecked, no later node could use the landmarks.
    let mut is_hidden = node.is_hidden && !is_beside(&task.space, node.spoke, node.normal());
    let mut spoke = node.spoke;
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
            ..caster.cone_through(expansion.index, side)
        };
        if spoke / 3 == task.goal.triangle {
            meet_goal(expansion, &cone);
        }
        if spoke == node.spoke {
            expansion.meets(&cone, behind);
        }
        expansion.meets(&cone, ahead);

        let within = |ends: [Point; 2], (limit, margin): (Vector, f64)| {
            clipped(
                ends,
                ends.map(|end| cross(limit, between(centre, end)) + margin),
            )
        };
        if let Some(ends) = limits.into_iter().flatten().try_fold(far_side, within) {
            if node.turns_half_at_most() {
                let arrival = Blocker {
                    vertex: Vector::zeros(),
                    heading: node.heading,
                };
                cone.narrow(arrival, outer);
            }
            cone.rays = [between(centre, ends[0]), between(centre, ends[1])];
            caster.launch(expansion, cone);
        }

        let twin = mesh.edge(exit).twin;
        spoke = if sense > 0.0 { twin } else { next(twin) };
        match expansion.passage(exit) {
            Passage::Shut => return,
            _ if spoke == node.spoke => return,
            passage => is_hidden |= passage == Passage::Recess,
        }
    }
}

fn meet_goal(expansion: &mut Expansion, cone: &Cone) {
    let tangent = expansion.tangent_to_goal();
    if !cone.blocks(&expansion.task.space, &expansion.node.pivot, &tangent) {
        expansion.goal(&tangent);
    }
}

impl ConeVisitor for Expansion<'_> {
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
            && cone.misses(between(self.node.pivot.centre, goal.point), error) == (false, false)
        {
            meet_goal(self, cone);
        }
    }

    #[inline(always)]
    fn meets(&mut self, cone: &Cone, spoke: EdgeId) {
        let space = &self.task.space;
        let corner = space.mesh.edge(spoke).origin;
        tangents_to(space, self.node.pivot, cone, corner, |pivot, tangent| {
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
        (self.open).push_cone(cone_key(self.task, self.node, cone), cone);
    }

    /// The part that would be popped straight away goes on.
    #[inline(never)]
    fn split(&mut self, left: &Cone, right: &Cone) -> Option<bool> {
        let left_key = cone_key(self.task, self.node, left);
        let right_key = cone_key(self.task, self.node, right);
        let is_left = left_key <= right_key;
        let ((key, better), (later_key, later)) = if is_left {
            ((left_key, left), (right_key, right))
        } else {
            ((right_key, right), (left_key, left))
        };
        let goes_on = key <= self.open.least() && key.is_finite();
        self.open.push_cone(later_key, later);
        if !goes_on {
            self.open.push_cone(key, better);
        }
        goes_on.then_some(is_left)
    }
}
