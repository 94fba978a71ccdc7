//! Arrivals on the circles round obstacle corners: how far each may roll, and which are needless.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::label::{Label, PassQuery};
use super::regions::Rule;
use crate::geometry::{Vector, advance, angle_of, cross, direction_at, dot, left_of, scaled};
use crate::mesh::{EdgeId, NONE, VertexId};
use crate::search::exact::fan;
use crate::search::exact::node::SearchNode;
use crate::search::marks::Marks;
use crate::search::space::ConfigSpace;

/// Costs this near each other tie.
const TIE: f64 = 1e-7;

/// The rounding error in the heading of a tangent of no length.
pub(super) fn angle_error(space: &ConfigSpace) -> f64 {
    (2e-3 * space.slack / space.radius).sqrt().max(1e-6)
}

/// A settled arrival. It rolls within one region: a Steiner point on the circle takes the path on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Roll {
    pub(super) rule: Rule,
    /// The most that it is lawful and worth turning here.
    pub(super) sweep: f64,
    /// The angles that are free of obstacles and borders, ahead and behind.
    free: [f64; 2],
    sense: f64,
    normal: Vector,
    cost: f64,
    earlier: u32,
}

#[derive(Debug, Default)]
pub(super) struct Circles {
    rolls: Vec<Roll>,
    /// By vertex, the latest of its rolls.
    latest: Marks,
}

/// 1 for a left turn and -1 for a right turn, and the unit vector from the corner to the arrival.
#[inline(always)]
fn bearing(label: &Label) -> (f64, Vector) {
    let sense = 1_f64.copysign(label.pivot.offset);
    (sense, scaled(left_of(label.heading()), -sense))
}

impl Circles {
    pub(super) fn reset(&mut self, space: &ConfigSpace) {
        self.rolls.clear();
        self.latest.reset(space.mesh.vertices.len());
    }

    fn rolls_at(&self, vertex: VertexId) -> impl Iterator<Item = &Roll> {
        let latest = self.latest.get(vertex).unwrap_or(NONE);
        let roll = |index: u32| self.rolls.get(index as usize);
        std::iter::successors(roll(latest), move |later| roll(later.earlier))
    }

    /// The cost of the cheapest arrival at a corner, or infinity.
    #[inline]
    pub(super) fn least_cost(&self, vertex: VertexId) -> f64 {
        (self.rolls_at(vertex)).fold(f64::INFINITY, |least, roll| least.min(roll.cost))
    }

    /// How far it is worth turning: a point that a settled arrival reaches for less, rolling either
    /// way, is on no best path from this one. `None` if that holds for the arrival itself.
    #[inline]
    pub(super) fn useful_sweep(
        &self,
        space: &ConfigSpace,
        vertex: VertexId,
        label: &Label,
    ) -> Option<f64> {
        let ((sense, normal), error) = (bearing(label), angle_error(space));
        let mut useful = f64::INFINITY;
        for rival in self.rolls_at(vertex) {
            let is_same_sense = rival.sense == sense;
            if !is_same_sense && rival.rule.is_one_way() {
                continue;
            }
            let turn = rival.sense * cross(rival.normal, normal).atan2(dot(rival.normal, normal));
            let is_behind = turn < -error;
            // A Steiner point on the circle leads round it both ways, at costs that differ by rounding.
            let is_twin = !is_same_sense && turn.abs() < 2.0 * error;
            if is_twin || turn.abs() > rival.free[usize::from(is_behind)] {
                continue;
            }
            let price = rival.rule.weight * space.radius;
            let lead = rival.cost + price * turn.abs() - label.cost;
            // A tie settles nothing, unless the rival can go on just as this arrival would.
            if lead
                <= if is_same_sense && !is_behind {
                    TIE
                } else {
                    -TIE
                }
            {
                return None;
            }
            if is_same_sense == is_behind && lead < 2.0 * price * turn.abs() {
                useful = useful.min((lead + 2.0 * TIE) / (2.0 * price));
            }
        }
        Some(useful)
    }

    /// `None` if the arrival may not go on at all.
    pub(super) fn settle(
        &mut self,
        query: &PassQuery,
        spoke: EdgeId,
        label: &Label,
        useful: f64,
    ) -> Option<Roll> {
        let (space, centre) = (&query.space, label.pivot.centre);
        let ((sense, normal), error) = (bearing(label), angle_error(space));
        let begins = angle_of(normal);
        let turn_to = |angle: f64| (sense * (angle - begins)).rem_euclid(TAU);
        let angle = angle_of(label.heading());
        let mut free = fan::free_angles(
            space,
            &SearchNode {
                spoke,
                angle,
                ..SearchNode::start(label.pivot)
            },
        );
        if sense < 0.0 {
            free.reverse();
        }
        // Round a free-standing post, more than half a turn is the long way.
        let mut sweep = if free[0].is_finite() {
            free[0].max(0.0)
        } else {
            PI
        };
        // An arrival at a wall may be compared with this one, but none at a border.
        free = free.map(|angle| angle.max(0.0) + 2.0 * error);
        let circle = (centre, space.radius);
        query.regions.crossings(circle, circle, |angle| {
            let turn = turn_to(angle);
            if turn > error {
                sweep = sweep.min(turn);
                free[0] = free[0].min(turn - 2.0 * error);
            }
            let behind = if turn > error { TAU - turn } else { 0.0 };
            free[1] = free[1].min(behind - 2.0 * error);
        });

        let inside = direction_at(begins + sense * sweep / 2.0);
        let rule = query.met(query.regions.rule_at(advance(centre, inside, space.radius)));
        if rule.is_one_way() {
            let heading = label.heading();
            let off_flow = sense * cross(rule.flow, heading).atan2(dot(rule.flow, heading));
            if off_flow.abs() > FRAC_PI_2 + 10.0 * error {
                return None;
            }
            sweep = sweep.min(FRAC_PI_2 - off_flow).max(0.0);
            free[0] = free[0].min(sweep + 2.0 * error);
        }
        let vertex = space.mesh.edge(spoke).origin;
        let roll = Roll {
            rule,
            sweep: sweep.min(useful),
            free,
            sense,
            normal,
            cost: label.cost,
            earlier: self.latest.get(vertex).unwrap_or(NONE),
        };
        self.latest.set(vertex, self.rolls.len() as u32);
        self.rolls.push(roll);
        Some(roll)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(&self.rolls[..])
    }
}
