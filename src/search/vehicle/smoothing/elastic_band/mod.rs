//! Gives a differential robot's path the room that a real controller needs.
//!
//! A controller cuts corners and ignores the planned yaws. So the forward parts of a path are
//! relaxed as an elastic band (after Quinlan and Khatib, 1993): a chain of points under tension,
//! which resists bending and which the obstacles push away. It settles in the middle of corridors,
//! swings wide before a door and passes it squarely. `band` minimises the energy, `contacts`
//! measures the obstacles, and `fillet` turns the points into lines and arcs. The result is only
//! used if the exact sweep finds it no nearer to anything than the path that it replaces.

mod band;
mod banded_matrix;
mod contacts;
mod fillet;

use band::Band;

use super::motion_path::{MotionPath, Part};
use super::objective::channel_of;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Point, distance};
use crate::search::probe::Probe;
use crate::search::vehicle::model::VehicleModel;

/// A heading within this many radians of the path is steered onto it, with no turn on the spot.
const STEERED: f64 = 0.6;
/// How often a part that fails is split round the failure.
const SPLITS: u32 = 3;
/// Among zones, the share by which the mean weight may rise.
const DEARER: f64 = 0.03;

pub(super) struct Relaxer<'a, 'p> {
    pub(super) model: &'a mut VehicleModel<'p>,
    pub(super) probe: &'a mut Probe,
    pub(super) preferred: f64,
    /// Whether to leave room for a turn on the spot too.
    pub(super) wants_turning_room: bool,
}

/// Where a relaxed part is not safe.
struct Unsafe(Point);

impl Relaxer<'_, '_> {
    /// Relaxes a path that never reverses, all at once. False if that fails.
    pub(super) fn relax_whole(&mut self, path: &mut MotionPath) -> Result<bool, PlanError> {
        let span = [0.0, path.measure()];
        Ok(path.forward_spans() == [span] && self.relax(path, span)?.is_ok())
    }

    /// Relaxes the forward parts, and leaves the tightest places as they are.
    pub(super) fn relax_parts(&mut self, path: &mut MotionPath) -> Result<(), PlanError> {
        // The last span comes first, so that no replacement moves one that is still to come.
        let mut spans: Vec<_> = (path.forward_spans().into_iter())
            .map(|span| (span, 0))
            .collect();
        while let Some(([begin, end], splits)) = spans.pop() {
            if let Err(Unsafe(point)) = self.relax(path, [begin, end])?
                && splits < SPLITS
            {
                let place = path.nearest(|pose| distance(pose.position, point));
                let (place, size) = (place.clamp(begin, end), self.model.steering.size);
                let halves = [[begin, place - size], [place + size, end]];
                let halves = halves.into_iter().filter(|[begin, end]| begin < end);
                spans.extend(halves.map(|span| (span, splits + 1)));
            }
        }
        Ok(())
    }

    fn relax(
        &mut self,
        path: &mut MotionPath,
        span: [f64; 2],
    ) -> Result<Result<(), Unsafe>, PlanError> {
        let part = path.part(span);
        let Some(mut band) = Band::along(
            self.model,
            &part.motions,
            self.preferred,
            self.wants_turning_room,
        ) else {
            return Ok(Ok(()));
        };
        let floor = self.model.least_room(&part.motions, self.preferred);
        // The headings with which the path as it stands sets off and arrives.
        let mut driven = part.motions.iter().filter(|motion| motion.travel != 0.0);
        let (first, last) = (driven.clone().next(), driven.next_back());
        let planned = [
            first.map(|first| first.from.heading),
            last.map(|last| last.end().heading),
        ];
        for (end, bearing) in band.bearings().into_iter().enumerate() {
            let heading = part.ends[end].heading;
            let is_inside = part.around[end].is_some_and(|motion| motion.travel > 0.0);
            if is_inside || wrapped(bearing - heading).abs() < STEERED {
                band.headings[end] = Some(heading);
            }
        }
        loop {
            if !band.settle(self.model, self.probe)? {
                return Ok(Err(Unsafe(part.ends[0].position)));
            }
            let motions = fillet::motions_along(&band.points, part.ends, band.tolerance());
            let Some(index) = (motions.iter()).position(|motion| {
                !self.model.keeps(motion, floor) || self.model.cost(motion).is_none()
            }) else {
                if !self.is_alike(&motions, &part) {
                    return Ok(Err(Unsafe(motions[motions.len() / 2].from.position)));
                }
                path.replace(span, motions);
                return Ok(Ok(()));
            };
            // Near an end, the heading that was planned there may have the room.
            let failed = motions[index].pose_at(0.5).position;
            let apart = part.ends.map(|end: Pose| distance(end.position, failed));
            let end = usize::from(apart[1] < apart[0]);
            if apart[end] > self.model.steering.size || band.headings[end] == planned[end] {
                return Ok(Err(Unsafe(failed)));
            }
            band.headings[end] = planned[end];
        }
    }

    /// Whether the motions pass each obstacle on the same side, and through no dearer zones.
    fn is_alike(&self, motions: &[Motion], part: &Part) -> bool {
        let mean_weight = |motions: &[Motion]| {
            let length: f64 = motions.iter().map(|motion| motion.travel).sum();
            self.model.weighted_length(motions.iter()) / length
        };
        channel_of(self.model, motions) == channel_of(self.model, &part.motions)
            && mean_weight(motions) <= (1.0 + DEARER) * mean_weight(&part.motions)
    }
}
