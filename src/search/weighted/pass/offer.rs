//! Proposing lines to all that a label sees.

use super::state::{Offer, Pass, STATION};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Vector, advance, between, cross, dot, left_of, scaled};
use crate::mesh::EdgeId;
use crate::search::weighted::gates::GateId;
use crate::search::weighted::label::{Label, Spot};
use crate::search::weighted::sight::{Jambs, Sight, Window};
use crate::search::weighted::stations::{SAME_PLACE, interpolated};
use crate::search::weighted::view::View;

/// Covers the `f32` in which a corner's walls are stored.
const CORNER_TOLERANCE: f64 = 1e-5;
/// A shot is taken if the nearest station would lose more than this share of the stations' spacing.
const WORTH_A_SHOT: f64 = 0.15;

impl Pass<'_> {
    /// `parent` is the label whose view it is.
    pub(super) fn look(&mut self, sight: &mut Sight, parent: u32, view: &View) {
        sight.look(&self.course, view, &mut self.memory.gates, self.probe);
        if sight.has_target {
            self.try_target(parent, view);
        }
        for &(spoke, jambs) in &sight.corners {
            self.offer_corner(parent, view, spoke, jambs);
        }
        for window in sight.windows(view) {
            self.offer_gate(parent, view, &window);
        }
    }

    fn try_target(&mut self, parent: u32, view: &View) {
        let (course, pivot) = (&self.course, Pivot::point(self.course.target.point));
        let line = Tangent::between(view.pivot, pivot);
        let least = self.best.map_or(f64::INFINITY, |best| best.cost);
        if let Some(cost_before) = view.cost_leaving(line.heading)
            && cost_before + course.least_from(line.from) < least
            && let Some(cost) = course
                .cost(line.from, pivot.centre)
                .map(|cost| cost + cost_before)
            && cost < least
        {
            let (spot, [share, at_least]) = (Spot::End, self.terms.overrun);
            let label = Label {
                pivot,
                spot,
                parent,
                line,
                cost_before,
                cost,
            };
            if self.is_open(&label) {
                self.best = Some(label);
                self.ceiling = self.ceiling.min(cost + at_least.max(share * cost));
            }
        }
    }

    #[inline(always)]
    fn offer_corner(&mut self, parent: u32, view: &View, spoke: EdgeId, jambs: Jambs) {
        let space = &self.course.space;
        let id = space.mesh.edge(spoke).origin;
        let ahead = match self.terms.is_guided {
            true => self.memory.circles_before.least_cost(id),
            false => 0.0,
        };
        let vertex = space.mesh.vertex(id);
        if ahead > self.terms.limit || vertex.point == view.pivot.centre {
            return;
        }
        let walls = vertex.corner.map(|[x, y]| Vector::new(x.into(), y.into()));
        for sense in [1.0, -1.0] {
            let pivot = Pivot {
                centre: vertex.point,
                offset: sense * space.radius,
            };
            let line = Tangent::between(view.pivot, pivot);
            let is_behind = |wall: Vector| sense * cross(line.heading, wall) > -CORNER_TOLERANCE;
            if !(is_behind(walls[0]) & is_behind(walls[1])) || view.pivot.squeezes(&pivot) {
                continue;
            }
            let Some(cost_before) = view.cost_leaving(line.heading) else {
                continue;
            };
            let cost = cost_before + view.rule.price(line.heading) * line.length;
            let spot = Spot::Circle { spoke };
            let label = Label {
                pivot,
                spot,
                parent,
                line,
                cost_before,
                cost,
            };
            let key = cost + self.course.least_from(label.point());
            if key < self.ceiling
                && cost + ahead <= self.terms.limit
                && !self.is_barred(view, jambs, &line)
                && self
                    .memory
                    .circles
                    .useful_sweep(space, id, &label)
                    .is_some()
            {
                self.memory.queue.push(key, self.memory.labels.len() as u32);
                self.memory.labels.push(label);
            }
        }
    }

    fn offer_gate(&mut self, parent: u32, view: &View, window: &Window) {
        let (id, gate) = (window.gate, &self.memory.gates[window.gate]);
        let [a, b] = window.ends.map(|end| gate.place_of(end));
        let span = [a.min(b) - 10.0 * SAME_PLACE, a.max(b) + 10.0 * SAME_PLACE];
        let row = self.row(id);
        if row.is_empty() {
            return;
        }
        for index in self.memory.stations.first_from(&row, span[0])..row.end {
            let station = &self.memory.stations.all[index as usize];
            if station.at > span[1] {
                break;
            }
            if station.cost.is_infinite() {
                let line = Tangent::between(view.pivot, Pivot::point(station.point));
                if let Some(before) = view.cost_leaving(line.heading)
                    && (view.rule.allows(line.heading) || line.length < SAME_PLACE)
                    && !self.is_barred(view, window.jambs, &line)
                {
                    self.offer(
                        index,
                        parent,
                        before,
                        before + view.rule.weight * line.length,
                    );
                }
            }
        }

        let across = left_of(self.memory.gates[id].border.heading);
        let towards = dot(across, between(view.eye, window.ends[0]));
        let foot = view
            .is_free
            .then(|| scaled(across, 1_f64.copysign(towards)));
        let square = left_of(view.rule.flow);
        let squares = (view.is_free && view.rule.is_one_way()).then(|| [square, -square]);
        for heading in squares
            .into_iter()
            .flatten()
            .chain(foot)
            .chain(view.refracted)
        {
            self.shoot(parent, view, (id, span), heading);
        }
    }

    /// Proposes the point at which the heading meets a span of the gate, if it is needed.
    fn shoot(&mut self, parent: u32, view: &View, (id, span): (GateId, [f64; 2]), heading: Vector) {
        let (gate, from) = (self.memory.gates[id], view.pivot.touched_at(heading));
        let along = gate.border.heading;
        let length = cross(between(from, gate.border.from), along) / cross(heading, along);
        let at = gate.place_of(advance(from, heading, length));
        // An eye on an arc stands a little off the line.
        let leeway = view.pivot.offset.abs() / 2.0;
        if !(length > -SAME_PLACE && span[0] - leeway <= at && at <= span[1] + leeway) {
            return;
        }
        let row = self.row(id);
        let following = self.memory.stations.first_from(&row, at);
        if following == row.start || following == row.end {
            return;
        }
        let [a, b] =
            [following - 1, following].map(|index| &self.memory.stations.all[index as usize]);
        let (miss, rule) = ((at - a.at).min(b.at - at), view.rule);
        let loss = rule.weight * ((length * length + miss * miss).sqrt() - length);
        let worth =
            WORTH_A_SHOT * gate.least_weight() * self.terms.spacing.between(a.point, b.point);
        // The lawful stations all lie to one hand of a step square to the flow.
        let is_square = rule.is_one_way() && dot(rule.flow, heading) < 1e-3;
        let is_needed = miss > SAME_PLACE && (is_square || loss > worth || length < 0.1 * miss);
        let is_lawful = rule.allows(heading) || length < SAME_PLACE;
        let Some(cost_before) = view
            .cost_leaving(heading)
            .filter(|_| is_needed && is_lawful)
        else {
            return;
        };
        let length = length.max(0.0);
        let (cost, point) = (cost_before + rule.weight * length, gate.point(at));
        let ahead = interpolated(&gate, [(a.at, a.ahead), (b.at, b.ahead)], at);
        let key = cost + self.course.least_from(point);
        if key < self.ceiling && cost + ahead <= self.terms.limit {
            self.memory.queue.push(key, self.memory.labels.len() as u32);
            self.memory.labels.push(Label {
                pivot: Pivot::point(point),
                spot: Spot::Gate { gate: id, at },
                parent,
                line: Tangent {
                    from,
                    heading,
                    length,
                },
                cost_before,
                cost,
            });
        }
    }

    /// Offers the stations on either hand of a label on a gate.
    pub(super) fn offer_along(&mut self, parent: u32, id: GateId, at: f64) {
        let (row, gate) = (self.row(id), self.memory.gates[id]);
        let before = self.memory.labels[parent as usize].cost;
        let lower = self.memory.stations.first_from(&row, at).wrapping_sub(1);
        let higher = self.memory.stations.first_from(&row, at.next_up());
        for index in [lower, higher]
            .into_iter()
            .filter(|index| row.contains(index))
        {
            let station = &self.memory.stations.all[index as usize];
            let step = station.at - at;
            let cost = before + step.abs() * gate.price_along(step * self.course.way);
            if station.cost.is_infinite() {
                self.offer(index, parent, before, cost);
            }
        }
    }

    #[inline(always)]
    fn offer(&mut self, index: u32, parent: u32, cost_before: f64, cost: f64) {
        let memory = &mut *self.memory;
        let station = &mut memory.stations.all[index as usize];
        let key = cost + self.course.least_from(station.point);
        if key < self.ceiling && cost + station.ahead <= self.terms.limit {
            let earlier = std::mem::replace(&mut station.offers, memory.offers.len() as u32);
            memory.offers.push(Offer {
                parent,
                earlier,
                cost_before,
                cost,
            });
            if cost < station.best_offer {
                station.best_offer = cost;
                memory.queue.push(key, index | STATION);
            }
        }
    }

    #[inline(always)]
    fn is_barred(&self, view: &View, jambs: Jambs, line: &Tangent) -> bool {
        let (from, space) = (between(view.eye, line.from), &self.course.space);
        jambs.bar(from, line.heading, line.length, space.safe_distance())
    }
}
