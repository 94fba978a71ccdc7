//! The points of the gates that a pass tries, and what the pass before it says of them.

use std::ops::Range;

use super::gates::{Gate, GateId};
use crate::geometry::{Point, side_distance_squared};
use crate::mesh::NONE;

/// Places on a gate this near each other are one.
pub(super) const SAME_PLACE: f64 = 1e-7;

/// How far apart stations stand: a share of the trip's length, and more where that is far off.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spacing {
    pub(super) ends: [Point; 2],
    pub(super) length: f64,
    pub(super) share: f64,
}

impl Spacing {
    pub(super) fn between(&self, a: Point, b: Point) -> f64 {
        let [first, second] = self.ends.map(|end| side_distance_squared(end, a, b));
        self.share * first.min(second).sqrt().max(self.length)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub(super) gate: GateId,
    pub(super) at: f64,
    pub(super) point: Point,
    /// What the rest of the way cost in the pass before.
    pub(super) ahead: f64,
    /// Infinite until it is settled.
    pub(super) cost: f64,
    /// The cheapest of its offers, and the latest.
    pub(super) best_offer: f64,
    pub(super) offers: u32,
    /// The latest label that a shot has settled between this station and the next.
    pub(super) shots: u32,
}

/// The cost at which a pass reached a place, or infinity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub(super) gate: GateId,
    pub(super) at: f64,
    pub(super) cost: f64,
}

#[derive(Debug, Default)]
pub(super) struct Stations {
    pub(super) all: Vec<Station>,
    /// By gate, once it is laid out.
    rows: Vec<Option<Range<u32>>>,
    /// Of the pass before, by gate and place.
    readings: Vec<Reading>,
}

impl Stations {
    pub(super) fn reset(&mut self) {
        self.all.clear();
        self.rows.clear();
        self.readings.clear();
    }

    /// Ends a pass, and keeps its costs and those of its shots for the next.
    pub(super) fn turn_round(&mut self, shots: impl Iterator<Item = Reading>) {
        self.readings.clear();
        let reading = |Station { gate, at, cost, .. }| Reading { gate, at, cost };
        self.readings
            .extend(self.all.drain(..).map(reading).chain(shots));
        (self.readings).sort_by(|a, b| a.gate.cmp(&b.gate).then(a.at.total_cmp(&b.at)));
        self.rows.clear();
    }

    /// The stations of a gate, in order. If `is_guided`, only beside those reached before.
    #[inline]
    pub(super) fn row(
        &mut self,
        id: GateId,
        gate: &Gate,
        spacing: &Spacing,
        is_guided: bool,
    ) -> Range<u32> {
        if let Some(Some(row)) = self.rows.get(id as usize) {
            return row.clone();
        }
        let first = self.all.len();
        let begins = self.readings.partition_point(|reading| reading.gate < id);
        let count = self.readings[begins..].partition_point(|reading| reading.gate == id);
        let readings = &self.readings[begins..][..count];
        let mut add = |at: f64, ahead: f64| match self.all[first..].last_mut() {
            Some(last) if last.at == at => last.ahead = last.ahead.min(ahead),
            _ => self.all.push(Station {
                gate: id,
                at,
                point: gate.point(at),
                ahead,
                cost: f64::INFINITY,
                best_offer: f64::INFINITY,
                offers: NONE,
                shots: NONE,
            }),
        };
        if is_guided {
            refine(gate, readings, spacing, add);
        } else {
            let mut places = vec![gate.span[0]];
            halve(gate, gate.span, spacing, &mut places);
            places.extend(readings.iter().map(|reading| reading.at));
            places.sort_by(f64::total_cmp);
            places.into_iter().for_each(|at| add(at, 0.0));
        }
        self.rows.resize(self.rows.len().max(id as usize + 1), None);
        self.rows[id as usize] = Some(first as u32..self.all.len() as u32);
        first as u32..self.all.len() as u32
    }

    /// The first station of the row at or after the place, or the row's end.
    #[inline]
    pub(super) fn first_from(&self, row: &Range<u32>, at: f64) -> u32 {
        let stations = &self.all[row.start as usize..row.end as usize];
        row.start + stations.partition_point(|station| station.at < at) as u32
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.readings[..])
    }
}

/// Adds the places after the span's first.
fn halve(gate: &Gate, [from, to]: [f64; 2], spacing: &Spacing, places: &mut Vec<f64>) {
    if to - from <= spacing.between(gate.point(from), gate.point(to)) {
        return places.push(to);
    }
    let middle = f64::midpoint(from, to);
    halve(gate, [from, middle], spacing, places);
    halve(gate, [middle, to], spacing, places);
}

fn refine(gate: &Gate, readings: &[Reading], spacing: &Spacing, mut add: impl FnMut(f64, f64)) {
    for pair in readings.windows(2) {
        let ([a, b], length) = ([pair[0], pair[1]], pair[1].at - pair[0].at);
        let wanted = spacing.between(gate.point(a.at), gate.point(b.at));
        // A longer step spans what the pass before left out.
        let parts = (length / wanted).ceil().max(1.0);
        let ends = [(a.at, a.cost), (b.at, b.cost)];
        if a.cost.is_finite() {
            add(a.at, a.cost);
        }
        if a.cost.min(b.cost).is_finite() && parts <= 16.0 {
            for part in 0..parts as usize {
                let at = a.at + length * part as f64 / parts;
                add(at, interpolated(gate, ends, at));
            }
            add(b.at, interpolated(gate, ends, b.at));
        }
        if b.cost.is_finite() {
            add(b.at, b.cost);
        }
    }
}

/// A cost between two places with their costs. It errs low where one of them is missing, or the
/// cost leaps between them, as it does behind a one-way zone.
pub(super) fn interpolated(gate: &Gate, [a, b]: [(f64, f64); 2], at: f64) -> f64 {
    if !(a.1 + b.1).is_finite() {
        return a.1.min(b.1);
    }
    let walked = |(from, cost): (f64, f64)| cost + gate.least_weight() * (at - from).abs();
    let linear = a.1 + (b.1 - a.1) * (at - a.0) / (b.0 - a.0);
    linear.min(walked(a)).min(walked(b))
}
