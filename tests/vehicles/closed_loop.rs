//! A simulated robot that is unsure of its place follows the paths, and replans as it goes.

use std::f64::consts::{FRAC_PI_2, PI};

use cdt_planner::{Gear, Motion, Path, PlanErrorKind, Planner, Pose, Query};
use fastrand::Rng;

use crate::fleet::{Robot, driven, pose, wrapped};
use crate::judge::room_at;
use crate::manoeuvres::{lane_with_bay, room_with_door};
use crate::scene::{Scene, apart, between, for_seeds};

/// Metres, or radians on the spot, in one tick.
const STEP: f64 = 0.02;
const TICKS_BETWEEN_PLANS: usize = 25;
/// Nearer than this to a stop, a centimetre to the side would take a manoeuvre to undo.
const LAST_STRETCH: f64 = 1.5;
/// The most that the robot is wrong about its position, and in radians about its heading.
const NOISE: f64 = 0.015;

/// Steers onto one motion after another.
struct Follower {
    motions: Vec<Motion>,
    /// The sharpest that the wheels turn.
    curvature: f64,
}

impl Follower {
    fn new(path: &Path, robot: &Robot) -> Self {
        Self {
            motions: path.motions().unwrap().iter().rev().copied().collect(),
            // The planner is given a wider radius than the real one, which leaves room to correct.
            curvature: 1.25 / robot.radius.max(0.1),
        }
    }

    /// The travel and the turn of the next tick. `None` at the end of the path.
    fn command(&mut self, at: Pose) -> Option<(f64, f64)> {
        loop {
            let motion = *self.motions.last()?;
            let (done, near) = nearest_on(&motion, at);
            let askew = wrapped(at.heading - near.heading);
            if done >= 1.0 {
                self.motions.pop();
            } else if motion.travel == 0.0 {
                return Some((0.0, STEP.copysign(motion.turn)));
            } else {
                let (sin, cos) = near.heading.sin_cos();
                let aside = (at.position.y - near.position.y) * cos
                    - (at.position.x - near.position.x) * sin;
                let steering = motion.turn / motion.travel
                    - 9.0 * aside
                    - 6.0 * askew * motion.travel.signum();
                let travel = STEP.copysign(motion.travel);
                return Some((
                    travel,
                    travel * steering.clamp(-self.curvature, self.curvature),
                ));
            }
        }
    }

    /// How far it is to the next stop, be that a change of gear, a turn on the spot or the goal.
    fn way_to_stop(&self, at: Pose) -> f64 {
        let Some(first) = self.motions.last() else {
            return 0.0;
        };
        let stretch = self
            .motions
            .iter()
            .rev()
            .take_while(|motion| motion.gear() == first.gear());
        stretch.map(|motion| motion.travel.abs()).sum::<f64>()
            - nearest_on(first, at).0 * first.travel.abs()
    }
}

fn nearest_on(motion: &Motion, at: Pose) -> (f64, Pose) {
    let miss = |near: Pose| match motion.gear() {
        Some(_) => apart(near.position, at.position),
        None => wrapped(near.heading - at.heading).abs(),
    };
    let count = ((motion.travel.abs() + motion.turn.abs()) / 0.005).ceil();
    let places =
        (0..=count as usize).map(|step| (step as f64 / count, motion.pose_at(step as f64 / count)));
    places
        .min_by(|a, b| miss(a.1).total_cmp(&miss(b.1)))
        .unwrap()
}

/// Drives to the goal without touching anything, and tells in which gear it arrived.
fn drive(rng: &mut Rng, scene: &Scene, robot: &Robot, [mut at, goal]: [Pose; 2]) -> Gear {
    let mut planner = Planner::new(&scene.roadmap());
    let query_from = |at| {
        robot
            .query(at, goal)
            .preferred_clearance(0.25)
            .escape_distance(0.5)
    };
    let mut path = planner.plan(&query_from(at)).unwrap();
    let (mut follower, mut gear, mut error) =
        (Follower::new(&path, robot), Gear::Forward, [0.0; 3]);
    for tick in 1..3_000 {
        error = error.map(|error: f64| (error + between(rng, -0.002, 0.002)).clamp(-NOISE, NOISE));
        let believed = pose(
            at.position.x + error[0],
            at.position.y + error[1],
            at.heading + error[2],
        );
        if tick % TICKS_BETWEEN_PLANS == 0 && follower.way_to_stop(believed) > LAST_STRETCH {
            path = planner.replan(&query_from(believed), &path, 0.05).unwrap();
            follower = Follower::new(&path, robot);
        }
        let Some((travel, turn)) = follower.command(believed) else {
            assert!(
                apart(at.position, goal.position) < 0.08
                    && wrapped(at.heading - goal.heading).abs() < 0.1,
                "ended at {at:?}"
            );
            return gear;
        };
        at = driven(at, travel, turn);
        gear = if travel < 0.0 {
            Gear::Reverse
        } else {
            Gear::Forward
        };
        assert!(room_at(scene, robot, at) > 0.0, "collided at {at:?}");
    }
    panic!("still at {at:?}");
}

#[test]
fn a_cart_passes_a_door_that_its_outer_disc_cannot() {
    let (scene, robot) = (
        room_with_door(0.75),
        Robot {
            clearance: 0.05,
            ..Robot::cart()
        },
    );
    let disc = Query::new([2.0, 5.0], [8.0, 5.0]).clearance(robot.reach());
    assert_eq!(
        Planner::new(&scene.roadmap())
            .plan(&disc)
            .unwrap_err()
            .kind(),
        PlanErrorKind::NoPath
    );
    for_seeds(15, |rng| {
        let ends = [1.0, 6.5].map(|x| {
            pose(
                x + between(rng, 0.0, 2.5),
                between(rng, 1.0, 9.0),
                between(rng, -PI, PI),
            )
        });
        drive(rng, &scene, &robot, ends);
    });
}

#[test]
fn a_car_reverses_into_a_bay() {
    let (scene, robot) = (
        lane_with_bay(0.8),
        Robot {
            clearance: 0.05,
            ..Robot::car()
        },
    );
    for_seeds(15, |rng| {
        let start = pose(
            between(rng, 0.8, 3.0),
            between(rng, 3.3, 4.7),
            between(rng, -0.4, 0.4),
        );
        assert_eq!(
            drive(rng, &scene, &robot, [start, pose(5.0, 1.45, FRAC_PI_2)]),
            Gear::Reverse
        );
    });
}
