//! The A* loop: takes the cheapest line, checks it, and expands the new label.

use super::state::{Pass, STEINER_POINT, Shot};
use crate::error::PlanError;
use crate::geometry::dot;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::mesh::{EdgeId, NONE};
use crate::search::deadline::Deadline;
use crate::search::space::MeshPoint;
use crate::search::weighted::border_segments::BorderSegmentId;
use crate::search::weighted::label::{Label, Location};
use crate::search::weighted::steiner_points::{Reading, SAME_PLACE};
use crate::search::weighted::view::View;
use crate::search::weighted::visibility::Sight;
use crate::search::weighted::waypoints::Waypoint;

/// Queue items between two looks at the clock.
const ROUND: usize = 64;
/// Shots that may be settled between two Steiner points.
const MOST_SHOTS: usize = 6;

impl Pass<'_> {
    /// The waypoints of the best path from the source, with its cost.
    pub(in crate::search::weighted) fn run(
        mut self,
        sight: &mut Sight,
        deadline: &Deadline,
    ) -> Result<Option<(Vec<Waypoint>, f64)>, PlanError> {
        let source = Label::source(self.query.source.point);
        self.memory.labels.push(source);
        self.look(sight, 0, &View::round(&self.query, &source));
        for step in 1.. {
            let Some((key, item)) = self
                .memory
                .queue
                .pop()
                .filter(|&(key, _)| key < self.ceiling)
            else {
                break;
            };
            if item & STEINER_POINT != 0 {
                self.settle_steiner_point(sight, item & !STEINER_POINT, key);
            } else {
                match self.memory.labels[item as usize].location {
                    Location::Circle { spoke } => self.settle_circle(sight, item, spoke),
                    Location::BorderSegment { border_segment, at } => {
                        self.settle_shot(sight, item, border_segment, at)
                    }
                    Location::End => {}
                }
            }
            if step % ROUND == 0 {
                deadline.check()?;
                deadline.check_memory(self.memory.bytes())?;
            }
        }
        let parent = |label: &Label| self.memory.labels.get(label.parent as usize).copied();
        let labels = std::iter::successors(self.best, parent);
        let mut waypoints: Vec<Waypoint> = labels.map(|label| Waypoint::of(&label)).collect();
        waypoints.reverse();
        Ok(self.best.map(|best| (waypoints, best.cost)))
    }

    /// Whether the label's line is lawful and clear, and no costlier than was thought.
    fn measure(&mut self, label: &mut Label) -> bool {
        let (query, end) = (&self.query, label.point());
        // A line along a border segment is as the border segment says.
        if let (
            Location::BorderSegment { border_segment, .. },
            Location::BorderSegment {
                border_segment: before,
                ..
            },
        ) = (
            label.location,
            self.memory.labels[label.parent as usize].location,
        ) && border_segment == before
            && query.passes.is_none()
        {
            let border_segment = &self.memory.border_segments[border_segment];
            let price = border_segment
                .price_along(dot(border_segment.border.heading, label.heading()) * query.way);
            label.cost = label.cost_before + price * label.line.length;
            return price.is_finite();
        }
        let cost = query
            .cost(label.line.from, end)
            .map(|cost| label.cost_before + cost);
        let Some(cost) = cost.filter(|&cost| cost <= label.cost * (1.0 + 1e-4) + 1e-4) else {
            return false;
        };
        label.cost = cost;
        self.is_open(label)
    }

    pub(super) fn is_open(&mut self, label: &Label) -> bool {
        let (query, end) = (&self.query, label.point());
        let arrival = self.memory.labels[label.parent as usize].point();
        let is_clear =
            |end: MeshPoint| self.probe.is_clear(&query.space, end.triangle, &label.line);
        query.space.place(end).is_some_and(is_clear)
            && query.admits(&[arrival, label.line.from, end])
    }

    fn settle_circle(&mut self, sight: &mut Sight, index: u32, spoke: EdgeId) {
        let (query, mut label) = (self.query, self.memory.labels[index as usize]);
        let vertex = query.space.mesh.edge(spoke).origin;
        if let Some(useful) = self
            .memory
            .circles
            .useful_sweep(&query.space, vertex, &label)
            && self.measure(&mut label)
            && let Some(roll) = self.memory.circles.settle(&query, spoke, &label, useful)
        {
            self.memory.labels[index as usize] = label;
            for view in View::from_arc(&query, &label, &roll) {
                self.look(sight, index, &view);
            }
        }
    }

    /// Takes the Steiner point's offers, cheapest first, for as long as it is their turn.
    fn settle_steiner_point(&mut self, sight: &mut Sight, index: u32, turn: f64) {
        let steiner_point = self.memory.steiner_points.all[index as usize];
        let least_ahead = self.query.least_from(steiner_point.point);
        while steiner_point.cost.is_infinite() {
            let offers = &mut self.memory.offers;
            let earlier =
                |&offer: &u32| Some(offers[offer as usize].earlier).filter(|&o| o != NONE);
            let cheapest = std::iter::successors(Some(steiner_point.offers), earlier)
                .min_by(|&a, &b| offers[a as usize].cost.total_cmp(&offers[b as usize].cost));
            let offer = &mut offers[cheapest.unwrap_or(steiner_point.offers) as usize];
            let best_offer = &mut self.memory.steiner_points.all[index as usize].best_offer;
            if offer.cost + least_ahead > turn * (1.0 + 1e-6) {
                if std::mem::replace(best_offer, offer.cost) != offer.cost && offer.cost.is_finite()
                {
                    self.memory
                        .queue
                        .push(offer.cost + least_ahead, index | STEINER_POINT);
                }
                return;
            }
            let (pivot, border_segment, at) = (
                Pivot::point(steiner_point.point),
                steiner_point.border_segment,
                steiner_point.at,
            );
            let mut label = Label {
                pivot,
                location: Location::BorderSegment { border_segment, at },
                parent: offer.parent,
                line: Tangent::between(self.memory.labels[offer.parent as usize].pivot, pivot),
                cost_before: offer.cost_before,
                cost: std::mem::replace(&mut offer.cost, f64::INFINITY),
            };
            // NaN equals nothing, so the next offer is queued whatever it costs.
            *best_offer = f64::NAN;
            if self.measure(&mut label) {
                self.memory.steiner_points.all[index as usize].cost = label.cost;
                self.memory.labels.push(label);
                return self.leave_border_segment(
                    sight,
                    self.memory.labels.len() as u32 - 1,
                    border_segment,
                    at,
                );
            }
        }
    }

    fn settle_shot(&mut self, sight: &mut Sight, index: u32, id: BorderSegmentId, at: f64) {
        let (row, border_segment) = (self.row(id), self.memory.border_segments[id]);
        let mut label = self.memory.labels[index as usize];
        let before = self.memory.steiner_points.first_from(&row, at) as usize - 1;
        let (steiner_points, shots) = (
            &self.memory.steiner_points.all[before..][..2],
            &self.memory.shots,
        );
        let latest = steiner_points[0].shots;
        let earlier = std::iter::successors(shots.get(latest as usize), |shot| {
            shots.get(shot.earlier as usize)
        });
        let mut rivals = (steiner_points
            .iter()
            .map(|steiner_point| (steiner_point.at, steiner_point.cost)))
        .chain(
            earlier
                .clone()
                .map(|shot| (shot.reading.at, shot.reading.cost)),
        );
        let is_needless = rivals.any(|(from, cost)| {
            let walk = match (at - from).abs() < SAME_PLACE {
                true => 0.0,
                false => {
                    (at - from).abs() * border_segment.price_along((at - from) * self.query.way)
                }
            };
            // A Steiner point's beam is narrow, so a shot that ties with the walk from it has its use.
            cost + walk <= label.cost + if walk == 0.0 { 1e-9 } else { -1e-9 }
        });
        if is_needless || earlier.count() >= MOST_SHOTS || !self.measure(&mut label) {
            return;
        }
        self.memory.labels[index as usize] = label;
        self.memory.steiner_points.all[before].shots = self.memory.shots.len() as u32;
        self.memory.shots.push(Shot {
            reading: Reading {
                border_segment: id,
                at,
                cost: label.cost,
            },
            earlier: latest,
        });
        self.leave_border_segment(sight, index, id, at);
    }
}
