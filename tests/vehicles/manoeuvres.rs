//! Small scenes in which a driver knows what to do.

use std::f64::consts::{FRAC_PI_2, PI};

use cdt_planner::{
    Gear, MotionModel, Obstacle, Path, PlanError, PlanErrorKind, Planner, Point, Pose, Query,
};

use crate::fleet::{Robot, pose};
use crate::judge::{assert_joins, changes_of_gear};
use crate::scene::{Scene, points, rectangle};

/// A wall across the room at x = 5, with a door round y = 5.
pub fn room_with_door(width: f64) -> Scene {
    let halves = [[0.0, 5.0 - width / 2.0], [5.0 + width / 2.0, 10.0]];
    Scene::room(
        halves
            .map(|[low, high]| Obstacle::Polygon(rectangle(4.95, low, 5.05, high)))
            .into(),
    )
}

/// A lane along y = 2.5 to 5.5, with a bay below it round x = 5.
pub fn lane_with_bay(width: f64) -> Scene {
    let (left, right) = (5.0 - width / 2.0, 5.0 + width / 2.0);
    let bay = [[left, 2.5], [left, 1.0], [right, 1.0], [right, 2.5]];
    let lane = [[10.0, 2.5], [10.0, 5.5], [0.0, 5.5], [0.0, 2.5]];
    Scene::new(points(&[bay, lane].concat()), Vec::new())
}

pub fn plan(scene: &Scene, robot: &Robot, start: Pose, goal: Pose) -> Result<Path, PlanError> {
    let path = Planner::new(&scene.roadmap()).plan(&robot.query(start, goal))?;
    assert_joins(scene, robot, &path, [start, goal]);
    Ok(path)
}

#[test]
fn a_door_that_is_narrower_than_the_robot_is_named() {
    let error = plan(
        &room_with_door(0.54),
        &Robot::cart(),
        pose(2.0, 2.0, 0.0),
        pose(8.0, 8.0, 0.0),
    )
    .unwrap_err();
    assert_eq!(error.kind(), PlanErrorKind::NoPath);
    assert!((error.max_clearance() - 0.02).abs() < 1e-3);
    assert!((error.bottleneck().unwrap() - Point::new(5.0, 5.0)).norm() < 0.06);
    assert!(error.to_string().contains("0.5400 m"), "{error}");
}

#[test]
fn a_door_is_proved_too_narrow_at_free_yaws_too() {
    let robot = Robot::forklift();
    let query = Query::new([2.0, 2.0], [8.0, 8.0])
        .vehicle(robot.vehicle())
        .clearance(0.03);
    let error = Planner::new(&room_with_door(0.6).roadmap())
        .plan(&query)
        .unwrap_err();
    assert_eq!(error.kind(), PlanErrorKind::NoPath);
}

#[test]
fn the_vehicle_can_change_with_every_request() {
    let mut planner = Planner::new(&room_with_door(0.8).roadmap());
    let laden = Robot {
        corners: rectangle(-0.25, -0.45, 1.2, 0.45),
        ..Robot::forklift()
    };
    let mut answer =
        |robot: &Robot| planner.plan(&robot.query(pose(2.0, 2.0, 0.0), pose(8.0, 8.0, 0.0)));
    let empty = answer(&Robot::forklift()).unwrap();
    assert_eq!(answer(&laden).unwrap_err().kind(), PlanErrorKind::NoPath);
    assert_eq!(answer(&Robot::forklift()).unwrap(), empty);
}

#[test]
fn forks_go_round_a_post() {
    let scene = Scene::room(vec![Obstacle::Points(vec![Point::new(5.6, 5.0)])]);
    let path = plan(
        &scene,
        &Robot::forklift(),
        pose(8.0, 8.0, PI),
        pose(5.0, 5.0, 0.0),
    )
    .unwrap();
    assert_eq!(
        path.motions().unwrap().last().unwrap().gear(),
        Some(Gear::Forward)
    );
}

#[test]
fn a_car_backs_into_a_bay_with_one_change_of_gear() {
    let path = plan(
        &lane_with_bay(0.7),
        &Robot::car(),
        pose(1.0, 4.0, 0.0),
        pose(5.0, 1.35, FRAC_PI_2),
    )
    .unwrap();
    assert_eq!(changes_of_gear(&path), 1);
    let motions = path.motions().unwrap();
    // It must turn a quarter, and swings 0.4 rad the other way first to reach into the bay's mouth.
    let turning: f64 = motions.iter().map(|motion| motion.turn.abs()).sum();
    assert!(
        motions.len() <= 8 && turning < FRAC_PI_2 + 0.9,
        "{motions:?}"
    );
}

#[test]
fn a_car_shunts_into_a_short_space() {
    let kerb = [
        [0.0, 0.65],
        [4.0, 0.65],
        [4.0, 0.0],
        [5.4, 0.0],
        [5.4, 0.65],
        [9.0, 0.65],
        [9.0, 2.3],
        [0.0, 2.3],
    ];
    let path = plan(
        &Scene::new(points(&kerb), Vec::new()),
        &Robot::car(),
        pose(1.0, 1.4, 0.0),
        pose(4.4, 0.35, 0.0),
    )
    .unwrap();
    assert!(
        (1..=6).contains(&changes_of_gear(&path)),
        "{}",
        changes_of_gear(&path)
    );
}

#[test]
fn a_car_that_cannot_turn_round_is_not_found_and_told_to_reverse() {
    let alley = Scene::new(rectangle(0.0, 0.0, 8.0, 1.4), Vec::new());
    let (start, goal) = (pose(5.0, 0.7, 0.0), pose(2.0, 0.7, PI));
    let error = plan(
        &alley,
        &Robot {
            allow_reversing: false,
            ..Robot::car()
        },
        start,
        goal,
    )
    .unwrap_err();
    assert_eq!(error.kind(), PlanErrorKind::NotFound);
    assert!(error.to_string().contains("allow_reversing"), "{error}");
    assert!(changes_of_gear(&plan(&alley, &Robot::car(), start, goal).unwrap()) >= 2);
}

#[test]
fn a_way_round_one_corner_has_no_wiggle() {
    let scene = Scene::room(vec![Obstacle::Wall(points(&[[5.0, 0.0], [5.0, 6.0]]))]);
    let robot = Robot::round(MotionModel::Dubins, 0.5, 0.5);
    let query = Query::new([2.0, 2.0], [8.0, 2.0]).clearance(0.5);
    let mut planner = Planner::new(&scene.roadmap());
    let (disc, car) = (
        planner.plan(&query).unwrap(),
        planner.plan(&query.vehicle(robot.vehicle())).unwrap(),
    );
    assert!(
        car.length() < 1.002 * disc.length(),
        "{} {}",
        car.length(),
        disc.length()
    );
    let leftwards: f64 = car
        .motions()
        .unwrap()
        .iter()
        .map(|motion| motion.turn.max(0.0))
        .sum();
    assert!(
        car.motions().unwrap().len() <= 5 && leftwards < 0.02,
        "{:?}",
        car.motions()
    );
}

#[test]
fn a_robot_that_is_there_stays() {
    for robot in [
        Robot::cart(),
        Robot::car(),
        Robot::round(MotionModel::Dubins, 1.0, 0.2),
    ] {
        let at = pose(5.0, 5.0, 1.0);
        let path = plan(&Scene::room(Vec::new()), &robot, at, at).unwrap();
        assert_eq!(path.poses(0.05, None).unwrap(), [at]);
    }
}

#[test]
fn a_car_parks_in_the_tightest_slot_with_no_more_changes_of_gear_than_it_leaves_it() {
    let (robot, parked) = (
        Robot {
            clearance: 0.005,
            ..Robot::car()
        },
        pose(4.27, 0.3, 0.0),
    );
    for length in [1.14, 1.2, 1.3] {
        let cars = [
            rectangle(0.0, 0.0, 4.0, 0.55),
            rectangle(4.0 + length, 0.0, 9.0, 0.55),
        ];
        let scene = Scene::new(
            rectangle(0.0, 0.0, 9.0, 2.3),
            cars.map(Obstacle::Polygon).into(),
        );
        let parking = plan(&scene, &robot, pose(2.0, 1.3, 0.0), parked).unwrap();
        let leaving = plan(&scene, &robot, parked, pose(2.0, 1.3, 0.0)).unwrap();
        let changes = [&parking, &leaving].map(changes_of_gear);
        assert!(
            changes[0] <= changes[1] && changes[1] <= 30,
            "{length}: {changes:?}"
        );
    }
}
