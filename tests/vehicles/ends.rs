//! Tolerance, escapes and via points.

use std::f64::consts::{FRAC_PI_2, PI};

use cdt_planner::{
    Grid, Map, MapOptions, MotionModel, Obstacle, Path, PlanErrorKind, Planner, Point, Pose, Query,
    Roadmap,
};

use crate::fleet::{Robot, driven, pose};
use crate::judge::{
    assert_at, changes_of_gear, closest_approach, drivable, free_pose, pose_with, room_at, sound,
    step,
};
use crate::manoeuvres::{lane_with_bay, room_with_door};
use crate::scene::{Scene, apart, for_seeds, points, rectangle};

fn empty_room() -> (Scene, Planner) {
    let scene = Scene::room(Vec::new());
    let planner = Planner::new(&scene.roadmap());
    (scene, planner)
}

/// The number after the option's name, the last time that the message names it.
fn advised(message: &str, option: &str) -> f64 {
    let (_, after) = message.rsplit_once(&format!("{option} ")).unwrap();
    after.split(' ').find_map(|word| word.parse().ok()).unwrap()
}

/// The poses from the end of the escape on.
fn after_escape(path: &Path, poses: &[Pose]) -> usize {
    let mut left = path.escape_length();
    let is_escaping = |pair: &&[Pose]| {
        let before = left;
        left -= step(pair[0], pair[1])[0].abs();
        before > 1e-9
    };
    poses.windows(2).take_while(is_escaping).count()
}

#[test]
fn a_goal_that_faces_a_wall_moves_back_and_keeps_its_yaw() {
    let (scene, mut planner) = empty_room();
    for robot in [Robot::cart(), Robot::car(), Robot::forklift()] {
        let nose = robot
            .corners
            .iter()
            .map(|corner| corner.x)
            .fold(0.0, f64::max);
        let query = robot.query(pose(2.0, 2.0, 1.0), pose(10.1 - nose, 6.0, 0.0));
        let error = planner.plan(&query).unwrap_err();
        assert_eq!(error.kind(), PlanErrorKind::GoalBlocked);
        let needed = advised(&error.to_string(), "tolerance");
        assert!((needed - 0.13).abs() < 3e-3, "{error}");
        assert!(planner.plan(&query.clone().tolerance(0.12)).is_err());
        for tolerance in [needed, 0.5] {
            let path = planner.plan(&query.clone().tolerance(tolerance)).unwrap();
            assert!(
                (path.goal_offset() - 0.13).abs() < 1e-3,
                "{}",
                path.goal_offset()
            );
            assert_eq!(sound(&scene, &robot, &path).last().unwrap().heading, 0.0);
        }
    }
}

/// A corner swings out in the last turn, so the nearest pose that fits is out of reach.
#[test]
fn a_goal_along_a_wall_moves_no_farther_than_it_takes_to_get_there() {
    let (scene, mut planner) = empty_room();
    for robot in [Robot::cart(), Robot::car()] {
        let path = planner
            .plan(
                &robot
                    .query(pose(2.0, 3.0, 0.0), pose(7.0, 0.2, 0.0))
                    .tolerance(0.3),
            )
            .unwrap();
        sound(&scene, &robot, &path);
        assert!(
            (0.08..0.11).contains(&path.goal_offset()),
            "{}",
            path.goal_offset()
        );
        assert!(
            path.length() < 8.0 && changes_of_gear(&path) <= 2,
            "{:?}",
            path.motions()
        );
    }
}

#[test]
fn a_goal_behind_a_door_that_is_too_narrow_moves_to_this_side() {
    let (scene, robot) = (room_with_door(0.4), Robot::cart());
    let query = robot
        .query(pose(2.0, 2.0, 0.0), pose(5.6, 7.0, 0.0))
        .tolerance(1.5);
    let path = Planner::new(&scene.roadmap()).plan(&query).unwrap();
    let end = *sound(&scene, &robot, &path).last().unwrap();
    assert!(apart(end.position, Point::new(4.42, 7.0)) < 0.02, "{end:?}");
}

#[test]
fn moved_goals_are_within_the_tolerance_and_no_roomy_pose_is_nearer() {
    let mut solved = 0;
    for_seeds(40, |rng| {
        let (scene, robot) = (
            Scene::random(rng),
            Robot {
                allow_reversing: true,
                ..Robot::random(rng)
            },
        );
        let (Some(start), Some(goal)) = (
            free_pose(rng, &scene, &robot),
            pose_with(rng, &scene, &robot, 0.0..1e-9),
        ) else {
            return;
        };
        let mut planner = Planner::new(&scene.roadmap());
        let Ok(path) = planner.plan(&robot.query(start, goal).tolerance(0.5)) else {
            return;
        };
        solved += 1;
        let end = *sound(&scene, &robot, &path).last().unwrap();
        assert_at(
            end,
            Pose {
                position: end.position,
                ..goal
            },
        );
        assert!(
            (apart(end.position, goal.position) - path.goal_offset()).abs() < 1e-9
                && path.goal_offset() <= 0.5
        );
        for _ in 0..200 {
            let other = driven(
                Pose {
                    heading: 7.0 * rng.f64(),
                    ..goal
                },
                rng.f64() * (path.goal_offset() - 0.05).max(0.0),
                0.0,
            );
            let other = Pose {
                heading: goal.heading,
                ..other
            };
            if room_at(&scene, &robot, other) > robot.clearance + 0.03 {
                assert!(
                    planner.plan(&robot.query(start, other)).is_err(),
                    "{other:?} is nearer than {end:?}"
                );
                break;
            }
        }
    });
    assert!(solved >= 10, "{solved}");
}

#[test]
fn an_escape_comes_no_nearer_and_then_keeps_the_clearance() {
    let (mut asked, mut solved) = (0, 0);
    for_seeds(60, |rng| {
        let scene = Scene::random(rng);
        let robot = Robot {
            clearance: 0.15,
            ..Robot::random(rng)
        };
        let (Some(start), Some(goal)) = (
            pose_with(rng, &scene, &robot, 0.01..0.14),
            free_pose(rng, &scene, &robot),
        ) else {
            return;
        };
        let (mut planner, query) = (Planner::new(&scene.roadmap()), robot.query(start, goal));
        assert_eq!(
            planner.plan(&query).unwrap_err().kind(),
            PlanErrorKind::StartBlocked
        );
        let escaping = query.clone().escape_distance(0.8);
        let answer = planner.plan(&escaping);
        asked += usize::from(robot.reverses());
        solved += usize::from(
            robot.reverses()
                && !matches!(&answer, Err(error) if error.kind() == PlanErrorKind::StartBlocked),
        );
        let Ok(path) = answer else { return };
        let poses = drivable(&robot, &path);
        assert_at(poses[0], start);
        assert!(path.escape_length() <= 0.8 + 8.0 * (robot.reach() + 0.15).max(robot.radius));
        assert!(
            closest_approach(&scene, &robot, &poses, 0.2) >= room_at(&scene, &robot, start) - 1e-3
        );
        let regained = poses
            .iter()
            .position(|&at| room_at(&scene, &robot, at) >= 0.15)
            .unwrap();
        assert!(path.escape_length() == 0.0 || regained >= after_escape(&path, &poses));
        assert!(closest_approach(&scene, &robot, &poses[regained..], 0.2) >= 0.15 - 1e-6);
        assert_eq!(planner.invalid_poses(&poses, &escaping), [0; 0]);
        assert!(planner.invalid_poses(&poses, &query).contains(&0));
    });
    assert!(solved * 10 >= asked * 8, "{solved} of {asked}");
}

#[test]
fn a_robot_along_a_wall_is_told_how_far_it_must_go() {
    let (scene, mut planner) = empty_room();
    for robot in [Robot::cart(), Robot::car()] {
        let query = robot.query(pose(5.0, 0.27, 0.0), pose(8.0, 5.0, 0.0));
        let error = planner.plan(&query).unwrap_err();
        let needed = advised(&error.to_string(), "escape_distance");
        let path = planner.plan(&query.escape_distance(needed)).unwrap();
        assert!(
            needed < 2.0
                && closest_approach(&scene, &robot, &drivable(&robot, &path), 1.0) >= 0.019
        );
    }
}

#[test]
fn a_start_may_be_a_millimetre_short() {
    let (scene, mut planner) = empty_room();
    for (robot, start) in [
        (Robot::cart(), pose(5.0, 0.2795, 0.0)),
        (Robot::car(), pose(9.1709, 5.0, 0.0)),
    ] {
        let path = planner
            .plan(&robot.query(start, pose(5.0, 5.0, PI)))
            .unwrap();
        assert!(closest_approach(&scene, &robot, &drivable(&robot, &path), 1.0) >= 0.029 - 1e-6);
    }
}

#[test]
fn a_nose_in_a_thin_wall_backs_out_on_its_own_side() {
    let scene = Scene::room(vec![Obstacle::Wall(points(&[[5.0, 2.0], [5.0, 8.0]]))]);
    let (robot, mut planner) = (Robot::car(), Planner::new(&scene.roadmap()));
    let query = robot
        .query(pose(4.25, 5.0, 0.0), pose(8.0, 5.0, 0.0))
        .escape_distance(0.3);
    let error = planner.plan(&query.clone().escape_depth(0.04)).unwrap_err();
    assert!(
        (advised(&error.to_string(), "escape_depth") - 0.05).abs() < 3e-3,
        "{error}"
    );
    let query = query.escape_depth(0.06);
    let path = planner.plan(&query).unwrap();
    let poses = drivable(&robot, &path);
    let out = after_escape(&path, &poses);
    assert!(
        (path.escape_length() - 0.08).abs() < 5e-3
            && poses[out].position.x < 4.2
            && path.min_clearance() == 0.0
    );
    assert!(closest_approach(&scene, &robot, &poses[out..], 1.0) >= 0.03 - 1e-6);
    assert_eq!(planner.invalid_poses(&poses, &query), [0; 0]);
}

#[test]
fn a_corner_in_a_free_cell_under_a_simplified_outline_escapes() {
    let cells = (0..2_500).map(|cell| if cell % 50 + cell / 50 < 20 { 100 } else { 0 });
    let grid = Grid::new(50, 50, 0.1, [0.0; 3], cells.collect()).unwrap();
    let mut planner =
        Planner::new(&Roadmap::build(&Map::Grid(grid), &MapOptions::default()).unwrap());
    // Its rear left corner is at (1.03, 1.03), in a notch of the staircase.
    let query = Robot::cart().query(pose(1.53, 1.28, 0.0), pose(4.0, 4.0, 0.0));
    assert_eq!(
        planner.plan(&query).unwrap_err().kind(),
        PlanErrorKind::StartBlocked
    );
    assert!(planner.plan(&query.escape_distance(0.3)).is_ok());
}

#[test]
fn via_points_are_passed_in_order_without_a_jump_in_heading() {
    let mut solved = 0;
    for_seeds(30, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let stops = [(); 4].map(|()| pose_with(rng, &scene, &robot, 0.4..f64::INFINITY));
        let [Some(start), Some(first), Some(second), Some(goal)] = stops else {
            return;
        };
        let query = robot
            .query(start, goal)
            .via(first.position)
            .via(second.position);
        let Ok(path) = Planner::new(&scene.roadmap()).plan(&query) else {
            return;
        };
        solved += 1;
        let mut poses = sound(&scene, &robot, &path).into_iter();
        for stop in [first, second, goal] {
            assert!(poses.any(|at| apart(at.position, stop.position) < 1e-6));
        }
    });
    assert!(solved >= 12, "{solved}");
}

#[test]
fn a_row_of_via_points_along_a_wall_is_followed_without_loops_or_scallops() {
    let (scene, mut planner) = empty_room();
    let robot = Robot::round(MotionModel::Dubins, 1.0, 0.3);
    for (y, spacing) in [(0.35, 0.3), (0.35, 1.5), (0.28, 1.0)] {
        let query = robot
            .query(pose(0.5, 1.0, 0.0), pose(9.5, 1.0, 0.0))
            .preferred_clearance(0.8)
            .via_tolerance(0.1);
        let query = (0..=(4.5 / spacing) as usize).fold(query, |query, index| {
            query.via([3.0 + index as f64 * spacing, y])
        });
        let path = planner.plan(&query).unwrap();
        let poses = sound(&scene, &robot, &path);
        assert!(path.length() < 9.5, "{y} {spacing}: {}", path.length());
        assert!(
            poses
                .iter()
                .all(|at| !(3.0..7.0).contains(&at.position.x) || at.position.y < 0.4)
        );
    }
}

#[test]
fn a_via_point_that_is_blocked_is_named_or_moved() {
    let scene = Scene::room(vec![Obstacle::Polygon(rectangle(4.0, 4.0, 6.0, 6.0))]);
    let (robot, mut planner) = (Robot::cart(), Planner::new(&scene.roadmap()));
    let query = robot
        .query(pose(1.0, 2.0, 0.0), pose(9.0, 2.0, 0.0))
        .via([3.0, 3.0])
        .via([5.0, 3.8]);
    let error = planner.plan(&query).unwrap_err();
    assert_eq!(
        (error.kind(), error.failed_via()),
        (PlanErrorKind::GoalBlocked, Some(1))
    );
    let path = planner.plan(&query.via_tolerance(0.2)).unwrap();
    assert!(
        sound(&scene, &robot, &path)
            .iter()
            .any(|at| apart(at.position, Point::new(5.0, 3.8)) < 0.12)
    );
    assert_eq!(path.goal_offset(), 0.0);
}

#[test]
fn a_car_takes_the_yaw_at_a_via_point_from_which_it_can_go_on() {
    let scene = lane_with_bay(0.9);
    let robot = Robot::round(MotionModel::Dubins, 0.8, 0.2);
    let query = Query::new([5.0, 1.5], [1.0, 4.0])
        .start_yaw(FRAC_PI_2)
        .via([5.0, 5.1])
        .via([9.6, 4.0]);
    let path = Planner::new(&scene.roadmap())
        .plan(&query.vehicle(robot.vehicle()).clearance(0.2))
        .unwrap();
    sound(&scene, &robot, &path);
}
