//! Outlines and cars.

use cdt_planner::{Coverage, CoverageQuery, MotionModel, Obstacle, Point};

use crate::fleet::{Robot, pose};
use crate::judge::{assert_at, sound};
use crate::oracle::{reachable_floor, share_covered, working_steps};
use crate::scene::{Scene, between, for_seeds, points, rectangle};

#[test]
fn every_vehicle_gets_a_safe_path_that_it_can_drive_over_most_of_the_floor() {
    let dubins = Robot::round(MotionModel::Dubins, 0.5, 0.3);
    for robot in [Robot::cart(), Robot::car(), Robot::forklift(), dubins] {
        for_seeds(2, |rng| {
            let [x, y, size] =
                [(5.0, 6.0), (5.0, 6.0), (0.2, 1.5)].map(|(low, high)| between(rng, low, high));
            let scene = Scene::new(
                rectangle(0.0, 0.0, 12.0, 11.0),
                vec![Obstacle::Polygon(rectangle(x, y, x + size, y + 1.0))],
            );
            let start = pose(2.5, 2.5, between(rng, -3.0, 3.0));
            let job = CoverageQuery::new(robot.query(start, start), 0.7);
            let coverage = Coverage::plan(&scene.roadmap(), &job).unwrap();
            assert_at(sound(&scene, &robot, coverage.path())[0], start);
            let floor = reachable_floor(&scene, start.position, 0.35, 0.7);
            let share = share_covered(&floor, &working_steps(&coverage), 0.7);
            assert!(
                share > 0.88 && (coverage.covered() - share).abs() < 0.05,
                "{share}: {robot:?}"
            );
        });
    }
}

#[test]
fn a_tractor_skips_rows_instead_of_looping_and_is_told_the_corners_that_it_leaves() {
    let scene = Scene::new(
        points(&[[0.0, 0.0], [90.0, 10.0], [95.0, 70.0], [5.0, 60.0]]),
        Vec::new(),
    );
    let (tractor, start) = (
        Robot::round(MotionModel::Dubins, 3.0, 1.0),
        pose(40.0, 30.0, 0.0),
    );
    let job = CoverageQuery::new(tractor.query(start, start), 2.0).overlap(0.0);
    let coverage = Coverage::plan(&scene.roadmap(), &job).unwrap();
    sound(&scene, &tractor, coverage.path());
    assert!(coverage.covered() > 0.98, "{}", coverage.covered());
    // A loop into the very next row at each end would make this 1.3.
    assert!(
        coverage.path().length() < 1.22 * coverage.floor_area() / 2.0,
        "{}",
        coverage.path().length()
    );
    let patches = coverage.uncovered();
    for corner in &scene.boundary {
        let is_near = |point: &Point| (point - corner).norm() < 1.5;
        assert!(
            patches.iter().any(|patch| patch[0].iter().any(is_near)),
            "{corner}"
        );
    }
}

#[test]
fn a_car_that_cannot_reverse_keeps_out_of_a_dead_end() {
    let outline = [
        [0.0, 0.0],
        [8.0, 0.0],
        [8.0, 3.5],
        [14.0, 3.5],
        [14.0, 4.5],
        [8.0, 4.5],
        [8.0, 8.0],
        [0.0, 8.0],
    ];
    let scene = Scene::new(points(&outline), Vec::new());
    let (car, start) = (
        Robot::round(MotionModel::Dubins, 0.6, 0.25),
        pose(6.0, 4.0, 0.0),
    );
    let job = CoverageQuery::new(car.query(start, start), 0.5);
    let coverage = Coverage::plan(&scene.roadmap(), &job).unwrap();
    sound(&scene, &car, coverage.path());
    assert!(coverage.covered() > 0.85, "{}", coverage.covered());
}
