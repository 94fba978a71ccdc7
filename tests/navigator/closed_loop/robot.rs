//! A round robot with noisy localisation, and a pure-pursuit follower.

use std::f64::consts::{PI, TAU};

use cdt_planner::{Point, Pose};
use fastrand::Rng;
use nalgebra::{Vector2, distance};

/// That of the robot which the shipped settings are for.
pub const RADIUS: f64 = 0.175;
pub const TICK: f64 = 0.1;
/// The standard deviation of the position's error along each axis, drawn anew at each tick.
const NOISE: f64 = 0.03;
const SPEED: f64 = 0.4;
const TURN_RATE: f64 = 1.5;
/// The follower steers for the pose this far ahead, and so cuts corners.
const LOOKAHEAD: f64 = 0.25;
/// It turns on the spot while that pose is further to the side than this.
const STEERABLE: f64 = 0.6;

pub struct Robot {
    pub pose: Pose,
    /// Where it thinks it is.
    pub estimate: Point,
}

impl Robot {
    pub fn new(position: Point, random: &mut Rng) -> Self {
        let heading = random.f64() * TAU;
        Self {
            pose: Pose { position, heading },
            estimate: position,
        }
    }

    pub fn localise(&mut self, random: &mut Rng) {
        let size = NOISE * (-2.0 * (1.0 - random.f64()).ln()).sqrt();
        self.estimate = self.pose.position + towards(random.f64() * TAU) * size;
    }

    /// Drives for a tick, and drops the poses that it has passed.
    pub fn follow(&mut self, poses: &mut Vec<Pose>) {
        let is_ahead = |pose: &Pose| distance(&pose.position, &self.estimate) >= LOOKAHEAD;
        let Some(last) = poses.len().checked_sub(1) else {
            return;
        };
        poses.drain(..poses.iter().position(is_ahead).unwrap_or(last));
        let way = poses[0].position - self.estimate;
        let bearing = (way.y.atan2(way.x) - self.pose.heading + PI).rem_euclid(TAU) - PI;
        let (speed, turn) = if bearing.abs() > STEERABLE {
            (0.0, TURN_RATE.copysign(bearing))
        } else {
            (
                SPEED,
                2.0 * SPEED * bearing.sin() / way.norm().max(LOOKAHEAD),
            )
        };
        self.pose.position += towards(self.pose.heading + turn * TICK / 2.0) * speed * TICK;
        self.pose.heading += turn * TICK;
    }
}

pub fn towards(angle: f64) -> Vector2<f64> {
    Vector2::new(angle.cos(), angle.sin())
}
