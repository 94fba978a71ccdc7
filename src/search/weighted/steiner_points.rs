//! The points of the border segments that a pass tries, and what the pass before it says of them.

use std::ops::Range;

use super::border_segments::{BorderSegment, BorderSegmentId};
use crate::geometry::{Point, side_distance_squared};
use crate::mesh::NONE;

/// Places on a border segment this near each other are one.
pub(super) const SAME_PLACE: f64 = 1e-7;

/// How far apart Steiner points stand: a share of the trip's length, and more where that is far off.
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
pub(super) struct SteinerPoint {
    pub(super) border_segment: BorderSegmentId,
    pub(super) at: f64,
    pub(super) point: Point,
    /// What the rest of the path cost in the pass before.
    pub(super) ahead: f64,
    /// Infinite until it is settled.
    pub(super) cost: f64,
    /// The cheapest of its offers, and the latest.
    pub(super) best_offer: f64,
    pub(super) offers: u32,
    /// The latest label that a shot has settled between this Steiner point and the next.
    pub(super) shots: u32,
}

/// The cost at which a pass reached a place, or infinity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub(super) border_segment: BorderSegmentId,
    pub(super) at: f64,
    pub(super) cost: f64,
}

#[derive(Debug, Default)]
pub(super) struct SteinerPoints {
    pub(super) all: Vec<SteinerPoint>,
    /// By border segment, once it is laid out.
    rows: Vec<Option<Range<u32>>>,
    /// Of the pass before, by border segment and place.
    readings: Vec<Reading>,
}

impl SteinerPoints {
    pub(super) fn reset(&mut self) {
        self.all.clear();
        self.rows.clear();
        self.readings.clear();
    }

    /// Ends a pass, and keeps its costs and those of its shots for the next.
    pub(super) fn turn_round(&mut self, shots: impl Iterator<Item = Reading>) {
        self.readings.clear();
        let reading = |SteinerPoint {
                           border_segment,
                           at,
                           cost,
                           ..
                       }| Reading {
            border_segment,
            at,
            cost,
        };
        self.readings
            .extend(self.all.drain(..).map(reading).chain(shots));
        (self.readings).sort_by(|a, b| {
            a.border_segment
                .cmp(&b.border_segment)
                .then(a.at.total_cmp(&b.at))
        });
        self.rows.clear();
    }

    /// The Steiner points of a border segment, in order. If `is_guided`, only beside those reached
    /// before.
    #[inline]
    pub(super) fn row(
        &mut self,
        id: BorderSegmentId,
        border_segment: &BorderSegment,
        spacing: &Spacing,
        is_guided: bool,
    ) -> Range<u32> {
        if let Some(Some(row)) = self.rows.get(id as usize) {
            return row.clone();
        }
        let first = self.all.len();
        let begins = self
            .readings
            .partition_point(|reading| reading.border_segment < id);
        let count = self.readings[begins..].partition_point(|reading| reading.border_segment == id);
        let readings = &self.readings[begins..][..count];
        let mut add = |at: f64, ahead: f64| match self.all[first..].last_mut() {
            Some(last) if last.at == at => last.ahead = last.ahead.min(ahead),
            _ => self.all.push(SteinerPoint {
                border_segment: id,
                at,
                point: border_segment.point(at),
                ahead,
                cost: f64::INFINITY,
                best_offer: f64::INFINITY,
                offers: NONE,
                shots: NONE,
            }),
        };
        if is_guided {
            refine(border_segment, readings, spacing, add);
        } else {
            let mut places = vec![border_segment.span[0]];
            halve(border_segment, border_segment.span, spacing, &mut places);
            places.extend(readings.iter().map(|reading| reading.at));
            places.sort_by(f64::total_cmp);
            places.into_iter().for_each(|at| add(at, 0.0));
        }
        self.rows.resize(self.rows.len().max(id as usize + 1), None);
        self.rows[id as usize] = Some(first as u32..self.all.len() as u32);
        first as u32..self.all.len() as u32
    }

    /// The first Steiner point of the row at or after the place, or the row's end.
    #[inline]
    pub(super) fn first_from(&self, row: &Range<u32>, at: f64) -> u32 {
        let steiner_points = &self.all[row.start as usize..row.end as usize];
        row.start + steiner_points.partition_point(|steiner_point| steiner_point.at < at) as u32
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.readings[..])
    }
}

/// Adds the places after the span's first.
fn halve(
    border_segment: &BorderSegment,
    [from, to]: [f64; 2],
    spacing: &Spacing,
    places: &mut Vec<f64>,
) {
    if to - from <= spacing.between(border_segment.point(from), border_segment.point(to)) {
        return places.push(to);
    }
    let middle = f64::midpoint(from, to);
    halve(border_segment, [from, middle], spacing, places);
    halve(border_segment, [middle, to], spacing, places);
}

fn refine(
    border_segment: &BorderSegment,
    readings: &[Reading],
    spacing: &Spacing,
    mut add: impl FnMut(f64, f64),
) {
    for pair in readings.windows(2) {
        let ([a, b], length) = ([pair[0], pair[1]], pair[1].at - pair[0].at);
        let wanted = spacing.between(border_segment.point(a.at), border_segment.point(b.at));
        // A longer step spans what the pass before left out.
        let parts = (length / wanted).ceil().max(1.0);
        let ends = [(a.at, a.cost), (b.at, b.cost)];
        if a.cost.is_finite() {
            add(a.at, a.cost);
        }
        if a.cost.min(b.cost).is_finite() && parts <= 16.0 {
            for part in 0..parts as usize {
                let at = a.at + length * part as f64 / parts;
                add(at, interpolated(border_segment, ends, at));
            }
            add(b.at, interpolated(border_segment, ends, b.at));
        }
        if b.cost.is_finite() {
            add(b.at, b.cost);
        }
    }
}

/// A cost between two places with their costs. It errs low where one of them is missing, or the
/// cost leaps between them, as it does behind a one-way zone.
pub(super) fn interpolated(
    border_segment: &BorderSegment,
    [a, b]: [(f64, f64); 2],
    at: f64,
) -> f64 {
    if !(a.1 + b.1).is_finite() {
        return a.1.min(b.1);
    }
    let walked =
        |(from, cost): (f64, f64)| cost + border_segment.least_weight() * (at - from).abs();
    let linear = a.1 + (b.1 - a.1) * (at - a.0) / (b.0 - a.0);
    linear.min(walked(a)).min(walked(b))
}
