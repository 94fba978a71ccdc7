//! One turn of a laser, placed in the map.

use std::f64::consts::TAU;

use nalgebra::{Isometry3, Point3, Translation3};

use crate::limits::MAX_COORDINATE;

/// Rays in one scan.
const MAX_RAYS: usize = 100_000;

/// A `sensor_msgs/LaserScan`, with the laser's poses in the map's frame.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// At the first ray and at the last.
    pub poses: [Isometry3<f64>; 2],
    /// The laser's pose in the robot's base frame, from which heights count.
    pub mount: Isometry3<f64>,
    pub angle_min: f64,
    pub angle_increment: f64,
    pub range_min: f32,
    pub range_max: f32,
    pub ranges: Vec<f32>,
}

impl Sweep {
    pub(super) fn validate(&self) -> Result<(), String> {
        let (count, span) = (self.ranges.len(), self.angle_increment.abs());
        let is_placed = |pose: &Isometry3<f64>| pose.translation.vector.amax() <= MAX_COORDINATE;
        if count > MAX_RAYS {
            Err(format!("{count} rays are over the limit of {MAX_RAYS}"))
        } else if !(self.angle_min.is_finite() && span <= TAU && (span > 0.0 || count < 2)) {
            Err("angle_min and angle_increment do not give each ray its own direction".into())
        } else if !(self.range_min <= self.range_max && self.range_max > 0.0) {
            Err("range_max must be above 0, and at least range_min".into())
        } else if !self.poses.iter().all(is_placed) {
            Err(format!(
                "the laser is more than {MAX_COORDINATE} m from the origin"
            ))
        } else {
            Ok(())
        }
    }

    /// A robot that turns as it scans would else smear walls into free space.
    pub(super) fn pose_at(&self, ray: f64) -> Isometry3<f64> {
        let [first, last] = &self.poses;
        if first == last || self.ranges.len() < 2 {
            return *first;
        }
        let share = (ray / (self.ranges.len() - 1) as f64).clamp(0.0, 1.0);
        let position = first
            .translation
            .vector
            .lerp(&last.translation.vector, share);
        let rotation = first.rotation.try_slerp(&last.rotation, share, 1e-9);
        Isometry3::from_parts(
            Translation3::from(position),
            rotation.unwrap_or(first.rotation),
        )
    }

    /// In the laser's frame.
    pub(super) fn local_point(&self, ray: usize, range: f64) -> Point3<f64> {
        let (sin, cos) = (self.angle_min + ray as f64 * self.angle_increment).sin_cos();
        Point3::new(range * cos, range * sin, 0.0)
    }

    pub(super) fn point_at(&self, ray: usize, range: f64) -> Point3<f64> {
        self.pose_at(ray as f64) * self.local_point(ray, range)
    }

    /// The angle between neighbouring rays. A lone ray is given a narrow one.
    pub(super) fn spacing(&self) -> f64 {
        self.angle_increment.abs().max(1e-6)
    }

    /// The ray, with a fraction, that points at this place in the laser's frame. Beside the field of
    /// view it is under 0 or past the last.
    pub(super) fn ray_towards(&self, local: &Point3<f64>) -> f64 {
        let turned = (local.y.atan2(local.x) - self.angle_min) * self.angle_increment.signum();
        let blind = (TAU - self.spacing() * (self.ranges.len() as f64 - 1.0)).max(0.0);
        ((turned + blind / 2.0).rem_euclid(TAU) - blind / 2.0) / self.spacing()
    }
}
