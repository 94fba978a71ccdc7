//! The quickest speeds along a path: a trapezoidal velocity profile, from one forward and one
//! backward pass.

use super::cut::{fraction_at, part};
use super::segment::Segment;
use crate::geometry::{Point, distance};

/// Sampled points lie within this many metres of where their chords put them.
const NEAR: f64 = 3e-3;

/// What a robot can do. All four are above 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpeedLimits {
    pub(crate) speed: f64,
    pub(crate) acceleration: f64,
    pub(crate) lateral_acceleration: f64,
    pub(crate) angular_speed: f64,
}

impl SpeedLimits {
    pub(crate) fn on(&self, segment: &Segment) -> f64 {
        match *segment {
            Segment::Line { .. } => self.speed,
            Segment::Arc { radius, .. } => (self.speed)
                .min((self.lateral_acceleration * radius).sqrt())
                .min(self.angular_speed * radius),
        }
    }
}

/// A part of a path with one speed limit.
pub(crate) struct Stretch {
    pub(crate) segment: Segment,
    pub(crate) limit: f64,
    pub(crate) is_from_rest: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Timing {
    pub(super) duration: f64,
    /// The path, cut wherever the acceleration changes.
    pub(super) segments: Vec<Segment>,
    /// For each of them, the length of the path before it and the speeds at its ends.
    phases: Vec<(f64, [f64; 2])>,
}

impl Timing {
    /// The path ends at rest. `turning` is the time that its turns on the spot take.
    pub(crate) fn new(stretches: &[Stretch], acceleration: f64, turning: f64) -> Self {
        // Squared speeds at the joints, which grow linearly with the distance.
        let gain = |stretch: &Stretch| 2.0 * acceleration * stretch.segment.length();
        let mut squares = vec![0.0_f64; stretches.len() + 1];
        for (at, pair) in stretches.windows(2).enumerate() {
            if !pair[1].is_from_rest {
                let limit = pair[0].limit.min(pair[1].limit);
                squares[at + 1] = limit.powi(2).min(squares[at] + gain(&pair[0]));
            }
        }
        for (at, stretch) in stretches.iter().enumerate().rev() {
            squares[at] = squares[at].min(squares[at + 1] + gain(stretch));
        }

        let mut timing = Self {
            duration: turning,
            segments: Vec::new(),
            phases: Vec::new(),
        };
        let mut station = 0.0;
        for (stretch, ends) in stretches.iter().zip(squares.windows(2)) {
            let top = (stretch.limit.powi(2)).min((ends[0] + ends[1] + gain(stretch)) / 2.0);
            let up = ((top - ends[0]) / gain(stretch)).clamp(0.0, 1.0);
            let down = (1.0 - (top - ends[1]) / gain(stretch)).clamp(up, 1.0);
            let marks = [(0.0, ends[0]), (up, top), (down, top), (1.0, ends[1])];
            for pair in marks
                .windows(2)
                .filter(|pair| pair[1].0 - pair[0].0 > 1e-12)
            {
                let Some(segment) = part(&stretch.segment, pair[0].0, pair[1].0) else {
                    continue;
                };
                let speeds = [pair[0].1.sqrt(), pair[1].1.sqrt()];
                timing.duration += 2.0 * segment.length() / (speeds[0] + speeds[1]);
                timing.segments.push(segment);
                timing.phases.push((station, speeds));
                station += segment.length();
            }
        }
        timing
    }

    /// The points are samples of the path, in order from its start.
    pub(super) fn speeds_at(&self, points: &[Point]) -> Vec<f64> {
        let (mut station, mut last) = (0.0, points.first().copied().unwrap_or_default());
        let speed_at = |&point: &Point| {
            let estimate = station + distance(std::mem::replace(&mut last, point), point);
            let slack = NEAR + 0.03 * (estimate - station);
            let begun = |at: f64| self.phases.partition_point(|phase| phase.0 <= at);
            // Chords are shorter than arcs, so each point is projected onto the path anew.
            let near = begun(estimate - NEAR).saturating_sub(1)..begun(estimate + slack);
            let projections = near.map(|index| {
                let (segment, (begin, [from, to])) = (&self.segments[index], self.phases[index]);
                let fractions = [0.0, 1.0, fraction_at(segment, point).clamp(0.0, 1.0)];
                fractions.map(|fraction| {
                    let at = begin + fraction * segment.length();
                    let miss = distance(segment.point_at(fraction), point);
                    let square = from * from + fraction * (to * to - from * from);
                    (
                        miss + 0.1 * (at - estimate).abs(),
                        at,
                        square.max(0.0).sqrt(),
                    )
                })
            });
            let nearest = projections.flatten().min_by(|a, b| a.0.total_cmp(&b.0));
            let (_, at, speed) = nearest.unwrap_or_default();
            station = at;
            speed
        };
        points.iter().map(speed_at).collect()
    }
}
