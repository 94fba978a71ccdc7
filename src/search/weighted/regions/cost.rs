//! What lines and arcs cost. Each is followed at a tiny offset to its left and to its right, and
//! pays the lower price, so that a path along a border is on whichever side suits it.

use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

use foldhash::fast::FixedState;
use smallvec::SmallVec;

use super::partition::Regions;
use super::rule::Rule;
use crate::geometry::curve::Curve;
use crate::geometry::{
    Point, Vector, advance, angle_of, between, cross, direction_at, distance, dot, left_of,
    orientation, scaled, side_distance_squared,
};
use crate::mesh::{NONE, next, previous, sides};
use crate::path::Segment;

/// The offset. It is no round number, so that no border runs just there.
const HAIR: f64 = 1.37e-7;
/// At a zone's corner both offset lines may be in the wrong region for this long.
const EXCUSED: f64 = 2e-5;

/// Where each part of a line ends, as a fraction of it, and its rule.
pub(super) type Stretches = SmallVec<[(f64, Rule); 6]>;

impl Regions {
    /// Length times weight. `None` if it goes against a direction.
    pub(crate) fn cost(&self, segment: &Segment) -> Option<f64> {
        self.bill(segment).lawful()
    }

    /// The cost of them all. `None` if one goes against a direction.
    pub(crate) fn total_cost(&self, segments: &[Segment]) -> Option<f64> {
        (segments.iter()).try_fold(0.0, |total, segment| Some(total + self.cost(segment)?))
    }

    /// Length times weight, whatever the directions.
    pub(crate) fn weighted_length(&self, segment: &Segment) -> f64 {
        self.bill(segment).total
    }

    /// The greatest weight that they pay.
    pub(crate) fn dearest(&self, segments: &[Segment]) -> f64 {
        (segments.iter()).fold(0.0, |most, segment| most.max(self.bill(segment).dearest))
    }

    /// The directions in which borders leave a point.
    pub(crate) fn borders_from(&self, point: Point) -> SmallVec<[Vector; 6]> {
        let (mut directions, circle) = (SmallVec::new(), (point, 1e-3));
        self.crossings(circle, circle, |angle| directions.push(direction_at(angle)));
        directions
    }

    fn bill(&self, segment: &Segment) -> Bill {
        match *segment {
            Segment::Line { from, to } => self.line_cost(from, to),
            Segment::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => self.arc_cost(centre, radius, start_angle, sweep),
        }
    }

    fn line_cost(&self, from: Point, to: Point) -> Bill {
        let (length, mut bill) = (distance(from, to), Bill::default());
        if length == 0.0 {
            return bill;
        }
        let heading = scaled(between(from, to), 1.0 / length);
        let [left, right] = [HAIR, -HAIR].map(|aside| {
            let shifted = |end| advance(end, left_of(heading), aside);
            self.stretches(shifted(from), shifted(to))
        });
        let (mut left, mut right, mut done) = (&left[..], &right[..], 0.0);
        while let ([a, ..], [b, ..]) = (left, right) {
            let end = a.0.min(b.0);
            bill.add((end - done) * length, [a.1, b.1], |rule| {
                rule.allows(heading)
            });
            (left, right) = (
                &left[usize::from(a.0 <= end)..],
                &right[usize::from(b.0 <= end)..],
            );
            done = end;
        }
        bill
    }

    pub(super) fn stretches(&self, from: Point, to: Point) -> Stretches {
        let (mesh, mut stretches) = (&self.mesh, Stretches::new());
        let Some(mut triangle) = mesh.locate(from) else {
            stretches.push((1.0, Rule::PLAIN));
            return stretches;
        };
        let is_left = |side| orientation(from, to, mesh.tail(side)) >= 0.0;
        let is_beyond = |side| orientation(mesh.tail(side), mesh.head(side), to) < 0.0;
        let mut exit = (sides(triangle).into_iter()).find(|&s| !is_left(s) && is_left(next(s)));
        let mut done = 0.0_f64;
        while let Some(side) = exit.filter(|&side| mesh.twin(side) != NONE && is_beyond(side)) {
            if self.is_border(side) {
                let along = between(mesh.tail(side), mesh.head(side));
                let ahead = cross(between(from, mesh.tail(side)), along);
                done = done.max(ahead / cross(between(from, to), along)).min(1.0);
                stretches.push((done, self.rule(triangle)));
            }
            let entry = mesh.twin(side);
            triangle = entry / 3;
            exit = Some(match is_left(previous(entry)) {
                true => next(entry),
                false => previous(entry),
            });
        }
        stretches.push((1.0, self.rule(triangle)));
        stretches
    }

    fn arc_cost(&self, centre: Point, radius: f64, start_angle: f64, sweep: f64) -> Bill {
        let (sense, whole) = (sweep.signum(), sweep.abs());
        let ray = |turned: f64| direction_at(start_angle + sense * turned);
        let middle = advance(centre, ray(whole / 2.0), radius);
        let mut cuts = SmallVec::<[f64; 8]>::new();
        let reach = radius * (whole / 2.0).min(2.0);
        self.crossings((centre, radius), (middle, reach), |angle| {
            let turned = (sense * (angle - start_angle)).rem_euclid(TAU);
            cuts.extend((turned < whole).then_some(turned));
        });
        cuts.sort_by(f64::total_cmp);
        cuts.push(whole);

        let (mut bill, mut done) = (Bill::default(), 0.0);
        for end in cuts {
            let rays = [done, f64::midpoint(done, end), end].map(ray);
            let rules =
                [HAIR, -HAIR].map(|aside| self.rule_at(advance(centre, rays[1], radius + aside)));
            bill.add((end - done) * radius, rules, |rule| {
                let allows = |ray| rule.allows(scaled(left_of(ray), sense));
                !rule.is_one_way() || (end - done < 1.5 * PI && rays.into_iter().all(allows))
            });
            done = end;
        }
        bill
    }

    /// Gives the angle of each place where a border crosses the circle, at least of all those
    /// within `reach` of `near`.
    pub(in crate::search::weighted) fn crossings(
        &self,
        (centre, radius): (Point, f64),
        (near, reach): (Point, f64),
        mut found: impl FnMut(f64),
    ) {
        let mesh = &self.mesh;
        let mut crossed = HashSet::with_hasher(FixedState::default());
        let mut ahead = SmallVec::<[u32; 16]>::from_iter(mesh.locate(near));
        while let Some(triangle) = ahead.pop() {
            for side in sides(triangle) {
                let (a, b, twin) = (mesh.tail(side), mesh.head(side), mesh.twin(side));
                let is_near = side_distance_squared(near, a, b) <= reach * reach;
                if !is_near || twin == NONE || !crossed.insert(side.min(twin)) {
                    continue;
                }
                ahead.push(twin / 3);
                if self.is_border(side) {
                    let points = Curve::Circle(centre, radius).crossings(&Curve::line(a, b));
                    let (along, length) = (between(a, b), distance(a, b));
                    for point in points.into_iter().flatten() {
                        let place = dot(along, between(a, point)) / length;
                        if (-HAIR..=length + HAIR).contains(&place) {
                            found(angle_of(between(centre, point)));
                        }
                    }
                }
            }
        }
    }
}

#[derive(Default)]
struct Bill {
    total: f64,
    dearest: f64,
    unlawful_length: f64,
}

impl Bill {
    fn add(&mut self, length: f64, [a, b]: [Rule; 2], is_lawful: impl Fn(&Rule) -> bool) {
        let weight = match (is_lawful(&a), is_lawful(&b)) {
            (true, true) => a.weight.min(b.weight),
            (true, false) => a.weight,
            (false, true) => b.weight,
            (false, false) => {
                self.unlawful_length += length;
                a.weight.min(b.weight)
            }
        };
        self.total += length * weight;
        if length > EXCUSED {
            self.dearest = self.dearest.max(weight);
        }
    }

    fn lawful(&self) -> Option<f64> {
        (self.unlawful_length <= EXCUSED).then_some(self.total)
    }
}
