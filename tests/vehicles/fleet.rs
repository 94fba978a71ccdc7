//! The robots that the tests plan for.

use std::f64::consts::{PI, TAU};

use cdt_planner::{Footprint, MotionModel, Point, Pose, Query, Vehicle};
use fastrand::Rng;

use crate::scene::{between, points, rectangle};

#[derive(Clone, Debug)]
pub struct Robot {
    /// Empty for a round one.
    pub corners: Vec<Point>,
    pub model: MotionModel,
    pub radius: f64,
    pub allow_reversing: bool,
    pub clearance: f64,
}

pub fn pose(x: f64, y: f64, heading: f64) -> Pose {
    Pose {
        position: Point::new(x, y),
        heading,
    }
}

pub fn wrapped(angle: f64) -> f64 {
    (angle + PI).rem_euclid(TAU) - PI
}

/// Where steady steering leads.
pub fn driven(from: Pose, travel: f64, turn: f64) -> Pose {
    let chord = if turn == 0.0 {
        travel
    } else {
        2.0 * travel / turn * (turn / 2.0).sin()
    };
    let (sin, cos) = (from.heading + turn / 2.0).sin_cos();
    pose(
        from.position.x + chord * cos,
        from.position.y + chord * sin,
        from.heading + turn,
    )
}

impl Robot {
    /// 1 m by 0.5 m, turning round its middle.
    pub fn cart() -> Self {
        Self::new(
            rectangle(-0.5, -0.25, 0.5, 0.25),
            MotionModel::Differential,
            0.0,
        )
    }

    /// 1 m by 0.5 m, with its rear axle 0.2 m from its back.
    pub fn car() -> Self {
        Self::new(
            rectangle(-0.2, -0.25, 0.8, 0.25),
            MotionModel::ReedsShepp,
            0.8,
        )
    }

    /// The forks are 0.4 m apart and 0.6 m long.
    pub fn forklift() -> Self {
        let left = [[1.1, 0.3], [1.1, 0.2], [0.5, 0.2]];
        let right = [[0.5, -0.2], [1.1, -0.2], [1.1, -0.3]];
        let corners = [&left[..], &right, &[[-0.25, -0.3], [-0.25, 0.3]]].concat();
        Self::new(points(&corners), MotionModel::ReedsShepp, 0.7)
    }

    pub fn round(model: MotionModel, radius: f64, clearance: f64) -> Self {
        Self {
            clearance,
            ..Self::new(Vec::new(), model, radius)
        }
    }

    fn new(corners: Vec<Point>, model: MotionModel, radius: f64) -> Self {
        Self {
            corners,
            model,
            radius,
            allow_reversing: true,
            clearance: 0.03,
        }
    }

    /// Any model, and mostly a jagged outline whose origin may even lie outside it.
    pub fn random(rng: &mut Rng) -> Self {
        let models = [
            MotionModel::Differential,
            MotionModel::Dubins,
            MotionModel::ReedsShepp,
        ];
        let model = models[rng.usize(..3)];
        let turns_on_the_spot = model == MotionModel::Differential;
        let count = if turns_on_the_spot || rng.u8(..4) > 0 {
            rng.usize(4..10)
        } else {
            0
        };
        let middle = [between(rng, -0.1, 0.4), between(rng, -0.15, 0.15)];
        let mut corners: Vec<Point> = (0..count)
            .map(|corner| {
                let (sin, cos) = (TAU * (corner as f64 + 0.6 * rng.f64()) / count as f64).sin_cos();
                let reach = between(rng, 0.1, 0.4);
                Point::new(middle[0] + 1.5 * reach * cos, middle[1] + reach * sin)
            })
            .collect();
        if rng.bool() {
            corners.reverse();
        }
        Self {
            corners,
            model,
            radius: if turns_on_the_spot {
                0.0
            } else {
                between(rng, 0.2, 1.2)
            },
            allow_reversing: rng.u8(..4) > 0,
            clearance: if rng.u8(..6) == 0 {
                0.0
            } else {
                between(rng, 0.0, 0.2)
            },
        }
    }

    pub fn reverses(&self) -> bool {
        self.allow_reversing && self.model != MotionModel::Dubins
    }

    pub fn vehicle(&self) -> Vehicle {
        let footprint =
            (!self.corners.is_empty()).then(|| Footprint::new(self.corners.clone()).unwrap());
        Vehicle::new(self.model)
            .footprint(footprint)
            .minimum_turning_radius(self.radius)
            .allow_reversing(self.allow_reversing)
    }

    pub fn query(&self, start: Pose, goal: Pose) -> Query {
        Query::new(start.position, goal.position)
            .start_yaw(start.heading)
            .goal_yaw(goal.heading)
            .vehicle(self.vehicle())
            .clearance(self.clearance)
    }

    /// A round robot's is its origin.
    pub fn outline_at(&self, at: Pose) -> Vec<Point> {
        let frame = nalgebra::Isometry2::new(at.position.coords, at.heading);
        match self.corners.is_empty() {
            true => vec![at.position],
            false => self.corners.iter().map(|corner| frame * corner).collect(),
        }
    }

    pub fn reach(&self) -> f64 {
        self.corners
            .iter()
            .map(|corner| corner.coords.norm())
            .fold(0.0, f64::max)
    }
}
