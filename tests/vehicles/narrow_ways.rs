//! Ways that are known to exist, with a centimetre or two to spare.

use std::f64::consts::PI;

use cdt_planner::{MotionModel, Obstacle, Planner, Point, Pose};
use fastrand::Rng;

use crate::fleet::{Robot, driven, pose};
use crate::judge::{assert_joins, room_at};
use crate::scene::{Scene, between, for_seeds, rectangle};

fn any_robot(rng: &mut Rng) -> Robot {
    let forwards = Robot {
        model: MotionModel::Dubins,
        ..Robot::car()
    };
    [Robot::cart(), Robot::car(), Robot::forklift(), forwards][rng.usize(..4)].clone()
}

/// A wall at any angle across a large room, with a door or a tunnel in it; and perhaps a long way
/// round.
#[test]
fn a_door_with_a_centimetre_to_spare_is_passed() {
    for_seeds(60, |rng| {
        let robot = any_robot(rng);
        let half = robot
            .corners
            .iter()
            .map(|corner| corner.y)
            .fold(0.0, f64::max)
            + robot.clearance
            + 0.005;
        let (depth, far) = (
            [0.01, 0.2, 1.5][rng.usize(..3)],
            [12.0, 40.0][rng.usize(..2)],
        );
        let frame = nalgebra::Isometry2::rotation(between(rng, -PI, PI));
        let wall = |low, high| {
            Obstacle::Polygon(
                rectangle(0.0, low, depth, high)
                    .iter()
                    .map(|corner| frame * corner)
                    .collect(),
            )
        };
        let scene = Scene::new(
            rectangle(-16.0, -16.0, 16.0, 16.0),
            vec![wall(-far, -half), wall(half, 40.0)],
        );
        let ends = [-5.0, 4.5].map(|x| Pose {
            position: frame * Point::new(x + between(rng, 0.0, 2.0), between(rng, -3.0, 3.0)),
            heading: between(rng, -PI, PI),
        });
        let path = Planner::new(&scene.roadmap())
            .plan(&robot.query(ends[0], ends[1]))
            .unwrap();
        assert_joins(&scene, &robot, &path, ends);
        assert!(path.length() < 24.0, "went round: {}", path.length());
    });
}

/// A forest of posts, less those that a random drive would come too near.
#[test]
fn a_lane_that_was_driven_through_posts_is_found() {
    let (mut asked, mut solved) = (0, 0);
    for_seeds(30, |rng| {
        let robot = any_robot(rng);
        let mut poses = vec![pose(0.0, 0.0, between(rng, -PI, PI))];
        for _ in 0..5 {
            let curvature = [0.0, between(rng, -0.9, 0.9)][rng.usize(..2)] / robot.radius.max(0.5);
            for _ in 0..rng.usize(20..70) {
                poses.push(driven(poses[poses.len() - 1], 0.02, 0.02 * curvature));
            }
        }
        let bounds = rectangle(-9.0, -9.0, 9.0, 9.0);
        let mut posts = Vec::new();
        for _ in 0..900 {
            let near = poses[rng.usize(..poses.len())].position;
            let post = Point::new(
                near.x + between(rng, -1.4, 1.4),
                near.y + between(rng, -1.4, 1.4),
            );
            let alone = Scene::new(bounds.clone(), vec![Obstacle::Points(vec![post])]);
            let is_clear = |&at: &Pose| {
                (at.position - post).norm() > 1.3
                    || room_at(&alone, &robot, at) >= robot.clearance + 0.03
            };
            posts.extend(poses.iter().all(is_clear).then_some(post));
        }
        let scene = Scene::new(bounds, vec![Obstacle::Points(posts)]);
        let ends = [poses[0], poses[poses.len() - 1]];
        asked += 1;
        if let Ok(path) = Planner::new(&scene.roadmap()).plan(&robot.query(ends[0], ends[1])) {
            assert_joins(&scene, &robot, &path, ends);
            solved += 1;
        }
    });
    assert!(solved * 100 >= asked * 96, "{solved} of {asked}");
}
