//! The situations that a robot meets, each with its known answer.

use std::sync::Arc;
use std::time::Duration;

use cdt_planner::{
    Grid, Map, MapOptions, Obstacle, Path, PlanErrorKind, Planner, Point, Query, Roadmap,
};

use crate::options::{angle_between, largest_kink};
use crate::oracle::check_path;
use crate::scene::{Scene, apart, points, rectangle};

pub fn block(left: f64, bottom: f64, right: f64, top: f64) -> Obstacle {
    Obstacle::Polygon(rectangle(left, bottom, right, top))
}

/// A wall at x = 5 with a door round y = 5.
pub fn door(width: f64, thickness: f64) -> Scene {
    let (left, right) = (5.0 - thickness / 2.0, 5.0 + thickness / 2.0);
    let part = |from, to| {
        if thickness > 0.0 {
            block(left, from, right, to)
        } else {
            Obstacle::Wall(points(&[[5.0, from], [5.0, to]]))
        }
    };
    Scene::room(vec![
        part(0.0, 5.0 - width / 2.0),
        part(5.0 + width / 2.0, 10.0),
    ])
}

pub fn plan(scene: &Scene, query: &Query) -> Path {
    Planner::new(&scene.roadmap()).plan(query).unwrap()
}

pub fn nearest_to(path: &Path, x: f64) -> Point {
    let poses = path.poses(0.001, None).unwrap();
    let positions = poses.iter().map(|pose| pose.position);
    positions
        .min_by(|a, b| (a.x - x).abs().total_cmp(&(b.x - x).abs()))
        .unwrap()
}

#[test]
fn a_door_is_passed_in_the_middle() {
    for thickness in [0.0, 0.2, 3.0] {
        for goal in [[8.5, 1.0], [8.5, 9.0], [8.5, 5.3]] {
            let (scene, start) = (door(1.0, thickness), Point::new(1.5, 1.0));
            let path = plan(
                &scene,
                &Query::new(start, goal)
                    .clearance(0.2)
                    .preferred_clearance(0.8),
            );
            check_path(&scene, &path, start, 0.499);
            assert!((nearest_to(&path, 5.0).y - 5.0).abs() < 1e-3 && largest_kink(&path) < 1e-6);
        }
    }
}

#[test]
fn a_free_corner_is_rounded_at_the_preferred_clearance() {
    let scene = Scene::room(vec![block(4.0, 0.0, 6.0, 5.0)]);
    let query = Query::new([2.0, 2.0], [8.0, 2.0]);
    let shaped = plan(
        &scene,
        &query.clone().clearance(0.2).preferred_clearance(0.8),
    );
    assert!((shaped.length() - plan(&scene, &query.clearance(0.8)).length()).abs() < 1e-6);
    assert!((shaped.min_clearance() - 0.8).abs() < 1e-6);
}

#[test]
fn a_path_along_a_wall_moves_out_to_the_preferred_clearance() {
    let query = Query::new([1.0, 0.3], [9.0, 0.3])
        .clearance(0.2)
        .preferred_clearance(0.8);
    let path = plan(&Scene::room(Vec::new()), &query);
    for x in [3.0, 5.0, 7.0] {
        assert!((nearest_to(&path, x).y - 0.8).abs() < 1e-3);
    }
}

#[test]
fn a_rough_corridor_is_passed_without_zigzag() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut rough = |y: f64| {
        Obstacle::Wall(
            (0..=100)
                .map(|step| Point::new(f64::from(step) / 10.0, y + 0.05 * rng.f64()))
                .collect(),
        )
    };
    let scene = Scene::room(vec![rough(4.4), rough(5.6)]);
    let path = plan(
        &scene,
        &Query::new([1.0, 5.0], [9.0, 5.0])
            .clearance(0.2)
            .preferred_clearance(0.8),
    );
    let poses = path.poses(0.05, None).unwrap();
    let turning: f64 = poses
        .windows(2)
        .map(|pair| angle_between(pair[0].heading, pair[1].heading))
        .sum();
    assert!(
        turning < 0.6 && path.min_clearance() > 0.5,
        "{turning} rad, {} m",
        path.min_clearance()
    );
}

#[test]
fn a_robot_in_a_narrow_doorway_leaves_on_the_side_of_its_goal() {
    for goal in [[1.0, 5.0], [9.0, 5.0]] {
        let query = Query::new([4.98, 5.0], goal)
            .clearance(0.3)
            .escape_distance(0.5);
        let path = plan(&door(0.5, 0.2), &query);
        assert!((path.length() - (goal[0] - 4.98f64).abs()).abs() < 1e-6);
        assert!((path.min_clearance() - 0.25).abs() < 1e-8);
    }
}

#[test]
fn a_goal_does_not_move_to_the_far_side_of_a_thin_wall() {
    let query = Query::new([1.0, 2.0], [5.1, 2.0])
        .clearance(0.3)
        .tolerance(0.5);
    let path = plan(&door(0.0, 0.0), &query);
    assert!(apart(*path.points().last().unwrap(), Point::new(4.7, 2.0)) < 1e-8);
}

#[test]
fn repeated_and_nearly_equal_points_give_valid_paths() {
    let scene = door(1.0, 0.2);
    let here = Point::new(2.0, 2.0);
    let still = plan(
        &scene,
        &Query::new(here, here).via(here).preferred_clearance(0.8),
    );
    assert_eq!(
        (still.length(), still.points(), still.min_clearance()),
        (0.0, vec![here], 2.0)
    );
    assert_eq!(still.poses(0.05, Some(2.0)).unwrap().len(), 1);
    for step in [1e-5, 0.003] {
        let short = plan(
            &scene,
            &Query::new(here, [2.0, 2.0 + step]).via(here).via(here),
        );
        let poses = short.poses(0.05, None).unwrap();
        assert_eq!(poses.len(), 2);
        assert!(
            poses
                .iter()
                .all(|pose| angle_between(pose.heading, std::f64::consts::FRAC_PI_2) < 1e-9)
        );
    }
}

#[test]
fn replanning_does_not_flip_between_nearly_equal_ways() {
    let mut planner = Planner::new(&Scene::room(vec![block(4.0, 4.0, 6.0, 6.0)]).roadmap());
    let from = |y: f64| Query::new([1.0, y], [9.0, 5.0]);
    let is_above = |path: &Path| nearest_to(path, 5.0).y > 5.0;
    let above = planner.plan(&from(5.1)).unwrap();
    assert!(is_above(&above) && !is_above(&planner.plan(&from(4.9)).unwrap()));
    assert!(is_above(&planner.replan(&from(4.9), &above, 0.05).unwrap()));
    assert!(!is_above(&planner.replan(&from(4.9), &above, 0.0).unwrap()));
    assert!(!is_above(
        &planner.replan(&from(3.0), &above, 0.05).unwrap()
    ));

    planner.set_roadmap(&Scene::room(vec![block(4.0, 4.0, 6.0, 9.7)]).roadmap());
    assert!(!is_above(&planner.replan(&from(5.1), &above, 0.9).unwrap()));
}

#[test]
fn refusals_say_what_is_wrong_and_where() {
    let mut planner = Planner::new(&door(0.4, 0.2).roadmap());
    let good = Query::new([1.0, 1.0], [2.0, 2.0]);
    for (query, kind, via, words) in [
        (
            Query::new([4.8, 1.0], [2.0, 2.0]),
            PlanErrorKind::StartBlocked,
            None,
            "0.1000 m from an obstacle at (4.900, 1.000)",
        ),
        (
            Query::new([5.0, 1.0], [2.0, 2.0]).escape_distance(3.0),
            PlanErrorKind::StartBlocked,
            None,
            "lies in an obstacle",
        ),
        (
            Query::new([-1.0, 1.0], [2.0, 2.0]),
            PlanErrorKind::StartOutsideMap,
            None,
            "outside the map",
        ),
        (
            Query::new([1.0, 1.0], [0.1, 2.0]),
            PlanErrorKind::GoalBlocked,
            None,
            "from the map's edge",
        ),
        (
            Query::new([1.0, 1.0], [1e300, 2.0]).tolerance(1.0),
            PlanErrorKind::GoalOutsideMap,
            None,
            "tolerance",
        ),
        (
            Query::new([1.0, 1.0], [9.0, 2.0]),
            PlanErrorKind::NoPath,
            None,
            "gap of 0.4000 m",
        ),
        (
            good.clone().via([3.0, 3.0]).via([9.0, 1.0]),
            PlanErrorKind::NoPath,
            Some(1),
            "via point 1",
        ),
        (
            good.clone().via([5.0, 1.0]),
            PlanErrorKind::GoalBlocked,
            Some(0),
            "via point 0",
        ),
        (
            good.clone().via([f64::NAN, 1.0]),
            PlanErrorKind::InvalidRequest,
            Some(0),
            "finite",
        ),
        (
            good.clone().clearance(-0.1),
            PlanErrorKind::InvalidRequest,
            None,
            "clearance",
        ),
        (
            good.clone().tolerance(f64::INFINITY),
            PlanErrorKind::InvalidRequest,
            None,
            "tolerance",
        ),
        (
            good.clone().clearance(1e6).escape_distance(1e7),
            PlanErrorKind::StartBlocked,
            None,
            "no way out",
        ),
        (
            good.clone().time_limit(Duration::ZERO),
            PlanErrorKind::Timeout,
            None,
            "max_planning_time",
        ),
        (
            good.clone().cancel_flag(Arc::new(true.into())),
            PlanErrorKind::Cancelled,
            None,
            "cancelled",
        ),
    ] {
        let error = planner.plan(&query).unwrap_err();
        assert_eq!((error.kind(), error.failed_via()), (kind, via), "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_refusal_in_or_near_unknown_space_names_the_option() {
    let cells = (0..400)
        .map(|cell| {
            if (10..14).contains(&(cell % 20)) {
                -1
            } else {
                0
            }
        })
        .collect();
    let map = Map::Grid(Grid::new(20, 20, 0.5, [0.0; 3], cells).unwrap());
    let mut planner = Planner::new(&Roadmap::build(&map, &MapOptions::default()).unwrap());
    for x in [4.9, 6.0, 9.0] {
        let error = planner.plan(&Query::new([2.0, 5.0], [x, 5.0])).unwrap_err();
        assert!(error.to_string().contains("allow_unknown"), "{error}");
    }
}

#[test]
fn invalid_points_finds_near_misses_crossings_and_overlong_escapes() {
    let mut planner = Planner::new(&door(1.0, 0.0).roadmap());
    let mut invalid = |polyline: &[[f64; 2]], clearance, escape| {
        planner.invalid_points(&points(polyline), clearance, escape)
    };
    let through = [[3.0, 5.0], [5.0, 5.0], [7.0, 5.0]];
    assert_eq!(invalid(&through, 0.5009, 0.0), [0; 0]);
    assert_eq!(invalid(&through, 0.502, 9.0), [1]);
    assert_eq!(
        invalid(&[[3.0, 1.0], [4.0, 1.0], [6.0, 1.0]], 0.0, 0.0),
        [1, 2]
    );
    let leaving = [[4.9, 1.0], [4.8, 1.0], [4.7, 1.0], [4.0, 1.0]];
    assert_eq!(invalid(&leaving, 0.3, 0.25), [0; 0]);
    assert_eq!(invalid(&leaving, 0.3, 0.05), [0, 1]);
    assert_eq!(
        invalid(&[[4.9, 1.0], [4.95, 1.0], [4.7, 1.0]], 0.3, 1.0),
        [1]
    );
    assert_eq!(invalid(&[[3.0, 1.0], [f64::NAN, 1.0]], 0.3, 0.0), [1]);
}
