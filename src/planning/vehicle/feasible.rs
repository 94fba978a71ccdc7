//! The poses at which a vehicle fits on a point, or near it.

use std::f64::consts::{PI, TAU};

use crate::error::PlanError;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{advance, angle_of, between, direction_at, distance};
use crate::planning::waypoint::Waypoint;
use crate::search::vehicle::VehicleModel;

/// How many yaws stand for a free one; more are tried only while few of them fit.
const YAWS: [usize; 3] = [24, 192, 1536];
const FEW_YAWS: usize = 4;
/// The yaws that are tried at each point near a stop.
const YAWS_NEARBY: usize = 16;
/// Rings round a stop are this share of their radius apart, or of the vehicle's grain if that is more.
const RING_SPACING: f64 = 1.0 / 12.0;
/// To within this many metres a pose is brought to its stop.
const PRECISION: f64 = 5e-5;
/// Poses near a stop that are kept.
const MOST_NEARBY: usize = 200;

impl Waypoint {
    /// Its own pose, or so many for a free yaw.
    pub(super) fn poses(&self, count: usize) -> impl Iterator<Item = Pose> + use<> {
        let (point, yaw) = (self.point, self.yaw);
        let count = if yaw.is_some() { 1 } else { count };
        let yaw_at = move |index| yaw.unwrap_or(TAU * index as f64 / count as f64 - PI);
        (0..count).map(move |index| Pose::new(point, yaw_at(index)))
    }

    /// The poses on the point that keep the clearance.
    pub(super) fn feasible_poses(&self, model: &mut VehicleModel) -> Vec<Pose> {
        let mut poses = Vec::new();
        for count in YAWS {
            poses = self.poses(count).filter(|&pose| model.fits(pose)).collect();
            if self.yaw.is_some() || poses.len() >= FEW_YAWS || model.body.reach == 0.0 {
                break;
            }
        }
        poses
    }
}

/// Looks round a target, ring by ring, for poses that keep a clearance.
pub(super) struct RingSearch {
    target: Waypoint,
    clearance: f64,
    limit: f64,
    radius: f64,
    /// The least distance between two rings.
    spacing: f64,
}

impl RingSearch {
    /// `limit` is the greatest distance from the target.
    pub(super) fn new(model: &VehicleModel, target: Waypoint, clearance: f64, limit: f64) -> Self {
        let spacing = RING_SPACING * model.grain();
        Self {
            target,
            clearance,
            limit,
            radius: 0.0,
            spacing: spacing.min(limit / 4.0).max(PRECISION),
        }
    }

    /// The nearest poses that `admits` lets pass, nearest first: one for each side on which there is
    /// one that is about as near.
    pub(super) fn nearest(
        &mut self,
        model: &mut VehicleModel,
        admits: &impl Fn(&VehicleModel, Pose) -> bool,
    ) -> Result<Vec<Pose>, PlanError> {
        let mut poses = Vec::new();
        while poses.is_empty() && self.add_ring(model, admits, &mut poses, 0.0)? {}
        // One from the middle of each run along the ring.
        let step = 1.5 * self.step();
        let runs = poses.chunk_by(|a, b| distance(a.position, b.position) < step);
        let middles: Vec<Pose> = runs.map(|run| run[run.len() / 2]).collect();
        let mut poses: Vec<Pose> = middles
            .into_iter()
            .map(|pose| self.drawn_in(model, admits, pose))
            .collect();
        let offset = |pose: &Pose| distance(pose.position, self.target.point);
        poses.sort_by(|a, b| offset(a).total_cmp(&offset(b)));
        Ok(poses)
    }

    /// Poses on the rings that are left, nearest first. The farther out, the sparser.
    pub(super) fn others(
        &mut self,
        model: &mut VehicleModel,
        admits: &impl Fn(&VehicleModel, Pose) -> bool,
    ) -> Result<Vec<Pose>, PlanError> {
        let (mut poses, first) = (Vec::new(), self.radius);
        loop {
            let apart = 2.0 * self.spacing + (self.radius - first) / 2.0;
            if poses.len() >= MOST_NEARBY || !self.add_ring(model, admits, &mut poses, apart)? {
                return Ok(poses);
            }
        }
    }

    fn step(&self) -> f64 {
        self.spacing.max(RING_SPACING * self.radius)
    }

    /// Adds the next ring's poses that are this far from all others. False when there is no ring.
    fn add_ring(
        &mut self,
        model: &mut VehicleModel,
        admits: &impl Fn(&VehicleModel, Pose) -> bool,
        poses: &mut Vec<Pose>,
        apart: f64,
    ) -> Result<bool, PlanError> {
        if self.radius >= self.limit {
            return Ok(false);
        }
        model.deadline.check()?;
        self.radius = (self.radius + self.step()).min(self.limit);
        let count = (TAU * self.radius / self.step()).ceil().max(8.0) as usize;
        for index in 0..count {
            let direction = direction_at(TAU * index as f64 / count as f64);
            // A hair inside, so that rounding takes none past the limit.
            let point = advance(self.target.point, direction, self.radius * (1.0 - 1e-9));
            if poses
                .iter()
                .all(|pose| distance(pose.position, point) >= apart)
            {
                let mut tried = Waypoint {
                    point,
                    ..self.target
                }
                .poses(YAWS_NEARBY);
                poses
                    .extend(tried.find(|&pose| {
                        admits(model, pose) && model.fits_with(pose, self.clearance)
                    }));
            }
        }
        Ok(true)
    }

    /// Slides the pose along the obstacles until it gets no nearer.
    fn drawn_in(
        &self,
        model: &mut VehicleModel,
        admits: &impl Fn(&VehicleModel, Pose) -> bool,
        mut pose: Pose,
    ) -> Pose {
        let (target, mut step) = (self.target.point, self.step());
        for _ in 0..200 {
            let (offset, bearing) = (
                distance(pose.position, target),
                angle_of(between(pose.position, target)),
            );
            let turn = if self.target.yaw.is_some() {
                0.0
            } else {
                2.0 * step / model.steering.size
            };
            let slides = [0.0, 0.8, -0.8, 1.3, -1.3, 1.5, -1.5].map(|slant| (slant, 0.0));
            let turns = [turn, -turn]
                .into_iter()
                .filter(|&turn| turn != 0.0)
                .map(|turn| (0.0, turn));
            let mut moved = slides.into_iter().chain(turns).map(|(slant, turn)| {
                let position = advance(pose.position, direction_at(bearing + slant), step);
                Pose::new(position, wrapped(pose.heading + turn))
            });
            let is_better = |pose: &Pose| {
                distance(pose.position, target) < offset
                    && admits(model, *pose)
                    && model.fits_with(*pose, self.clearance)
            };
            match moved.find(is_better) {
                Some(nearer) => pose = nearer,
                None if step > PRECISION => step /= 2.0,
                None => break,
            }
        }
        pose
    }
}
