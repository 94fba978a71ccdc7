//! Where nothing is in the way, a path is the shortest steering curve.

use std::f64::consts::{PI, TAU};

use cdt_planner::{Gear, MotionModel, Planner, Pose};
use fastrand::Rng;

use crate::fleet::{Robot, driven, pose};
use crate::judge::{any_pose, assert_at, drivable};
use crate::scene::{Scene, apart, between, for_seeds, rectangle};

fn open_field() -> Planner {
    Planner::new(&Scene::new(rectangle(-50.0, -50.0, 50.0, 50.0), Vec::new()).roadmap())
}

fn length(planner: &mut Planner, robot: &Robot, [start, goal]: [Pose; 2], free: [bool; 2]) -> f64 {
    let query = (robot
        .query(start, goal)
        .vehicle(robot.vehicle().reverse_penalty(1.0)))
    .start_yaw((!free[0]).then_some(start.heading))
    .goal_yaw((!free[1]).then_some(goal.heading));
    let path = planner.plan(&query).unwrap();
    let poses = drivable(robot, &path);
    for (found, wanted, is_free) in [
        (poses[0], start, free[0]),
        (poses[poses.len() - 1], goal, free[1]),
    ] {
        let heading = if is_free {
            found.heading
        } else {
            wanted.heading
        };
        assert_at(found, Pose { heading, ..wanted });
    }
    path.length()
}

fn any_car(rng: &mut Rng) -> Robot {
    let model = [MotionModel::Dubins, MotionModel::ReedsShepp][rng.usize(..2)];
    Robot::round(model, between(rng, 0.3, 3.0), 0.1)
}

#[test]
fn lengths_are_those_of_ompl() {
    let (mut planner, mut rng) = (open_field(), Rng::with_seed(1));
    for line in include_str!("ompl.csv")
        .lines()
        .filter(|line| !line.starts_with('#'))
    {
        let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let (start, radius) = (any_pose(&mut rng), between(&mut rng, 0.2, 3.0));
        let frame = nalgebra::Isometry2::new(start.position.coords, start.heading);
        let position = frame * cdt_planner::Point::new(radius * row[0], radius * row[1]);
        let goal = pose(position.x, position.y, start.heading + row[2]);
        for (model, wanted) in [
            (MotionModel::Dubins, row[3]),
            (MotionModel::ReedsShepp, row[4]),
        ] {
            let found = length(
                &mut planner,
                &Robot::round(model, radius, 0.1),
                [start, goal],
                [false; 2],
            );
            assert!(
                (found - radius * wanted).abs() < 2e-6,
                "{model} {line}: {}",
                found / radius
            );
        }
    }
}

/// Pieces of no length are where rounding could make a whole circle of an arc.
#[test]
fn no_way_that_was_driven_is_shorter() {
    let mut planner = open_field();
    for_seeds(3_000, |rng| {
        let (robot, start) = (any_car(rng), any_pose(rng));
        let (mut goal, mut total) = (start, 0.0);
        for _ in 0..rng.usize(0..6) {
            let radii = [between(rng, 0.0, 1.5), PI / 2.0, PI, 1e-4][rng.usize(..4)];
            let travel = radii
                * robot.radius
                * if robot.reverses() && rng.bool() {
                    -1.0
                } else {
                    1.0
                };
            goal = driven(
                goal,
                travel,
                f64::from(rng.i8(-1..=1)) * travel / robot.radius,
            );
            total += travel.abs();
        }
        if goal.position.coords.amax() < 35.0 {
            let found = length(&mut planner, &robot, [start, goal], [false; 2]);
            assert!(found <= total + 1e-6, "{found} > {total}");
        }
    });
}

#[test]
fn a_free_yaw_is_the_best_one() {
    let mut planner = open_field();
    for_seeds(60, |rng| {
        let (robot, start) = (any_car(rng), any_pose(rng));
        let near = between(rng, 0.0, 3.0 * robot.radius);
        let goal = driven(
            Pose {
                heading: between(rng, -PI, PI),
                ..start
            },
            near,
            0.0,
        );
        let free = rng.usize(..2);
        let found = length(&mut planner, &robot, [start, goal], [free == 0, free == 1]);
        for yaw in 0..180 {
            let mut ends = [start, goal];
            ends[free].heading = TAU * f64::from(yaw) / 180.0;
            assert!(found <= length(&mut planner, &robot, ends, [false; 2]) + 1e-6);
        }
        assert!((length(&mut planner, &robot, [start, goal], [true; 2]) - near).abs() < 1e-9);
    });
}

#[test]
fn a_differential_robot_turns_drives_straight_and_turns() {
    let mut planner = open_field();
    for_seeds(100, |rng| {
        let robot = Robot {
            allow_reversing: rng.bool(),
            ..Robot::cart()
        };
        let ends = [any_pose(rng), any_pose(rng)];
        let found = length(&mut planner, &robot, ends, [rng.bool(), rng.bool()]);
        assert!((found - apart(ends[0].position, ends[1].position)).abs() < 1e-9);
    });
}

#[test]
fn the_penalty_decides_between_reversing_and_turning_round() {
    let robot = Robot::round(MotionModel::ReedsShepp, 1.0, 0.1);
    let query = robot.query(pose(0.0, 0.0, 0.0), pose(-3.0, 0.0, 0.0));
    let mut planner = open_field();
    let backwards = planner.plan(&query).unwrap();
    assert_eq!(backwards.motions().unwrap().len(), 1);
    assert_eq!(backwards.motions().unwrap()[0].gear(), Some(Gear::Reverse));
    assert!(
        drivable(&robot, &backwards)
            .iter()
            .all(|at| at.heading.abs() < 1e-9)
    );
    for vehicle in [
        robot.vehicle().reverse_penalty(20.0),
        robot.vehicle().allow_reversing(false),
    ] {
        let round = planner.plan(&query.clone().vehicle(vehicle)).unwrap();
        assert!((round.length() - 3.0 - TAU).abs() < 1e-9);
    }
}
