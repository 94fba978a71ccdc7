//! Taking the cheapest proposal, measuring it, and looking on from there.

use super::state::{Pass, STATION, Shot};
use crate::error::PlanError;
use crate::geometry::dot;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::mesh::{EdgeId, NONE};
use crate::search::deadline::Deadline;
use crate::search::space::MeshPoint;
use crate::search::weighted::gates::GateId;
use crate::search::weighted::knots::Knot;
use crate::search::weighted::label::{Label, Spot};
use crate::search::weighted::sight::Sight;
use crate::search::weighted::stations::{Reading, SAME_PLACE};
use crate::search::weighted::view::View;

/// Queue items between two looks at the clock.
const ROUND: usize = 64;
/// Shots that may be settled between two stations.
const MOST_SHOTS: usize = 6;

impl Pass<'_> {
    /// The knots of the best way from the source, with its cost.
    pub(in crate::search::weighted) fn run(
        mut self,
        sight: &mut Sight,
        deadline: &Deadline,
    ) -> Result<Option<(Vec<Knot>, f64)>, PlanError> {
        let source = Label::source(self.course.source.point);
        self.memory.labels.push(source);
        self.look(sight, 0, &View::round(&self.course, &source));
        for step in 1.. {
            let Some((key, item)) = self
                .memory
                .queue
                .pop()
                .filter(|&(key, _)| key < self.ceiling)
            else {
                break;
            };
            if item & STATION != 0 {
                self.settle_station(sight, item & !STATION, key);
            } else {
                match self.memory.labels[item as usize].spot {
                    Spot::Circle { spoke } => self.settle_circle(sight, item, spoke),
                    Spot::Gate { gate, at } => self.settle_shot(sight, item, gate, at),
                    Spot::End => {}
                }
            }
            if step % ROUND == 0 {
                deadline.check()?;
                deadline.check_memory(self.memory.bytes())?;
            }
        }
        let parent = |label: &Label| self.memory.labels.get(label.parent as usize).copied();
        let labels = std::iter::successors(self.best, parent);
        let mut knots: Vec<Knot> = labels.map(|label| Knot::of(&label)).collect();
        knots.reverse();
        Ok(self.best.map(|best| (knots, best.cost)))
    }

    /// Whether the label's line is lawful and clear, and no dearer than was thought.
    fn measure(&mut self, label: &mut Label) -> bool {
        let (course, end) = (&self.course, label.point());
        // A line along a gate is as the gate says.
        if let (Spot::Gate { gate, .. }, Spot::Gate { gate: before, .. }) =
            (label.spot, self.memory.labels[label.parent as usize].spot)
            && gate == before
            && course.passes.is_none()
        {
            let gate = &self.memory.gates[gate];
            let price = gate.price_along(dot(gate.border.heading, label.heading()) * course.way);
            label.cost = label.cost_before + price * label.line.length;
            return price.is_finite();
        }
        let cost = course
            .cost(label.line.from, end)
            .map(|cost| label.cost_before + cost);
        let Some(cost) = cost.filter(|&cost| cost <= label.cost * (1.0 + 1e-4) + 1e-4) else {
            return false;
        };
        label.cost = cost;
        self.is_open(label)
    }

    pub(super) fn is_open(&mut self, label: &Label) -> bool {
        let (course, end) = (&self.course, label.point());
        let arrival = self.memory.labels[label.parent as usize].point();
        let is_clear = |end: MeshPoint| {
            self.probe
                .is_clear(&course.space, end.triangle, &label.line)
        };
        course.space.place(end).is_some_and(is_clear)
            && course.admits(&[arrival, label.line.from, end])
    }

    fn settle_circle(&mut self, sight: &mut Sight, index: u32, spoke: EdgeId) {
        let (course, mut label) = (self.course, self.memory.labels[index as usize]);
        let vertex = course.space.mesh.edge(spoke).origin;
        if let Some(useful) = self
            .memory
            .circles
            .useful_sweep(&course.space, vertex, &label)
            && self.measure(&mut label)
            && let Some(roll) = self.memory.circles.settle(&course, spoke, &label, useful)
        {
            self.memory.labels[index as usize] = label;
            for view in View::from_arc(&course, &label, &roll) {
                self.look(sight, index, &view);
            }
        }
    }

    /// Takes the station's offers, cheapest first, for as long as it is their turn.
    fn settle_station(&mut self, sight: &mut Sight, index: u32, turn: f64) {
        let station = self.memory.stations.all[index as usize];
        let least_ahead = self.course.least_from(station.point);
        while station.cost.is_infinite() {
            let offers = &mut self.memory.offers;
            let earlier =
                |&offer: &u32| Some(offers[offer as usize].earlier).filter(|&o| o != NONE);
            let cheapest = std::iter::successors(Some(station.offers), earlier)
                .min_by(|&a, &b| offers[a as usize].cost.total_cmp(&offers[b as usize].cost));
            let offer = &mut offers[cheapest.unwrap_or(station.offers) as usize];
            let best_offer = &mut self.memory.stations.all[index as usize].best_offer;
            if offer.cost + least_ahead > turn * (1.0 + 1e-6) {
                if std::mem::replace(best_offer, offer.cost) != offer.cost && offer.cost.is_finite()
                {
                    self.memory
                        .queue
                        .push(offer.cost + least_ahead, index | STATION);
                }
                return;
            }
            let (pivot, gate, at) = (Pivot::point(station.point), station.gate, station.at);
            let mut label = Label {
                pivot,
                spot: Spot::Gate { gate, at },
                parent: offer.parent,
                line: Tangent::between(self.memory.labels[offer.parent as usize].pivot, pivot),
                cost_before: offer.cost_before,
                cost: std::mem::replace(&mut offer.cost, f64::INFINITY),
            };
            // Equal to nothing, so that the next offer is queued whatever it costs.
            *best_offer = f64::NAN;
            if self.measure(&mut label) {
                self.memory.stations.all[index as usize].cost = label.cost;
                self.memory.labels.push(label);
                return self.leave_gate(sight, self.memory.labels.len() as u32 - 1, gate, at);
            }
        }
    }

    fn settle_shot(&mut self, sight: &mut Sight, index: u32, id: GateId, at: f64) {
        let (row, gate) = (self.row(id), self.memory.gates[id]);
        let mut label = self.memory.labels[index as usize];
        let before = self.memory.stations.first_from(&row, at) as usize - 1;
        let (stations, shots) = (&self.memory.stations.all[before..][..2], &self.memory.shots);
        let latest = stations[0].shots;
        let earlier = std::iter::successors(shots.get(latest as usize), |shot| {
            shots.get(shot.earlier as usize)
        });
        let mut rivals = (stations.iter().map(|station| (station.at, station.cost))).chain(
            earlier
                .clone()
                .map(|shot| (shot.reading.at, shot.reading.cost)),
        );
        let is_needless = rivals.any(|(from, cost)| {
            let walk = match (at - from).abs() < SAME_PLACE {
                true => 0.0,
                false => (at - from).abs() * gate.price_along((at - from) * self.course.way),
            };
            // A station's beam is narrow, so a shot that ties with the walk from it has its use.
            cost + walk <= label.cost + if walk == 0.0 { 1e-9 } else { -1e-9 }
        });
        if is_needless || earlier.count() >= MOST_SHOTS || !self.measure(&mut label) {
            return;
        }
        self.memory.labels[index as usize] = label;
        self.memory.stations.all[before].shots = self.memory.shots.len() as u32;
        self.memory.shots.push(Shot {
            reading: Reading {
                gate: id,
                at,
                cost: label.cost,
            },
            earlier: latest,
        });
        self.leave_gate(sight, index, id, at);
    }
}
