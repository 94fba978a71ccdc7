//! Generates a label's successors: a line to everything that it sees.

use super::state::{Offer, Pass, STEINER_POINT};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Vector, advance, between, cross, dot, left_of, scaled};
use crate::mesh::EdgeId;
use crate::search::weighted::border_segments::BorderSegmentId;
use crate::search::weighted::label::{Label, Location};
use crate::search::weighted::steiner_points::{SAME_PLACE, interpolated};
use crate::search::weighted::view::View;
use crate::search::weighted::visibility::{Occluders, Sight, Window};

/// Covers the `f32` in which a corner's walls are stored.
const CORNER_TOLERANCE: f64 = 1e-5;
/// A shot is taken if the nearest Steiner point would lose more than this share of the Steiner
/// points' spacing.
const WORTH_A_SHOT: f64 = 0.15;

impl Pass<'_> {
    /// `parent` is the label whose view it is.
    pub(super) fn look(&mut self, sight: &mut Sight, parent: u32, view: &View) {
        sight.look(
            &self.query,
            view,
            &mut self.memory.border_segments,
            self.probe,
        );
        if sight.has_target {
            self.try_target(parent, view);
        }
        for &(spoke, occluders) in &sight.corners {
            self.offer_corner(parent, view, spoke, occluders);
        }
        for window in sight.windows(view) {
            self.offer_border_segment(parent, view, &window);
        }
    }

    fn try_target(&mut self, parent: u32, view: &View) {
        let (query, pivot) = (&self.query, Pivot::point(self.query.target.point));
        let line = Tangent::between(view.pivot, pivot);
        let least = self.best.map_or(f64::INFINITY, |best| best.cost);
        if let Some(cost_before) = view.cost_leaving(line.heading)
            && cost_before + query.least_from(line.from) < least
            && let Some(cost) = query
                .cost(line.from, pivot.centre)
                .map(|cost| cost + cost_before)
            && cost < least
        {
            let (location, [share, at_least]) = (Location::End, self.terms.overrun);
            let label = Label {
                pivot,
                location,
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
    fn offer_corner(&mut self, parent: u32, view: &View, spoke: EdgeId, occluders: Occluders) {
        let space = &self.query.space;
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
            let location = Location::Circle { spoke };
            let label = Label {
                pivot,
                location,
                parent,
                line,
                cost_before,
                cost,
            };
            let key = cost + self.query.least_from(label.point());
            if key < self.ceiling
                && cost + ahead <= self.terms.limit
                && !self.is_barred(view, occluders, &line)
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

    fn offer_border_segment(&mut self, parent: u32, view: &View, window: &Window) {
        let (id, border_segment) = (
            window.border_segment,
            &self.memory.border_segments[window.border_segment],
        );
        let [a, b] = window.ends.map(|end| border_segment.place_of(end));
        let span = [a.min(b) - 10.0 * SAME_PLACE, a.max(b) + 10.0 * SAME_PLACE];
        let row = self.row(id);
        if row.is_empty() {
            return;
        }
        for index in self.memory.steiner_points.first_from(&row, span[0])..row.end {
            let steiner_point = &self.memory.steiner_points.all[index as usize];
            if steiner_point.at > span[1] {
                break;
            }
            if steiner_point.cost.is_infinite() {
                let line = Tangent::between(view.pivot, Pivot::point(steiner_point.point));
                if let Some(before) = view.cost_leaving(line.heading)
                    && (view.rule.allows(line.heading) || line.length < SAME_PLACE)
                    && !self.is_barred(view, window.occluders, &line)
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

        let across = left_of(self.memory.border_segments[id].border.heading);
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

    /// Proposes the point at which the heading meets a span of the border segment, if it is needed.
    fn shoot(
        &mut self,
        parent: u32,
        view: &View,
        (id, span): (BorderSegmentId, [f64; 2]),
        heading: Vector,
    ) {
        let (border_segment, from) = (
            self.memory.border_segments[id],
            view.pivot.touched_at(heading),
        );
        let along = border_segment.border.heading;
        let length =
            cross(between(from, border_segment.border.from), along) / cross(heading, along);
        let at = border_segment.place_of(advance(from, heading, length));
        // An eye on an arc stands a little off the line.
        let leeway = view.pivot.offset.abs() / 2.0;
        if !(length > -SAME_PLACE && span[0] - leeway <= at && at <= span[1] + leeway) {
            return;
        }
        let row = self.row(id);
        let following = self.memory.steiner_points.first_from(&row, at);
        if following == row.start || following == row.end {
            return;
        }
        let [a, b] =
            [following - 1, following].map(|index| &self.memory.steiner_points.all[index as usize]);
        let (miss, rule) = ((at - a.at).min(b.at - at), view.rule);
        let loss = rule.weight * ((length * length + miss * miss).sqrt() - length);
        let worth = WORTH_A_SHOT
            * border_segment.least_weight()
            * self.terms.spacing.between(a.point, b.point);
        // The lawful Steiner points all lie to one hand of a step square to the flow.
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
        let (cost, point) = (cost_before + rule.weight * length, border_segment.point(at));
        let ahead = interpolated(&border_segment, [(a.at, a.ahead), (b.at, b.ahead)], at);
        let key = cost + self.query.least_from(point);
        if key < self.ceiling && cost + ahead <= self.terms.limit {
            self.memory.queue.push(key, self.memory.labels.len() as u32);
            self.memory.labels.push(Label {
                pivot: Pivot::point(point),
                location: Location::BorderSegment {
                    border_segment: id,
                    at,
                },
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

    /// Offers the Steiner points on either hand of a label on a border segment.
    pub(super) fn offer_along(&mut self, parent: u32, id: BorderSegmentId, at: f64) {
        let (row, border_segment) = (self.row(id), self.memory.border_segments[id]);
        let before = self.memory.labels[parent as usize].cost;
        let lower = self
            .memory
            .steiner_points
            .first_from(&row, at)
            .wrapping_sub(1);
        let higher = self.memory.steiner_points.first_from(&row, at.next_up());
        for index in [lower, higher]
            .into_iter()
            .filter(|index| row.contains(index))
        {
            let steiner_point = &self.memory.steiner_points.all[index as usize];
            let step = steiner_point.at - at;
            let cost = before + step.abs() * border_segment.price_along(step * self.query.way);
            if steiner_point.cost.is_infinite() {
                self.offer(index, parent, before, cost);
            }
        }
    }

    #[inline(always)]
    fn offer(&mut self, index: u32, parent: u32, cost_before: f64, cost: f64) {
        let memory = &mut *self.memory;
        let steiner_point = &mut memory.steiner_points.all[index as usize];
        let key = cost + self.query.least_from(steiner_point.point);
        if key < self.ceiling && cost + steiner_point.ahead <= self.terms.limit {
            let earlier = std::mem::replace(&mut steiner_point.offers, memory.offers.len() as u32);
            memory.offers.push(Offer {
                parent,
                earlier,
                cost_before,
                cost,
            });
            if cost < steiner_point.best_offer {
                steiner_point.best_offer = cost;
                memory.queue.push(key, index | STEINER_POINT);
            }
        }
    }

    #[inline(always)]
    fn is_barred(&self, view: &View, occluders: Occluders, line: &Tangent) -> bool {
        let (from, space) = (between(view.eye, line.from), &self.query.space);
        occluders.bar(from, line.heading, line.length, space.safe_distance())
    }
}
