//! Every combination of the options, on random scenes with ends close to obstacles.

use std::f64::consts::{PI, TAU};

use cdt_planner::{Path, PlanErrorKind, Planner, Point, Query, Search};
use fastrand::Rng;

use crate::exactness::some_clearance;
use crate::oracle::{check_path, shortest};
use crate::scene::{SIZE, Scene, apart, between, for_seeds, side_to_side, to_side};

pub fn angle_between(a: f64, b: f64) -> f64 {
    ((a - b + PI).rem_euclid(TAU) - PI).abs()
}

/// The largest jump in heading after the escape.
pub fn largest_kink(path: &Path) -> f64 {
    let (mut travelled, mut largest, mut heading) = (0.0, 0f64, None);
    for segment in path.segments() {
        if travelled > path.escape_length() - 1e-9 && segment.length() > 1e-7 {
            largest = largest
                .max(heading.map_or(0.0, |last| angle_between(last, segment.heading_at(0.0))));
            heading = Some(segment.heading_at(1.0));
        }
        travelled += segment.length();
    }
    largest
}

fn check_samples(scene: &Scene, path: &Path, ends: [Point; 2], spacing: f64) -> Vec<Point> {
    let poses = path.poses(spacing, Some(1.25)).unwrap();
    assert_eq!(poses.last().unwrap().heading, 1.25);
    for pair in poses.windows(2) {
        let step = pair[1].position - pair[0].position;
        assert!(step.norm() <= spacing && step.norm() > 0.0, "{pair:?}");
        assert!(
            angle_between(pair[0].heading, step.y.atan2(step.x)) < 0.4,
            "{pair:?}"
        );
    }
    let positions: Vec<Point> = poses.iter().map(|pose| pose.position).collect();
    for polyline in [&positions, &path.points()] {
        assert!(polyline[0] == ends[0] && apart(polyline[polyline.len() - 1], ends[1]) < 1e-8);
        for pair in polyline.windows(2) {
            let kept = scene
                .sides
                .iter()
                .map(|&side| side_to_side([pair[0], pair[1]], side));
            let kept = kept.fold(f64::INFINITY, f64::min);
            assert!(
                kept > (path.min_clearance() - 1e-3).max(0.0),
                "{pair:?} keeps {kept}"
            );
        }
    }
    positions
}

fn sometimes(rng: &mut Rng, most: f64) -> f64 {
    if rng.bool() {
        between(rng, 0.0, most)
    } else {
        0.0
    }
}

#[test]
fn every_combination_of_options_is_safe_and_truthful() {
    let (mut escaped, mut moved) = (0, 0);
    for_seeds(4000, |rng| {
        let (scene, clearance) = (Scene::random(rng), some_clearance(rng) * 0.7);
        let (escape, tolerance, preferred) = (
            sometimes(rng, 1.5),
            sometimes(rng, 1.5),
            sometimes(rng, 2.0),
        );
        let ends = [1e-3, 0.0].map(|least| scene.point_with(rng, least..2.0 * clearance + 0.1));
        let [Some(start), Some(goal)] = ends else {
            return;
        };
        let via: Vec<Point> = (0..rng.usize(..3))
            .filter_map(|_| scene.free_point(rng, clearance))
            .collect();
        let search = if rng.bool() {
            Search::Fast
        } else {
            Search::Shortest
        };
        let query = Query::new(start, goal).clearance(clearance).search(search);
        let query = via.iter().fold(query, |query, &point| query.via(point));
        let query = query.escape_distance(escape).tolerance(tolerance);
        let roadmap = scene.roadmap();
        if rng.bool() {
            roadmap.build_index();
        }
        let mut planner = Planner::new(&roadmap);
        let (plain, shaped) = (
            planner.plan(&query),
            planner.plan(&query.preferred_clearance(preferred)),
        );
        let [first, second] = [&plain, &shaped].map(|answer| {
            answer
                .as_ref()
                .err()
                .map(|error| (error.kind(), error.to_string()))
        });
        assert_eq!(first, second);
        for path in plain.iter().chain(&shaped) {
            let end = check_path(&scene, path, start, clearance);
            assert!(
                (apart(end, goal) - path.goal_offset()).abs() < 1e-8
                    && path.goal_offset() <= tolerance
            );
            let is_short = scene.clearance_at(start) < clearance - 1e-9;
            assert_eq!(path.escape_length() > 0.0, is_short);
            assert!(path.escape_length() <= escape.max(0.02));
            let mut points = path.points().into_iter().peekable();
            for &stop in &via {
                while points.next_if(|&point| apart(point, stop) > 1e-5).is_some() {}
                assert!(points.peek().is_some(), "misses {stop}");
            }
            assert!(
                !via.is_empty() || clearance == 0.0 || largest_kink(path) < 1e-5,
                "{path:?}"
            );
            let poses = check_samples(&scene, path, [start, end], between(rng, 0.02, 0.5));
            assert_eq!(
                planner.invalid_points(&poses, clearance, escape),
                [0; 0],
                "{poses:?}"
            );
            escaped += usize::from(is_short);
            moved += usize::from(path.goal_offset() > 0.0);
        }
    });
    assert!(
        std::env::var("SEED").is_ok() || escaped > 500 && moved > 500,
        "{escaped} and {moved}"
    );
}

/// Points at which the disc fits, scattered within `reach` of `centre`.
fn free_points_near(
    scene: &Scene,
    rng: &mut Rng,
    centre: Point,
    reach: f64,
    clearance: f64,
) -> Vec<Point> {
    (0..600)
        .map(|_| {
            let (angle, distance) = (between(rng, 0.0, TAU), reach * rng.f64().powf(0.2));
            Point::new(
                centre.x + distance * angle.cos(),
                centre.y + distance * angle.sin(),
            )
        })
        .filter(|&point| scene.clearance_at(point) >= clearance)
        .collect()
}

#[test]
fn a_goal_moves_only_if_it_must_and_to_the_nearest_reachable_point() {
    for_seeds(1500, |rng| {
        let (scene, clearance, tolerance) = (
            Scene::random(rng),
            between(rng, 0.05, 0.7),
            between(rng, 0.1, 4.0),
        );
        let Some(start) = scene.free_point(rng, clearance) else {
            return;
        };
        let goal = Point::new(
            between(rng, -2.0, SIZE + 2.0),
            between(rng, -2.0, SIZE + 2.0),
        );
        let roadmap = scene.roadmap();
        if rng.bool() {
            roadmap.build_index();
        }
        let mut planner = Planner::new(&roadmap);
        let to = |goal| Query::new(start, goal).clearance(clearance);
        let moved = planner.plan(&to(goal).tolerance(tolerance));
        if let Ok(exact) = planner.plan(&to(goal)) {
            return assert_eq!(moved, Ok(exact));
        }
        let offset = moved.map_or(tolerance, |path| {
            let end = check_path(&scene, &path, start, clearance);
            assert!(
                (path.length() - shortest(&scene, start, end, clearance).unwrap()).abs() < 1e-5
            );
            path.goal_offset()
        });
        for nearer in free_points_near(&scene, rng, goal, offset - 1e-6, clearance) {
            assert!(
                planner.plan(&to(nearer)).is_err(),
                "{nearer} is nearer to {goal} than {offset}"
            );
        }
    });
}

#[test]
fn a_start_escapes_whenever_a_straight_way_out_exists() {
    let mut refused = 0;
    for_seeds(1500, |rng| {
        let (scene, clearance, escape) = (
            Scene::random(rng),
            between(rng, 0.1, 0.8),
            between(rng, 0.05, 1.0),
        );
        let (Some(start), Some(goal)) = (
            scene.point_with(rng, 1e-3..clearance),
            scene.free_point(rng, clearance),
        ) else {
            return;
        };
        let mut planner = Planner::new(&scene.roadmap());
        let from = |start| Query::new(start, goal).clearance(clearance);
        let error = match planner.plan(&from(start).escape_distance(escape)) {
            Ok(path) => {
                return assert!(apart(check_path(&scene, &path, start, clearance), goal) < 1e-8);
            }
            Err(error) => error,
        };
        refused += 1;
        for exit in free_points_near(&scene, rng, start, escape, clearance) {
            let floor = |side| to_side(start, side).min(clearance) - 1e-12;
            let keeps = |&side: &[Point; 2]| side_to_side([start, exit], side) >= floor(side);
            let is_straight = scene.sides.iter().all(keeps);
            // The escape ends where the disc first fits.
            let on_the_way = (1..=200).map(|step| start + (exit - start) * f64::from(step) / 200.0);
            let first = on_the_way
                .into_iter()
                .find(|&point| scene.clearance_at(point) >= clearance);
            if let Some(first) = first.filter(|_| is_straight) {
                assert_eq!(
                    error.kind(),
                    PlanErrorKind::NoPath,
                    "{start} gets out at {first}: {error}"
                );
                assert!(
                    planner.plan(&from(first)).is_err(),
                    "{start} gets out at {first}: {error}"
                );
            }
        }
    });
    assert!(std::env::var("SEED").is_ok() || refused > 200, "{refused}");
}

#[test]
fn any_pose_of_a_path_starts_the_next_and_the_route_is_kept() {
    for_seeds(600, |rng| {
        let (scene, clearance) = (Scene::random(rng), some_clearance(rng));
        let (Some(start), Some(goal)) = (
            scene.free_point(rng, clearance),
            scene.free_point(rng, clearance),
        ) else {
            return;
        };
        let mut planner = Planner::new(&scene.roadmap());
        let from = |start| Query::new(start, goal).clearance(clearance);
        let Ok(path) = planner.plan(&from(start)) else {
            return;
        };
        for pair in path
            .points()
            .windows(2)
            .filter(|pair| clearance > 0.0 || apart(pair[0], pair[1]) > 1e-3)
        {
            for robot in [pair[0], nalgebra::center(&pair[0], &pair[1])] {
                let next = planner.replan(&from(robot), &path, 0.05).unwrap();
                check_path(&scene, &next, robot, clearance);
                assert!(next.length() < path.length() + 2e-3);
            }
        }
    });
}
