//! Tolerances that spare a loop or a manoeuvre.

use std::f64::consts::PI;

use cdt_planner::{MotionModel, Obstacle, PlanErrorKind, Planner, Pose, Query};

use crate::fleet::{Robot, driven, pose, wrapped};
use crate::judge::{assert_joins, changes_of_gear, free_pose, sound};
use crate::scene::{Scene, apart, between, for_seeds, rectangle};

fn tolerant(query: Query) -> Query {
    query.tolerance(0.3).via_tolerance(0.3).yaw_tolerance(0.25)
}

fn field() -> (Scene, Planner) {
    let scene = Scene::new(rectangle(-30.0, -30.0, 30.0, 30.0), Vec::new());
    let planner = Planner::new(&scene.roadmap());
    (scene, planner)
}

fn forwards_only() -> Robot {
    Robot {
        model: MotionModel::Dubins,
        ..Robot::car()
    }
}

#[test]
fn a_robot_that_has_drifted_near_its_goal_makes_no_manoeuvre() {
    let (scene, mut planner) = field();
    for_seeds(60, |rng| {
        let robot = [Robot::cart(), Robot::car(), forwards_only()][rng.usize(..3)].clone();
        let (goal, left) = (
            pose(0.0, 0.0, between(rng, -PI, PI)),
            between(rng, 0.0, 1.2),
        );
        let on_path = driven(goal, -left, left / 0.8 * f64::from(rng.i8(-1..=1)));
        let [x, y, yaw] = [(); 3].map(|()| between(rng, -0.05, 0.05));
        let start = pose(
            on_path.position.x + x,
            on_path.position.y + y,
            on_path.heading + yaw,
        );
        let path = planner.plan(&tolerant(robot.query(start, goal))).unwrap();
        let end = *sound(&scene, &robot, &path).last().unwrap();
        assert!(
            path.length() < left + 0.3 && changes_of_gear(&path) == 0,
            "{:?}",
            path.motions()
        );
        assert!(path.goal_offset() < 0.2 && wrapped(end.heading - goal.heading).abs() < 0.2501);
        assert!((apart(end.position, goal.position) - path.goal_offset()).abs() < 1e-9);
    });
}

#[test]
fn the_goal_is_met_exactly_from_afar_and_where_that_is_easy() {
    let (scene, mut planner) = field();
    for robot in [Robot::cart(), Robot::car(), forwards_only()] {
        for start in [
            pose(-2.1, 0.3, PI),
            pose(-20.0, 3.0, 0.0),
            pose(-1.5, 0.1, 0.0),
            pose(-0.2, 0.0, 0.0),
        ] {
            let ends = [start, pose(0.0, 0.0, 0.0)];
            let path = planner
                .plan(&tolerant(robot.query(ends[0], ends[1])))
                .unwrap();
            assert_joins(&scene, &robot, &path, ends);
        }
    }
}

#[test]
fn noisy_waypoints_are_followed_without_loops() {
    let (scene, mut planner) = field();
    for_seeds(8, |rng| {
        let model = [MotionModel::Dubins, MotionModel::ReedsShepp][rng.usize(..2)];
        let robot = Robot {
            model,
            radius: between(rng, 0.8, 2.0),
            ..Robot::car()
        };
        let (start, curvature) = (pose(-10.0, 0.0, 0.0), [0.0, 0.15][rng.usize(..2)]);
        let along = |metres: f64| driven(start, metres, curvature * metres);
        let spacing = between(rng, 0.2, 1.0);
        let track: Vec<_> = (1..(15.0 / spacing) as usize)
            .map(|index| {
                along(spacing * index as f64)
                    .position
                    .map(|value| value + between(rng, -0.06, 0.06))
            })
            .collect();
        let query = (track.iter()).fold(robot.query(start, along(15.0)), |query, &point| {
            query.via(point)
        });
        let path = planner.plan(&tolerant(query)).unwrap();
        assert_joins(&scene, &robot, &path, [start, along(15.0)]);
        assert!(
            path.length() < 15.4 && changes_of_gear(&path) == 0,
            "{}",
            path.length()
        );
        let poses = sound(&scene, &robot, &path);
        for point in track {
            assert!(
                poses
                    .iter()
                    .any(|at| apart(at.position, point) <= 0.3 + 1e-6)
            );
        }
    });
}

#[test]
fn a_goal_that_does_not_fit_at_its_yaw_turns_within_the_yaw_tolerance() {
    let bay = [
        rectangle(6.0, 0.0, 10.0, 4.68),
        rectangle(6.0, 5.32, 10.0, 10.0),
    ];
    let (scene, robot) = (
        Scene::room(bay.map(Obstacle::Polygon).into()),
        Robot::cart(),
    );
    let mut planner = Planner::new(&scene.roadmap());
    let query = robot.query(pose(2.0, 2.0, 0.0), pose(8.0, 5.0, 0.2));
    assert_eq!(
        planner.plan(&query).unwrap_err().kind(),
        PlanErrorKind::GoalBlocked
    );
    assert!(planner.plan(&query.clone().yaw_tolerance(0.1)).is_err());
    let path = planner.plan(&query.yaw_tolerance(0.25)).unwrap();
    let end = *sound(&scene, &robot, &path).last().unwrap();
    assert!(path.goal_offset() == 0.0 && (end.heading - 0.2).abs() <= 0.25 + 1e-9);
}

#[test]
fn spared_goals_in_clutter_are_safe_and_within_the_tolerances() {
    let mut spared = 0;
    for_seeds(80, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let Some(start) = free_pose(rng, &scene, &robot) else {
            return;
        };
        let ahead = driven(start, between(rng, -0.3, 0.8), between(rng, -0.5, 0.5));
        let goal = Pose {
            position: ahead.position.map(|value| value + between(rng, -0.2, 0.2)),
            ..ahead
        };
        if let Ok(path) = Planner::new(&scene.roadmap()).plan(&tolerant(robot.query(start, goal))) {
            let end = *sound(&scene, &robot, &path).last().unwrap();
            assert!(apart(end.position, goal.position) <= 0.3 + 1e-6);
            assert!(wrapped(end.heading - goal.heading).abs() <= 0.25 + 1e-6);
            spared += usize::from(path.goal_offset() > 0.0);
        }
    });
    assert!(spared >= 20, "{spared}");
}
