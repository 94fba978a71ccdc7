//! Random vehicles in random scenes, against distances by brute force.

use cdt_planner::{
    Grid, Map, MapOptions, Obstacle, PlanErrorKind, Planner, Point, Pose, Query, Roadmap, Search,
};

use crate::fleet::{Robot, driven, pose};
use crate::judge::{
    DOUBT, any_pose, assert_joins, closest_approach, drivable, free_pose, room_at, sound,
};
use crate::scene::{SIZE, Scene, between, for_seeds, rectangle};

#[test]
fn paths_keep_the_clearance_along_their_whole_sweep() {
    let (mut asked, mut solved) = (0, 0);
    for_seeds(120, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let mut planner = Planner::new(&scene.roadmap());
        let Some((start, goal)) =
            free_pose(rng, &scene, &robot).zip(free_pose(rng, &scene, &robot))
        else {
            return;
        };
        let query = (robot.query(start, goal))
            .search([Search::Shortest, Search::Fast][rng.usize(..2)])
            .preferred_clearance(if rng.u8(..4) == 0 { 0.4 } else { 0.0 });
        asked += 1;
        match planner.plan(&query) {
            Ok(path) => {
                solved += 1;
                assert_joins(&scene, &robot, &path, [start, goal]);
                let poses = path.poses(0.05, None).unwrap();
                let least = closest_approach(&scene, &robot, &poses, path.min_clearance() + 0.01);
                assert!(
                    (-1e-6..=DOUBT + 1e-6).contains(&(least - path.min_clearance())),
                    "{least} {}",
                    path.min_clearance()
                );
                assert_eq!(planner.invalid_poses(&poses, &query), [0; 0]);
            }
            Err(error) => assert!(
                matches!(
                    error.kind(),
                    PlanErrorKind::NoPath | PlanErrorKind::NotFound
                ),
                "{error}"
            ),
        }
    });
    assert!(2 * solved > asked, "{solved} of {asked}");
}

#[test]
fn ends_are_blocked_exactly_when_the_outline_lacks_the_clearance() {
    for_seeds(60, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let mut planner = Planner::new(&scene.roadmap());
        for _ in 0..10 {
            let at = any_pose(rng);
            let room = room_at(&scene, &robot, at);
            match planner.plan(&robot.query(at, at)) {
                Ok(_) => assert!(room > 0.0 && room >= robot.clearance - 1e-8),
                Err(error) => assert!(room < robot.clearance.max(1e-5), "{room}: {error}"),
            }
        }
    });
}

#[test]
fn poses_are_valid_exactly_when_their_sweep_keeps_the_clearance() {
    let mut verdicts = [0; 2];
    for_seeds(150, |rng| {
        let (scene, robot) = (Scene::random(rng), Robot::random(rng));
        let mut planner = Planner::new(&scene.roadmap());
        for _ in 0..if robot.corners.is_empty() { 0 } else { 8 } {
            let Some(start) = free_pose(rng, &scene, &robot) else {
                return;
            };
            let mut poses = vec![start];
            for _ in 0..4 {
                let travel = if rng.u8(..4) == 0 {
                    0.0
                } else {
                    between(rng, -1.0, 1.0)
                };
                let turn = between(rng, -0.09, 0.09) * [0.0, 1e-9, 1e-5, 1.0, 1.0][rng.usize(..5)];
                poses.push(driven(poses[poses.len() - 1], travel, turn));
            }
            let least = closest_approach(&scene, &robot, &poses, robot.clearance + 0.01);
            let is_valid = planner
                .invalid_poses(&poses, &robot.query(start, start))
                .is_empty();
            verdicts[usize::from(is_valid)] += 1;
            match is_valid {
                true => assert!(least > 0.0 && least >= robot.clearance - 1.1e-3),
                false => assert!(least < (robot.clearance - 1e-3).max(0.0) + 2.0 * DOUBT),
            }
        }
    });
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn a_post_between_two_valid_poses_is_noticed() {
    let (robot, scene) = (
        Robot::cart(),
        Scene::room(vec![Obstacle::Points(vec![Point::new(5.38, 5.38)])]),
    );
    let mut planner = Planner::new(&scene.roadmap());
    let turning = [
        pose(4.0, 5.0, 0.0),
        pose(5.0, 5.0, 0.0),
        pose(5.0, 5.0, 1.57),
    ];
    let sliding = [pose(5.3, 4.0, 0.0), pose(5.3, 7.0, 0.0)];
    let query = robot.query(turning[0], turning[2]);
    assert_eq!(planner.invalid_poses(&turning, &query), [1, 2]);
    assert_eq!(planner.invalid_poses(&sliding, &query), [0, 1]);
    assert_eq!(
        planner.invalid_poses(
            &[pose(2.0, 2.0, f64::NAN), pose(f64::NAN, 2.0, 0.0)],
            &query
        ),
        [0, 1]
    );
    assert_eq!(planner.invalid_poses(&[], &query), [0; 0]);
}

/// Whatever the outer disc can do a differential robot can, and nothing that the inner one cannot.
#[test]
fn the_two_discs_bound_the_answer() {
    let mut proofs = 0;
    for_seeds(150, |rng| {
        let scene = Scene::random(rng);
        let (length, width) = (between(rng, 0.3, 0.5), between(rng, 0.2, 0.3));
        let robot = Robot {
            corners: rectangle(-length, -width, length, width),
            ..Robot::cart()
        };
        let mut planner = Planner::new(&scene.roadmap());
        let Some((start, goal)) =
            free_pose(rng, &scene, &robot).zip(free_pose(rng, &scene, &robot))
        else {
            return;
        };
        let mut disc = |radius: f64| {
            planner.plan(
                &Query::new(start.position, goal.position).clearance(radius + robot.clearance),
            )
        };
        let (inner, outer) = (disc(width), disc(length.hypot(width)));
        match planner.plan(&robot.query(start, goal)) {
            Ok(path) => {
                assert!(path.length() >= inner.unwrap().length() - 1e-6);
                assert!(outer.is_err() || path.length() <= 1.05 * outer.unwrap().length());
            }
            Err(error) => {
                assert!(outer.is_err(), "{error}");
                assert_eq!(
                    error.kind() == PlanErrorKind::NoPath,
                    inner.is_err(),
                    "{error}"
                );
                proofs += usize::from(inner.is_err());
            }
        }
    });
    assert!(proofs > 3, "{proofs}");
}

#[test]
fn a_turned_grid_far_from_the_origin_is_planned_on_alike() {
    for_seeds(12, |rng| {
        let robot = [Robot::cart(), Robot::forklift()][rng.usize(..2)].clone();
        let cells: Vec<i8> = (0..400)
            .map(|_| if rng.u8(..25) == 0 { 100 } else { 0 })
            .collect();
        let frame = nalgebra::Isometry2::new([4e5, -5e6].into(), between(rng, -3.0, 3.0));
        let squares = (0..400).filter(|&cell| cells[cell] > 0).map(|cell| {
            let (x, y) = ((cell % 20) as f64 / 2.0, (cell / 20) as f64 / 2.0);
            Obstacle::Polygon(rectangle(x, y, x + 0.5, y + 0.5))
        });
        let scene = Scene::room(squares.collect());
        let ends = [(); 2].map(|()| free_pose(rng, &scene, &robot).unwrap());
        let moved = |at: Pose, by: nalgebra::Isometry2<f64>| Pose {
            position: by * at.position,
            heading: at.heading + by.rotation.angle(),
        };
        let origin = [
            frame.translation.x,
            frame.translation.y,
            frame.rotation.angle(),
        ];
        let grid = Grid::new(20, 20, SIZE / 20.0, origin, cells).unwrap();
        let mut options = MapOptions::default();
        options.simplify = 0.0;
        let mut planner = Planner::new(&Roadmap::build(&Map::Grid(grid), &options).unwrap());
        let [start, goal] = ends.map(|end| moved(end, frame));
        let plain = Planner::new(&scene.roadmap()).plan(&robot.query(ends[0], ends[1]));
        let Ok(plain) = plain else { return };
        sound(&scene, &robot, &plain);
        let path = planner.plan(&robot.query(start, goal)).unwrap();
        let poses: Vec<Pose> = drivable(&robot, &path)
            .into_iter()
            .map(|at| moved(at, frame.inverse()))
            .collect();
        assert!(closest_approach(&scene, &robot, &poses, 1.0) >= robot.clearance - 1e-6);
    });
}
