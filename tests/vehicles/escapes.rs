//! Starts that are too near an obstacle, or in one, judged obstacle by obstacle.

use std::f64::consts::PI;

use cdt_planner::{
    Map, MapOptions, MotionModel, Obstacle, PlanErrorKind, Planner, Point, PolygonMap, Pose, Query,
    RoadmapEditor,
};
use fastrand::Rng;

use crate::fleet::{Robot, pose};
use crate::judge::{assert_at, closest_approach, drivable, room_at};
use crate::manoeuvres::room_with_door;
use crate::scene::{SIZE, Scene, between, for_seeds, rectangle};

/// The robot defaults for escapes.
fn escaping(query: Query) -> Query {
    query.escape_distance(0.5).escape_depth(0.1)
}

/// A room with solid polygons, and others in a layer, which may cover them.
fn planner_among(solid: &[Vec<Point>], layer: &[Vec<Point>]) -> Planner {
    let polygons = |rings: &[Vec<Point>]| rings.iter().cloned().map(Obstacle::Polygon).collect();
    let map = PolygonMap::new(rectangle(0.0, 0.0, SIZE, SIZE), polygons(solid)).unwrap();
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor.set_map(Map::Polygons(map)).unwrap();
    editor.set_layer("keepout", polygons(layer)).unwrap();
    Planner::new(&editor.commit().unwrap())
}

fn alone(ring: &[Point]) -> Scene {
    Scene::room(vec![Obstacle::Polygon(ring.to_vec())])
}

/// How far the outline is in a convex obstacle: the least move along an axis that parts them.
fn depth_in(ring: &[Point], outline: &[Point]) -> f64 {
    let along = |step: usize| {
        let (sin, cos) = (step as f64 * PI / 360.0).sin_cos();
        let place = |point: &Point| point.x * cos + point.y * sin;
        ring.iter().map(place).fold(f64::MIN, f64::max)
            - outline.iter().map(place).fold(f64::MAX, f64::min)
    };
    (0..720).map(along).fold(f64::MAX, f64::min).max(0.0)
}

fn box_near(rng: &mut Rng, at: Pose, size: f64) -> Vec<Point> {
    let centre = at
        .position
        .coords
        .map(|value| value + between(rng, -1.3, 1.3));
    let frame = nalgebra::Isometry2::new(centre, [0.0, at.heading, rng.f64()][rng.usize(..3)]);
    let [x, y] = [(); 2].map(|()| between(rng, 0.02, size));
    (rectangle(-x, -y, x, y).iter().map(|corner| frame * corner)).collect()
}

#[test]
fn an_escape_in_clutter_comes_no_nearer_to_any_obstacle() {
    let (mut asked, mut solved) = (0, 0);
    for_seeds(150, |rng| {
        let robot = Robot {
            clearance: between(rng, 0.03, 0.15),
            ..[Robot::cart(), Robot::car()][rng.usize(..2)].clone()
        };
        let start = pose(5.0, 5.0, between(rng, -PI, PI));
        let outline = robot.outline_at(start);
        let room = |ring: &[Point]| room_at(&alone(ring), &robot, start);
        let mut draw = |size: f64, is_wanted: &dyn Fn(&[Point]) -> bool| {
            let mut boxes = std::iter::repeat_with(|| box_near(rng, start, size));
            boxes.find(|ring| is_wanted(ring)).unwrap()
        };
        let zone = draw(0.8, &|ring| {
            room(ring) < robot.clearance && depth_in(ring, &outline) < 0.08
        });
        let mut clutter: Vec<_> = (0..7)
            .map(|_| draw(0.08, &|ring| room(ring) > 0.005))
            .collect();
        clutter.retain(|ring| room(ring) < 0.7);

        let mut planner = planner_among(&clutter, std::slice::from_ref(&zone));
        let query = escaping(robot.query(start, pose(1.5, 1.5, 0.0)));
        let answer = planner.plan(&query);
        asked += 1;
        let Ok(path) = answer else { return };
        solved += 1;
        let poses = drivable(&robot, &path);
        assert_at(poses[0], start);
        for ring in clutter.iter().chain([&zone]) {
            let least = room(ring).min(robot.clearance);
            assert!(closest_approach(&alone(ring), &robot, &poses, 0.2) >= least - 1e-3);
        }
        let deepest = depth_in(&zone, &outline) + 5e-3;
        assert!(
            (poses.iter().take(60)).all(|&at| depth_in(&zone, &robot.outline_at(at)) <= deepest)
        );
        assert_eq!(planner.invalid_poses(&poses, &query), [0; 0]);
    });
    assert!(solved * 10 >= asked * 7, "{solved} of {asked}");
}

#[test]
fn a_keepout_zone_is_no_licence_to_drive_over_a_table_leg() {
    let robot = Robot::cart();
    let query = escaping(robot.query(pose(3.0, 3.0, 0.0), pose(8.0, 3.0, 0.0)));
    let leg = rectangle(3.58, 2.76, 3.63, 2.81);
    // The longer zone hides the leg from the mesh.
    for end in [2.65, 3.7] {
        let zone = [rectangle(2.0, 2.0, end, 2.83)];
        let blind = drivable(
            &robot,
            &planner_among(&[], &zone)
                .plan(
                    &query
                        .clone()
                        .vehicle(robot.vehicle().allow_reversing(false)),
                )
                .unwrap(),
        );
        let mut planner = planner_among(std::slice::from_ref(&leg), &zone);
        assert!(closest_approach(&alone(&leg), &robot, &blind, 1.0) < 0.02);
        assert!(!planner.invalid_poses(&blind, &query).is_empty());
        let poses = drivable(&robot, &planner.plan(&query).unwrap());
        assert!(closest_approach(&alone(&leg), &robot, &poses, 1.0) >= 0.029);
    }
}

#[test]
fn in_a_thin_wall_only_the_previous_path_tells_the_side() {
    let mut planner = planner_among(&[rectangle(5.0, 2.0, 5.05, 8.0)], &[]);
    let robot = Robot::round(MotionModel::ReedsShepp, 0.5, 0.1);
    let from = |x| escaping(robot.query(pose(x, 5.0, 0.0), pose(8.0, 9.0, 0.0)));
    let error = planner.plan(&from(5.03)).unwrap_err();
    assert_eq!(error.kind(), PlanErrorKind::StartBlocked);
    assert!(error.to_string().contains("both sides"), "{error}");
    for (x, is_left) in [(4.8, true), (5.25, false)] {
        let previous = planner.plan(&from(x)).unwrap();
        let poses = drivable(
            &robot,
            &planner.replan(&from(5.03), &previous, 0.05).unwrap(),
        );
        let out = poses.iter().find(|at| (at.position.x - 5.025).abs() > 0.1);
        assert_eq!(out.unwrap().position.x < 5.0, is_left);
    }
}

#[test]
fn a_rectangle_of_any_length_sets_off_from_any_distance_to_a_wall() {
    let scene = Scene::new(rectangle(0.0, 0.0, 40.0, 10.0), Vec::new());
    let mut planner = Planner::new(&scene.roadmap());
    for (half, steers) in [
        (0.3, Robot::cart()),
        (0.6, Robot::cart()),
        (1.5, Robot::cart()),
        (0.6, Robot::car()),
    ] {
        let robot = Robot {
            corners: rectangle(-half, -0.25, half, 0.25),
            allow_reversing: false,
            clearance: 0.05,
            ..steers
        };
        for gap in [-0.03, 0.002, 0.02, 0.045, 0.05, 0.0505, 0.055, 0.06, 0.08] {
            let query = escaping(robot.query(pose(5.0, 0.25 + gap, 0.0), pose(25.0, 5.0, 0.0)));
            let path =
                (planner.plan(&query)).unwrap_or_else(|error| panic!("{half} {gap}: {error}"));
            let poses = drivable(&robot, &path);
            let corners = poses.iter().flat_map(|&at| robot.outline_at(at));
            let lowest = corners.fold(f64::MAX, |lowest, corner| corner.y.min(lowest));
            assert!(
                lowest >= gap.min(0.05) - 1e-3 && path.length() < 23.0,
                "{half} {gap}: {lowest}, {}",
                path.length()
            );
            assert!(gap < 0.051 || path.escape_length() == 0.0, "{half} {gap}");
            assert_eq!(
                planner.invalid_poses(&poses, &query),
                [0; 0],
                "{half} {gap}"
            );
        }
    }
}

#[test]
fn a_cart_that_stands_askew_in_a_door_drives_on() {
    let scene = room_with_door(0.66);
    let mut planner = Planner::new(&scene.roadmap());
    let robot = Robot {
        allow_reversing: false,
        clearance: 0.05,
        ..Robot::cart()
    };
    for_seeds(60, |rng| {
        let start = pose(
            between(rng, 4.6, 5.4),
            between(rng, 4.93, 5.07),
            between(rng, -0.1, 0.1),
        );
        let room = room_at(&scene, &robot, start);
        if room > 0.003 {
            let path = planner
                .plan(&escaping(robot.query(start, pose(8.0, 7.0, 1.0))))
                .unwrap();
            let poses = drivable(&robot, &path);
            assert!(closest_approach(&scene, &robot, &poses, 0.1) >= room.min(0.05) - 1e-3);
        }
    });
}

#[test]
fn a_cart_that_can_only_back_out_is_told_so() {
    let mut planner = planner_among(&[], &[rectangle(5.0, 2.0, 8.0, 8.0)]);
    let (robot, ends) = (Robot::cart(), [pose(4.55, 5.0, 0.0), pose(2.0, 2.0, 0.0)]);
    let query = escaping(robot.query(ends[0], ends[1]));
    let forwards = query
        .clone()
        .vehicle(robot.vehicle().allow_reversing(false));
    let error = planner.plan(&forwards).unwrap_err();
    assert!(error.to_string().contains("allow_reversing"), "{error}");
    assert!(planner.plan(&query).unwrap().escape_length() < 0.1);
}
