//! Robots of several shapes arrive under a controller that cuts corners and ignores planned yaws.

use std::f64::consts::{FRAC_PI_4, PI};

use cdt_planner::{MotionModel, Obstacle, Path, Planner, Pose, Query};
use fastrand::Rng;

use crate::fleet::{Robot, driven, pose, wrapped};
use crate::judge::{closest_approach, poses_of, room_at};
use crate::scene::{Scene, apart, between, for_seeds, rectangle};

/// Metres driven, or radians turned on the spot, in one tick.
const STEP: f64 = 0.025;
const TICKS_BETWEEN_PLANS: usize = 20;
const LOOKAHEAD: f64 = 0.6;
/// The controller stops if its present arc would touch something within this many metres.
const HORIZON: f64 = 0.3;
/// How near the end of the path it is done, in metres and in radians.
const ARRIVED: f64 = 0.25;

/// A robot, with the radius of its body if it is round.
struct Driver {
    robot: Robot,
    radius: f64,
}

impl Driver {
    fn disc(radius: f64) -> Self {
        let robot = Robot::round(MotionModel::Differential, 0.0, radius + 0.02);
        Self { robot, radius }
    }

    fn boxed([back, front]: [f64; 2], width: f64) -> Self {
        let robot = Robot {
            corners: rectangle(-back, -width / 2.0, front, width / 2.0),
            allow_reversing: false,
            ..Robot::cart()
        };
        Self { robot, radius: 0.0 }
    }

    /// With the robot defaults.
    fn query(&self, from: Pose, to: Pose) -> Query {
        let query = self
            .robot
            .query(from, to)
            .preferred_clearance(self.radius + 0.35);
        let query = query.margin_detour(0.2).tolerance(0.3).yaw_tolerance(0.25);
        query.escape_distance(0.5).escape_depth(0.1)
    }

    /// The travel and the turn of the next tick.
    fn command(&self, at: Pose, path: &[Pose]) -> (f64, f64) {
        let far_enough = path
            .iter()
            .find(|pose| apart(pose.position, at.position) >= LOOKAHEAD);
        let aim = far_enough.unwrap_or(&path[path.len() - 1]).position - at.position;
        let bearing = wrapped(aim.y.atan2(aim.x) - at.heading);
        if self.robot.radius == 0.0 && bearing.abs() > FRAC_PI_4 {
            return (0.0, 2.0 * STEP.copysign(bearing));
        }
        let sharpest = 1.0 / self.robot.radius;
        (
            STEP,
            STEP * (2.0 * bearing.sin() / aim.norm()).clamp(-sharpest, sharpest),
        )
    }

    /// Drives to the goal with a new plan each second, and tells how far it went.
    fn drive(&self, rng: &mut Rng, scene: &Scene, [mut at, goal]: [Pose; 2]) -> f64 {
        let mut planner = Planner::new(&scene.roadmap());
        let (mut previous, mut poses, mut driven_so_far) = (None::<Path>, Vec::new(), 0.0);
        for tick in 0..4_000 {
            if tick % TICKS_BETWEEN_PLANS == 0 {
                let [x, y, yaw] = [(); 3].map(|()| between(rng, -0.015, 0.015));
                let query = self.query(
                    pose(at.position.x + x, at.position.y + y, at.heading + yaw),
                    goal,
                );
                let path = match &previous {
                    Some(previous) => planner.replan(&query, previous, 0.05),
                    None => planner.plan(&query),
                };
                poses = poses_of(previous.insert(path.unwrap()));
            }
            let miss = |index: &usize| apart(poses[*index].position, at.position);
            let nearest = (0..poses.len().min(30)).min_by(|a, b| miss(a).total_cmp(&miss(b)));
            poses.drain(..nearest.unwrap());
            let end = poses[poses.len() - 1];
            let can_face_it =
                self.robot.radius == 0.0 || wrapped(end.heading - at.heading).abs() < ARRIVED;
            if apart(end.position, at.position) < ARRIVED && can_face_it {
                assert!(apart(at.position, goal.position) < ARRIVED + 0.3);
                return driven_so_far;
            }
            let (travel, turn) = self.command(at, &poses);
            let ticks_ahead = if travel > 0.0 { HORIZON / STEP } else { 2.0 };
            for ticks in [1.0, ticks_ahead / 2.0, ticks_ahead] {
                let ahead = driven(at, ticks * travel, ticks * turn);
                assert!(
                    room_at(scene, &self.robot, ahead) > self.radius,
                    "stopped at {at:?}"
                );
            }
            (at, driven_so_far) = (driven(at, travel, turn), driven_so_far + travel);
        }
        panic!("still at {at:?}");
    }
}

/// Two rooms with a corridor between them. Their doors are at x = 3 and x = 7.
fn offices(door: f64, corridor: f64) -> Scene {
    let walls = [(3.0, 4.9 - corridor / 2.0), (7.0, 5.0 + corridor / 2.0)].map(|(x, y)| {
        [[0.0, x - door / 2.0], [x + door / 2.0, 10.0]]
            .map(|[left, right]| Obstacle::Polygon(rectangle(left, y, right, y + 0.1)))
    });
    Scene::room(walls.concat())
}

#[test]
fn robots_of_several_shapes_take_doors_off_a_corridor() {
    for (driver, door, corridor) in [
        (Driver::disc(0.22), 0.8, 1.2),
        (Driver::disc(0.5), 1.4, 1.8),
        (Driver::boxed([0.25, 0.25], 0.42), 0.75, 1.2),
        (Driver::boxed([0.495, 0.495], 0.67), 1.0, 1.2),
        (Driver::boxed([0.15, 0.6], 0.5), 1.0, 1.4),
    ] {
        let scene = offices(door, corridor);
        for_seeds(5, |rng| {
            let ends = [1.0, 7.0].map(|y| {
                pose(
                    between(rng, 1.0, 9.0),
                    y + between(rng, 0.0, 2.0),
                    between(rng, -PI, PI),
                )
            });
            driver.drive(rng, &scene, ends);
        });
    }
}

#[test]
fn a_car_that_drifts_converges_on_its_goal() {
    let scene = Scene::new(rectangle(-15.0, -15.0, 15.0, 15.0), Vec::new());
    for_seeds(30, |rng| {
        let robot = Robot {
            model: MotionModel::Dubins,
            radius: between(rng, 0.4, 1.5),
            ..Robot::car()
        };
        let ends = [-6.0, 2.0].map(|x| {
            pose(
                x + between(rng, 0.0, 3.0),
                between(rng, -3.0, 3.0),
                between(rng, -PI, PI),
            )
        });
        let driver = Driver { robot, radius: 0.0 };
        let planned = Planner::new(&scene.roadmap()).plan(&driver.query(ends[0], ends[1]));
        let (planned, driven) = (planned.unwrap().length(), driver.drive(rng, &scene, ends));
        assert!(
            driven < planned + PI * driver.robot.radius,
            "{driven} m for {planned} m, {}",
            driver.robot.radius
        );
    });
}

#[test]
fn a_lone_block_is_given_the_preferred_clearance_and_room_to_turn() {
    let block = Obstacle::Polygon(rectangle(3.5, 4.0, 6.5, 6.0));
    let scene = Scene::new(rectangle(-4.0, -2.0, 14.0, 12.0), vec![block]);
    let mut planner = Planner::new(&scene.roadmap());
    for_seeds(60, |rng| {
        let half = between(rng, 0.3, 0.9);
        let robot = Robot {
            allow_reversing: rng.bool(),
            ..Driver::boxed([half; 2], 0.5).robot
        };
        let ends = [0.0, 8.0].map(|x| {
            pose(
                x + between(rng, 0.0, 2.0),
                between(rng, 3.0, 7.0),
                between(rng, -PI, PI),
            )
        });
        let path = planner
            .plan(&robot.query(ends[0], ends[1]).preferred_clearance(0.25))
            .unwrap();
        let poses = poses_of(&path);
        assert!(
            closest_approach(&scene, &robot, &poses, 0.3) > 0.245,
            "{}",
            path.min_clearance()
        );
        let is_safe_at_any_yaw =
            |at: &Pose| scene.clearance_at(at.position) >= robot.reach() + robot.clearance;
        assert!(poses.iter().all(is_safe_at_any_yaw));
    });
}
