//! Motions in a row, measured so that parts can be cut out and replaced.

use crate::geometry::distance;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::geometry::steering::Motions;
use crate::search::vehicle::steering::Steering;

/// A cut this near a joint is made at the joint, so that it leaves no sliver.
const SNAP: f64 = 1e-4;
/// The most places that are compared in a first look along the whole way.
const MOST_LOOKS: f64 = 1e5;

/// A sequence of motions. A place on it is given by its measure: the metres so far, plus `lever`
/// metres for each radian, so that turns on the spot have a length too.
#[derive(Clone, Debug)]
pub(crate) struct MotionPath {
    start: Pose,
    motions: Vec<Motion>,
    /// The measure at each joint, from 0.
    joints: Vec<f64>,
    lever: f64,
}

/// A part of a way, with what comes before and after it.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) ends: [Pose; 2],
    pub(super) motions: Motions,
    pub(super) around: [Option<Motion>; 2],
}

impl MotionPath {
    pub(crate) fn new(
        steering: &Steering,
        start: Pose,
        motions: impl IntoIterator<Item = Motion>,
    ) -> Self {
        let mut path = Self {
            start,
            motions: Vec::new(),
            joints: vec![0.0],
            lever: steering.size / 4.0,
        };
        path.extend(motions);
        path
    }

    pub(crate) fn motions(&self) -> &[Motion] {
        &self.motions
    }

    pub(crate) fn measure(&self) -> f64 {
        self.joints[self.motions.len()]
    }

    pub(super) fn measure_of(&self, motions: &[Motion]) -> f64 {
        let measure = |motion: &Motion| motion.travel.abs() + self.lever * motion.turn.abs();
        motions.iter().map(measure).sum()
    }

    pub(crate) fn pose_at(&self, measure: f64) -> Pose {
        let (index, fraction) = self.locate(measure);
        match (self.motions.get(index), self.motions.last()) {
            (Some(motion), _) => motion.pose_at(fraction),
            (None, Some(last)) => last.end(),
            (None, None) => self.start,
        }
    }

    pub(super) fn sense_at(&self, measure: f64) -> f64 {
        self.motions
            .get(self.locate(measure).0)
            .map_or(0.0, Motion::sense)
    }

    /// The place whose pose misses least.
    pub(crate) fn nearest(&self, miss: impl Fn(Pose) -> f64) -> f64 {
        let judged = |measure: f64| (miss(self.pose_at(measure)), measure);
        let better =
            |best: (f64, f64), other: (f64, f64)| if other.0 < best.0 { other } else { best };
        let whole = self.measure();
        let mut step = (2.0 * self.lever).max(whole / MOST_LOOKS);
        let places = (0..=(whole / step) as usize).map(|index| index as f64 * step);
        let mut best = places.map(judged).fold(judged(whole), better);
        while step > SNAP {
            step /= 2.0;
            let beside = [(best.1 - step).max(0.0), (best.1 + step).min(whole)];
            best = beside.into_iter().map(judged).fold(best, better);
        }
        best.1
    }

    pub(crate) fn between(&self, span: [f64; 2]) -> Motions {
        self.part(span).motions
    }

    /// The spans between the motions in reverse.
    pub(super) fn forward_spans(&self) -> Vec<[f64; 2]> {
        let (mut spans, mut first) = (Vec::new(), 0);
        for run in self.motions.split(|motion| motion.travel < 0.0) {
            spans.extend(
                (!run.is_empty()).then(|| [self.joints[first], self.joints[first + run.len()]]),
            );
            first += run.len() + 1;
        }
        spans
    }

    /// The places that hold the way in shape, in order: its ends, its changes of gear or of drift, and the
    /// middle of each turn.
    pub(super) fn bends(&self) -> Vec<f64> {
        self.bends_over(0.0)
    }

    /// The same without the turns of this many radians or less.
    pub(super) fn bends_over(&self, least_turn: f64) -> Vec<f64> {
        let mut bends = vec![0.0];
        for (index, motion) in self.motions.iter().enumerate() {
            let [begin, end] = [self.joints[index], self.joints[index + 1]];
            let is_cusp = |other: Option<&Motion>| {
                other.is_some_and(|other| {
                    let slides = other.travel * motion.travel != 0.0 && other.drift != motion.drift;
                    other.travel * motion.travel < 0.0 || slides
                })
            };
            if motion.turn.abs() > least_turn {
                bends.push((begin + end) / 2.0);
            }
            if is_cusp(self.motions.get(index + 1)) {
                bends.push(end);
            }
        }
        bends.push(self.measure());
        bends
    }

    pub(super) fn part(&self, span: [f64; 2]) -> Part {
        let [(first, begin), (last, end)] = span.map(|measure| self.locate(measure));
        let mut motions = Motions::new();
        for index in first..last + usize::from(end > 0.0) {
            let begin = if index == first { begin } else { 0.0 };
            let end = if index == last { end } else { 1.0 };
            motions.extend((begin < end).then(|| self.motions[index].part(begin, end)));
        }
        let before = if begin > 0.0 {
            Some(first)
        } else {
            first.checked_sub(1)
        };
        Part {
            ends: span.map(|measure| self.pose_at(measure)),
            motions,
            around: [before, Some(last)].map(|index| self.motions.get(index?).copied()),
        }
    }

    /// Places before the span keep their measure.
    pub(super) fn replace(&mut self, span: [f64; 2], motions: impl IntoIterator<Item = Motion>) {
        let rest = self.between([span[1], self.measure()]);
        let (kept, fraction) = self.locate(span[0]);
        let stub = (fraction > 0.0).then(|| self.motions[kept].part(0.0, fraction));
        self.motions.truncate(kept);
        self.joints.truncate(kept + 1);
        self.extend(stub.into_iter().chain(motions).chain(rest));
    }

    /// For a way whose first motions are about to be replaced by ones from this pose.
    pub(super) fn set_start(&mut self, start: Pose) {
        self.start = start;
    }

    fn extend(&mut self, motions: impl IntoIterator<Item = Motion>) {
        for mut motion in motions {
            if let Some(merged) = self.motions.last().and_then(|last| merged(last, &motion)) {
                self.motions.pop();
                self.joints.pop();
                motion = merged;
            }
            self.joints
                .push(self.measure() + self.measure_of(&[motion]));
            self.motions.push(motion);
        }
    }

    /// A motion's index, and a fraction of it that is under 1.
    fn locate(&self, measure: f64) -> (usize, f64) {
        if measure <= 0.0 {
            return (0, 0.0);
        }
        let index = self
            .joints
            .partition_point(|&joint| joint <= measure + SNAP)
            - 1;
        let beyond = measure - self.joints[index];
        match self.joints.get(index + 1) {
            Some(end) if beyond > SNAP => (index, beyond / (end - self.joints[index])),
            _ => (index, 0.0),
        }
    }
}

fn merged(first: &Motion, second: &Motion) -> Option<Motion> {
    let both = Motion {
        travel: first.travel + second.travel,
        turn: first.turn + second.turn,
        ..*first
    };
    // A kink that is mere rounding would still move the far end of a long line.
    let ends_alike = || distance(both.end().position, second.end().position) < 1e-10;
    (first.is_continued_by(second) && ends_alike()).then_some(both)
}
