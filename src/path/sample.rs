//! Points and poses along a path.

use std::f64::consts::FRAC_PI_4;

use super::{Path, Segment};
use crate::error::PlanError;
use crate::geometry::pose::Pose;
use crate::geometry::{Point, advance, angle_of, between, direction_at, distance, dot};
use crate::limits::MAX_POSES;

/// How far a chord may cut an arc. With [`MERGE_DISTANCE`] it stays under the promised millimetre.
const SAGITTA: f64 = 4e-4;
/// Poses nearer to each other than this count as repeated.
const MERGE_DISTANCE: f64 = 5e-4;
/// An arc shorter than this is a sharp corner, and one point stands for it.
const SHARP_CORNER: f64 = 1e-5;
/// A start that is a hair short of the clearance first steps sideways; poses leave that step out.
const SIDE_STEP: f64 = 1.001e-3;
/// The cosine of the most that a pose's heading may differ from the way to the next pose.
const ALIGNED: f64 = 0.95;

impl Path {
    /// A polyline from the start to the goal that follows the path to within a millimetre. A timed
    /// path has a point wherever its acceleration changes.
    pub fn points(&self) -> Vec<Point> {
        let mut points = vec![self.start];
        let timed = self.timing.as_ref().map(|timing| &timing.segments);
        points.extend(
            samples(timed.unwrap_or(&self.segments), f64::INFINITY)
                .skip(1)
                .map(|pose| pose.position),
        );
        points.push(self.end);
        points.dedup();
        points
    }

    /// Poses from the start to the goal, at most `spacing` metres apart and headed along the path.
    /// The last has `goal_heading`, or with `None` the heading of the approach.
    ///
    /// A vehicle's poses hold its own heading instead, also in reverse and at the goal. They are at
    /// most 5 cm and 0.05 rad apart, with one at every joint.
    ///
    /// # Errors
    /// When `spacing` is not positive, or so small that there would be too many poses.
    pub fn poses(&self, spacing: f64, goal_heading: Option<f64>) -> Result<Vec<Pose>, PlanError> {
        self.check_sampling(spacing, goal_heading)?;
        if let Some(drive) = &self.drive {
            return Ok(drive.poses(spacing));
        }
        let mut poses = self.distinct_poses(spacing);
        for index in 1..poses.len() {
            let step = between(poses[index - 1].position, poses[index].position);
            if dot(direction_at(poses[index - 1].heading), step) < ALIGNED * step.norm() {
                poses[index - 1].heading = angle_of(step);
            }
        }
        if let (Some(last), Some(heading)) = (poses.last_mut(), goal_heading) {
            last.heading = heading;
        }
        Ok(poses)
    }

    pub(crate) fn check_sampling(
        &self,
        spacing: f64,
        goal_heading: Option<f64>,
    ) -> Result<(), PlanError> {
        if !(spacing.is_finite() && spacing > 0.0) {
            return Err(PlanError::invalid(format!(
                "pose_spacing must be over 0, not {spacing}"
            )));
        }
        if goal_heading.is_some_and(|heading| !heading.is_finite()) {
            return Err(PlanError::invalid(
                "the goal's heading is not a finite number",
            ));
        }
        let count: f64 = match &self.drive {
            Some(drive) => drive.pose_count(spacing),
            None => (self.segments.iter())
                .map(|segment| steps(segment, spacing))
                .sum(),
        };
        if count >= MAX_POSES as f64 {
            return Err(PlanError::invalid(format!(
                "this path of {:.1} m needs more than the limit of {MAX_POSES} poses at a \
                 pose_spacing of {spacing} m: raise pose_spacing",
                self.length()
            )));
        }
        Ok(())
    }

    fn distinct_poses(&self, spacing: f64) -> Vec<Pose> {
        // Merging cuts corners, which a path of almost no clearance cannot afford.
        let merge = MERGE_DISTANCE
            .min(self.min_clearance / 2.0)
            .min(spacing / 4.0)
            .max(1e-9);
        let side_step = if self.escape_length <= SIDE_STEP {
            self.escape_length * 1.001
        } else {
            0.0
        };
        let approach = self
            .segments
            .last()
            .map_or(0.0, |segment| segment.heading_at(1.0));
        let mut poses = vec![Pose {
            position: self.start,
            heading: approach,
        }];
        for sample in samples(&self.segments, spacing) {
            let reach = if poses.len() == 1 {
                merge.max(side_step)
            } else {
                merge
            };
            match poses.last_mut() {
                Some(last) if distance(last.position, sample.position) <= reach => {
                    last.heading = sample.heading;
                }
                _ => push_spaced(&mut poses, sample, spacing),
            }
        }
        if poses.len() > 1 {
            poses.pop_if(|last| distance(last.position, self.end) <= merge);
        }
        if poses.last().is_some_and(|last| last.position != self.end) {
            push_spaced(
                &mut poses,
                Pose {
                    position: self.end,
                    heading: approach,
                },
                spacing,
            );
        }
        poses
    }
}

/// Adds `pose`, and others before it where merging left a gap wider than `spacing`.
fn push_spaced(poses: &mut Vec<Pose>, pose: Pose, spacing: f64) {
    if let Some(&last) = poses.last() {
        let step = between(last.position, pose.position);
        let parts = (step.norm() / spacing).ceil();
        poses.extend((1..parts as usize).map(|part| Pose {
            position: advance(last.position, step, part as f64 / parts),
            heading: angle_of(step),
        }));
    }
    poses.push(pose);
}

/// Into how many equal steps the segment is cut.
fn steps(segment: &Segment, spacing: f64) -> f64 {
    let for_shape = match *segment {
        Segment::Line { .. } => 1.0,
        Segment::Arc { radius, sweep, .. } => {
            sweep.abs() / (8.0 * SAGITTA / radius).sqrt().min(FRAC_PI_4)
        }
    };
    // A hair under the spacing, so that rounding never leaves a step over it.
    (segment.length() / (spacing * (1.0 - 1e-6)))
        .max(for_shape)
        .ceil()
        .max(1.0)
}

/// Poses along the segments: the first point of each step, and so not the very last point.
fn samples(segments: &[Segment], spacing: f64) -> impl Iterator<Item = Pose> {
    let is_sharp = |segment: &Segment| {
        matches!(segment, Segment::Arc { .. }) && segment.length() < SHARP_CORNER
    };
    segments
        .iter()
        .enumerate()
        .flat_map(move |(index, segment)| {
            let sharp = is_sharp(segment);
            let count = if sharp { 1.0 } else { steps(segment, spacing) };
            let follows_corner = !sharp && index > 0 && is_sharp(&segments[index - 1]);
            (usize::from(follows_corner)..count as usize).map(move |step| {
                let fraction = step as f64 / count;
                Pose {
                    position: segment.point_at(if sharp { 0.5 } else { fraction }),
                    heading: segment.heading_at(if sharp { 1.0 } else { fraction }),
                }
            })
        })
}

/// A coarse polyline that passes every obstacle on the same side as the segments do.
pub(crate) fn polyline_of(segments: &[Segment]) -> Vec<Point> {
    let mut points = Vec::new();
    for segment in segments {
        let count = match *segment {
            Segment::Line { .. } => 1,
            Segment::Arc { .. } => steps(segment, f64::INFINITY) as usize,
        };
        points.extend((0..count).map(|step| segment.point_at(step as f64 / count as f64)));
    }
    points.extend(segments.last().map(|segment| segment.point_at(1.0)));
    points
}
