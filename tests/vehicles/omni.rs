//! Robots that move in any direction while they turn.

use std::f64::consts::{FRAC_PI_2, PI};

use cdt_planner::{MotionModel, Obstacle, Path, PlanErrorKind, Planner, Pose, Query};

use crate::fleet::{Robot, pose, wrapped};
use crate::judge::{DOUBT, assert_at, free_pose, pose_with, poses_of, room_at};
use crate::manoeuvres::room_with_door;
use crate::scene::{Scene, apart, between, for_seeds, rectangle};

fn omni(robot: Robot) -> Robot {
    Robot {
        model: MotionModel::Omni,
        radius: 0.0,
        ..robot
    }
}

fn turning(path: &Path) -> f64 {
    path.motions()
        .unwrap()
        .iter()
        .map(|motion| motion.turn.abs())
        .sum()
}

/// The least room up to `most`, by brute force along the motions, which must join up.
fn closest_approach(scene: &Scene, robot: &Robot, path: &Path, most: f64) -> f64 {
    let (mut least, mut end) = (most, None::<Pose>);
    for motion in path.motions().unwrap() {
        let before = end.replace(motion.pose_at(1.0)).unwrap_or(motion.from);
        assert!(
            apart(before.position, motion.from.position)
                + wrapped(before.heading - motion.from.heading).abs()
                < 1e-6
        );
        let (sweep, mut done) = (motion.travel.abs() + robot.reach() * motion.turn.abs(), 0.0);
        while done < sweep && least > 0.0 {
            let room = room_at(scene, robot, motion.pose_at(done / sweep));
            least = least.min(room);
            done += room - least + DOUBT;
        }
    }
    least
}

fn assert_joins(scene: &Scene, robot: &Robot, path: &Path, [start, goal]: [Pose; 2]) {
    let poses = poses_of(path);
    assert_at(poses[0], start);
    assert_at(poses[poses.len() - 1], goal);
    let steps = poses
        .windows(2)
        .map(|pair| apart(pair[0].position, pair[1].position));
    assert!(steps.clone().all(|step| step <= 0.05 + 1e-6));
    assert!((steps.sum::<f64>() - path.length()).abs() < 1e-3 * path.length() + 1e-6);
    let room = closest_approach(scene, robot, path, robot.clearance + 1e-3);
    assert!(room > 0.0 && room >= robot.clearance - 1e-6, "{room}");
}

#[test]
fn its_paths_keep_the_clearance_along_their_whole_sweep() {
    let (mut asked, mut solved) = (0, 0);
    for_seeds(60, |rng| {
        let (scene, robot) = (Scene::random(rng), omni(Robot::random(rng)));
        let Some((start, goal)) =
            free_pose(rng, &scene, &robot).zip(free_pose(rng, &scene, &robot))
        else {
            return;
        };
        let query = robot
            .query(start, goal)
            .preferred_clearance([0.0, 0.35][rng.usize(..2)])
            .margin_detour(0.2);
        let mut planner = Planner::new(&scene.roadmap());
        let answer = planner.plan(&query);
        asked += usize::from(
            !answer
                .as_ref()
                .is_err_and(|error| error.kind() == PlanErrorKind::NoPath),
        );
        let Ok(path) = answer else { return };
        solved += 1;
        assert_joins(&scene, &robot, &path, [start, goal]);
        assert_eq!(planner.invalid_poses(&poses_of(&path), &query), [0; 0]);
        assert_joins(
            &scene,
            &robot,
            &planner.replan(&query, &path, 0.05).unwrap(),
            [start, goal],
        );
    });
    assert!(solved * 10 >= asked * 9, "{solved} of {asked}");
}

#[test]
fn it_turns_no_more_than_it_must() {
    let scene = Scene::room(vec![Obstacle::Polygon(rectangle(4.0, 3.0, 6.0, 7.0))]);
    let (robot, mut planner) = (omni(Robot::cart()), Planner::new(&scene.roadmap()));
    for_seeds(20, |rng| {
        let (yaw, turn) = (
            between(rng, -PI, PI),
            [0.0, between(rng, -3.0, 3.0)][rng.usize(..2)],
        );
        let ends = [
            pose(1.5, between(rng, 1.0, 9.0), yaw),
            pose(8.5, between(rng, 1.0, 9.0), yaw + turn),
        ];
        let path = planner
            .plan(&robot.query(ends[0], ends[1]).preferred_clearance(0.3))
            .unwrap();
        assert_joins(&scene, &robot, &path, ends);
        assert!(
            turning(&path) < turn.abs() + 0.1 && path.min_clearance() > 0.28,
            "{turn} {} {}",
            turning(&path),
            path.min_clearance()
        );
        let free = planner
            .plan(&robot.query(ends[0], ends[1]).goal_yaw(None))
            .unwrap();
        assert!(turning(&free) < 0.1, "{:?}", free.motions());
    });
}

#[test]
fn a_wide_base_takes_a_door_sideways() {
    let robot = omni(Robot {
        corners: rectangle(-0.25, -0.5, 0.25, 0.5),
        ..Robot::cart()
    });
    for width in [0.8, 0.58] {
        let (scene, ends) = (
            room_with_door(width),
            [pose(2.0, 4.0, 0.0), pose(8.0, 5.5, 0.0)],
        );
        let path = Planner::new(&scene.roadmap())
            .plan(&robot.query(ends[0], ends[1]))
            .unwrap();
        assert_joins(&scene, &robot, &path, ends);
        assert!(
            path.length() < 6.8 && turning(&path) < 2.0 * FRAC_PI_2 + 0.3,
            "{path:?}"
        );
    }
}

#[test]
fn it_slides_into_a_slot_and_out_from_a_wall() {
    let racks = [
        rectangle(0.0, 9.0, 4.44, 10.0),
        rectangle(5.56, 9.0, 10.0, 10.0),
    ];
    let (scene, robot) = (
        Scene::room(racks.map(Obstacle::Polygon).into()),
        omni(Robot::cart()),
    );
    let mut planner = Planner::new(&scene.roadmap());
    let ends = [pose(2.0, 8.0, 0.0), pose(5.0, 9.6, 0.0)];
    let path = planner.plan(&robot.query(ends[0], ends[1])).unwrap();
    assert_joins(&scene, &robot, &path, ends);
    assert!(path.length() < 4.1 && turning(&path) < 0.2, "{path:?}");
    let parked = robot
        .query(pose(5.0, 0.26, 0.0), ends[0])
        .escape_distance(0.1);
    assert!(planner.plan(&parked).unwrap().escape_length() < 0.03);
}

#[test]
fn its_escapes_come_no_nearer() {
    for_seeds(30, |rng| {
        let (scene, robot) = (
            Scene::random(rng),
            omni(Robot {
                clearance: 0.15,
                ..Robot::random(rng)
            }),
        );
        let ends = pose_with(rng, &scene, &robot, 0.01..0.14).zip(free_pose(rng, &scene, &robot));
        let Some((start, goal)) = ends else { return };
        let query: Query = robot.query(start, goal).escape_distance(0.5);
        if let Ok(path) = Planner::new(&scene.roadmap()).plan(&query) {
            assert!(
                closest_approach(&scene, &robot, &path, 0.2)
                    >= room_at(&scene, &robot, start) - 1e-3
            );
        }
    });
}
