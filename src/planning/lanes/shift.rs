//! Moving a path sideways into its lane.

use super::edges::{Lanes, Sample};
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::{Point, angle_of, between, direction_at, distance};
use crate::path::Segment;
use crate::path::biarc::biarc;
use crate::planning::bends::{Room, Terms};

/// Metres sideways for each metre along, as the path changes its offset.
const SLOPE: f64 = 0.4;
/// A shift of fewer metres is not worth a curve, and a curve may miss its points by as much.
const PRECISION: f64 = 0.01;
/// Rounds that halve the shift where a curve failed, and all rounds. The later ones give it up
/// there, for a longer way each time.
const HALVINGS: usize = 3;
const ROUNDS: usize = 9;
/// A shift to the inside of a corner may double back by this many metres.
const FOLD: f64 = 0.02;
/// The shares of a shift that are tried against the obstacles.
const SHARES: [f64; 6] = [1.0, 0.8, 0.6, 0.45, 0.3, 0.15];

/// The motions, which lead forwards or turn on the spot, moved into their lane. `None` if they stay.
pub(in crate::planning) fn shifted(
    room: &mut dyn Room,
    lanes: &Lanes,
    motions: &[Motion],
    terms: Terms,
) -> Result<Option<Vec<Motion>>, PlanError> {
    let samples = lanes.samples(motions);
    let needed = Vec::from_iter(samples.iter().map(|at| lanes.shift_for(at.edges)));
    if needed.iter().all(|shift| shift.abs() < PRECISION) {
        return Ok(None);
    }
    let [left, right] = [1.0, -1.0].map(|side| {
        let below = needed.iter().map(|shift| (-side * shift).min(0.0));
        sloped(&samples, below.collect())
    });
    let wanted = Vec::from_iter(left.iter().zip(right).map(|(left, right)| right - left));
    let mut shifter = Shifter {
        room,
        lanes,
        terms,
        samples: &samples,
    };
    let mut limits = Vec::from_iter((0..samples.len()).map(|at| shifter.limit(at, wanted[at])));
    for round in 0..ROUNDS {
        shifter.room.check()?;
        let sizes = sloped(&samples, limits.clone());
        let shifts = sizes
            .iter()
            .zip(&wanted)
            .map(|(size, wanted)| size.copysign(*wanted));
        let poses = shifter.poses(&smoothed(shifts.collect(), terms));
        let (mut path, mut is_whole, mut from) = (Vec::new(), true, 0);
        while from + 1 < samples.len() {
            let (to, piece) = shifter.piece_from(from, &poses);
            if !shifter.is_allowed(&piece, [from, to], &poses) {
                let more = 2 * round.saturating_sub(HALVINGS);
                for at in from.saturating_sub(more)..samples.len().min(to + more + 1) {
                    limits[at] = if round < HALVINGS {
                        sizes[at] / 2.0
                    } else {
                        0.0
                    };
                }
                is_whole = false;
            }
            path.extend(piece);
            from = to;
        }
        if is_whole {
            return Ok(Some(Motion::merged(path)));
        }
    }
    Ok(None)
}

/// The largest values that are no more than those given, and change by no more than the slope.
fn sloped(samples: &[Sample], mut values: Vec<f64>) -> Vec<f64> {
    let rise = |at: usize| SLOPE * samples[at].approach.travel;
    for at in 1..values.len() {
        values[at] = values[at].min(values[at - 1] + rise(at));
    }
    for at in (1..values.len()).rev() {
        values[at - 1] = values[at - 1].min(values[at] + rise(at));
    }
    values
}

/// Rounds the kinks off, the more the wider the robot turns. The two samples at each end stay.
fn smoothed(mut shifts: Vec<f64>, terms: Terms) -> Vec<f64> {
    let passes = (2.0 + 8.0 * terms.least_radius.powi(2)).min(200.0);
    for _ in 0..passes as usize {
        let before = shifts.clone();
        for at in 2..shifts.len().saturating_sub(2) {
            shifts[at] = (before[at - 1] + 2.0 * before[at] + before[at + 1]) / 4.0;
        }
    }
    shifts
}

struct Shifter<'a> {
    room: &'a mut dyn Room,
    lanes: &'a Lanes<'a>,
    terms: Terms,
    samples: &'a [Sample],
}

impl Shifter<'_> {
    fn room_at(&mut self, pose: Pose) -> f64 {
        (self.room).along(&Motion::new(pose, 0.0, 0.0), self.terms.preferred)
    }

    /// How much of a shift the ends, the path's own bend and the obstacles allow.
    fn limit(&mut self, at: usize, shift: f64) -> f64 {
        let sample = self.samples[at];
        if shift == 0.0 || at < 2 || at + 2 >= self.samples.len() {
            return 0.0;
        }
        let mut most = shift.abs();
        for bend in [sample.approach, self.samples[at + 1].approach] {
            if bend.turn * shift > 0.0 {
                let radius = (0.8 * bend.travel + FOLD) / bend.turn.abs();
                most = most.min((radius - self.terms.least_radius).max(0.0));
            }
        }
        let (before, behind) = (self.room_at(sample.pose), usize::from(shift > 0.0));
        let mut sizes = SHARES.into_iter().map(|share| share * most);
        let has_room = |&size: &f64| {
            // Between a wall and the lane's edge, the robot gives both the same margin.
            let from_edge = sample.edges[behind] + size - self.lanes.half_width;
            let due = before.min(from_edge).max(self.terms.clearance);
            let position = sample.pose.carry(Point::new(0.0, size.copysign(shift)));
            self.room_at(Pose::new(position, sample.pose.heading)) >= due - 1e-9
        };
        sizes.find(has_room).unwrap_or(0.0)
    }

    /// `None` where the path stays as it is.
    fn poses(&self, shifts: &[f64]) -> Vec<Option<Pose>> {
        let point = |at: usize| self.samples[at].pose.carry(Point::new(0.0, shifts[at]));
        let pose = |at: usize| {
            let heading = || angle_of(between(point(at - 1), point(at + 1)));
            (shifts[at].abs() > PRECISION / 10.0).then(|| Pose::new(point(at), heading()))
        };
        (0..shifts.len()).map(pose).collect()
    }

    /// The longest biarc from this sample that follows the poses, and the sample at which it ends.
    fn piece_from(&self, from: usize, poses: &[Option<Pose>]) -> (usize, Vec<Motion>) {
        if poses[from].is_none() && poses[from + 1].is_none() {
            return (from + 1, vec![self.samples[from + 1].approach]);
        }
        let pose = |at: usize| poses[at].unwrap_or(self.samples[at].pose);
        let end = |at: usize| (pose(at).position, direction_at(pose(at).heading));
        let last = (from + 1..poses.len()).find(|&at| poses[at].is_none());
        let mut span = last.unwrap_or(from + 1) - from;
        loop {
            let curve = biarc(end(from), end(from + span));
            let is_near = |at: usize| {
                let point = pose(at).position;
                (curve.iter()).any(|segment| segment.distance_to([point; 2]) <= PRECISION)
            };
            if span == 1 || (from + 1..from + span).all(is_near) {
                return (from + span, Segment::motions_of(&curve));
            }
            span = span * 2 / 3;
        }
    }

    fn is_allowed(
        &mut self,
        piece: &[Motion],
        [from, to]: [usize; 2],
        poses: &[Option<Pose>],
    ) -> bool {
        let moved = poses[from..=to].iter().flatten();
        if moved.clone().next().is_none() {
            return true;
        }
        // With its neighbours, since a corner alone has no length to pay for the arc round it.
        let [begin, end] = [from, to].map(|at| self.samples[at].station);
        let first = self.samples.partition_point(|at| at.station < begin);
        let last = self.samples.partition_point(|at| at.station <= end);
        let around = &self.samples[first..self.samples.len().min(last + 1)];
        let old = Vec::from_iter(around.iter().map(|at| at.approach));
        let ends = [from, to].map(|at| poses[at].unwrap_or(self.samples[at].pose).position);
        let length: f64 = piece.iter().map(|motion| motion.travel).sum();
        let floor = moved.fold(self.terms.preferred, |least, &pose| {
            least.min(self.room_at(pose))
        });
        let floor = (old.iter()).fold(floor, |least, motion| self.room.along(motion, least));
        let floor = (floor - PRECISION).max(self.terms.clearance);
        let is_drivable =
            |motion: &Motion| motion.travel >= self.terms.least_radius * motion.turn.abs();
        !piece.is_empty()
            && length < 2.0 * distance(ends[0], ends[1])
            && piece.iter().all(is_drivable)
            && piece.iter().all(|motion| self.room.keeps(motion, floor))
            && self.room.is_lawful(&old, piece)
    }
}
