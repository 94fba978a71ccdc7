//! Wide bends are safe, and speeds obey their limits.

use std::f64::consts::FRAC_PI_4;

use cdt_planner::{Path, Planner, Point, Query, Segment};
use fastrand::Rng;

use crate::options::angle_between;
use crate::oracle::check_path;
use crate::scenarios::block;
use crate::scene::{Scene, apart, between, for_seeds, rectangle};

fn tightest(path: &Path) -> f64 {
    let radii = path.segments().iter().map(|segment| match segment {
        Segment::Arc { radius, .. } => *radius,
        Segment::Line { .. } => f64::INFINITY,
    });
    radii.fold(f64::INFINITY, f64::min)
}

fn random_trip(rng: &mut Rng) -> Option<(Scene, Query, [Point; 2], f64)> {
    let (scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.4));
    let ends = [
        scene.free_point(rng, clearance)?,
        scene.free_point(rng, clearance)?,
    ];
    let query = Query::new(ends[0], ends[1]).clearance(clearance);
    let query = query.preferred_clearance([0.0, 0.5][rng.usize(..2)]);
    Some((scene, query.margin_detour(0.2), ends, clearance))
}

#[test]
fn wide_bends_are_safe_no_nearer_and_quicker() {
    let mut durations = [0.0; 2];
    for_seeds(600, |rng| {
        let Some((scene, query, [start, goal], clearance)) = random_trip(rng) else {
            return;
        };
        let (mut planner, radius) = (Planner::new(&scene.roadmap()), between(rng, 0.5, 4.0));
        let query = query
            .max_speed((0.5 * radius).sqrt())
            .max_angular_speed(9.0);
        let Ok(plain) = planner.plan(&query) else {
            return;
        };
        let wide = planner
            .plan(&query.preferred_turning_radius(radius))
            .unwrap();
        assert!(apart(check_path(&scene, &wide, start, clearance), goal) < 1e-8);
        assert!(wide.min_clearance() > plain.min_clearance() - 1e-3);
        for pair in wide.segments().windows(2) {
            assert!(angle_between(pair[0].heading_at(1.0), pair[1].heading_at(0.0)) < 1e-5);
        }
        durations[0] += plain.duration().unwrap();
        durations[1] += wide.duration().unwrap();
    });
    let is_quicker = durations[1] < 0.98 * durations[0];
    assert!(std::env::var("SEED").is_ok() || is_quicker, "{durations:?}");
}

#[test]
fn a_roomy_corner_is_one_bend_of_the_preferred_radius() {
    let hall = Scene::new(
        rectangle(0.0, 0.0, 30.0, 30.0),
        vec![block(0.0, 6.0, 24.0, 30.0)],
    );
    let query = Query::new([2.0, 3.0], [27.0, 28.0]).preferred_clearance(0.5);
    let path = Planner::new(&hall.roadmap()).plan(&query.preferred_turning_radius(3.0));
    let path = path.unwrap();
    assert!((tightest(&path) - 3.0).abs() < 1e-9, "{path:?}");
    assert_eq!(path.drive_motions().len(), 3, "{path:?}");
    assert!(path.min_clearance() > 0.499);
}

/// The quickest drive by steps of a millimetre, on a path without corners.
fn duration_by_steps(path: &Path, [speed, along, across, spin]: [f64; 4]) -> f64 {
    let mut steps = Vec::new();
    for segment in path.segments() {
        let limit = match *segment {
            Segment::Arc { radius, .. } => speed.min((across * radius).sqrt()).min(spin * radius),
            Segment::Line { .. } => speed,
        };
        let count = (segment.length() / 1e-3).ceil().max(2.0);
        steps.extend(vec![(segment.length() / count, limit); count as usize]);
    }
    let mut speeds = vec![0.0_f64; steps.len() + 1];
    let reached = |from: f64, length: f64| (from * from + 2.0 * along * length).sqrt();
    for at in 1..steps.len() {
        let limit = steps[at - 1].1.min(steps[at].1);
        speeds[at] = limit.min(reached(speeds[at - 1], steps[at - 1].0));
    }
    let mut seconds = 0.0;
    for at in (0..steps.len()).rev() {
        speeds[at] = speeds[at].min(reached(speeds[at + 1], steps[at].0));
        seconds += 2.0 * steps[at].0 / (speeds[at] + speeds[at + 1]);
    }
    seconds
}

#[test]
fn speeds_obey_the_limits_and_are_the_quickest_that_do() {
    for_seeds(200, |rng| {
        let Some((scene, query, ..)) = random_trip(rng) else {
            return;
        };
        let limits @ [speed, along, across, spin] = [(); 4].map(|()| between(rng, 0.3, 2.0));
        let query = query.max_speed(speed).max_acceleration(along);
        let query = query
            .max_lateral_acceleration(across)
            .max_angular_speed(spin);
        let query = query.preferred_turning_radius(f64::from(rng.u8(..2)));
        let Ok(path) = Planner::new(&scene.roadmap()).plan(&query) else {
            return;
        };
        let duration = path.duration().unwrap();
        assert!((duration - duration_by_steps(&path, limits)).abs() < 1e-2);

        let points = path.points();
        let speeds = path.speeds_at(&points).unwrap();
        assert!(speeds[0] < 1e-6 && speeds[speeds.len() - 1] < 1e-6);
        let mut seconds = 0.0;
        for (ends, pair) in points.windows(2).zip(speeds.windows(2)) {
            let length = apart(ends[0], ends[1]);
            let gain = (pair[0].powi(2) - pair[1].powi(2)).abs();
            assert!(pair[1] <= speed + 1e-9 && gain <= 2.01 * along * length + 1e-4);
            seconds += 2.0 * length / (pair[0] + pair[1]).max(1e-3);
        }
        assert!((seconds - duration).abs() < 0.01 * duration + 1e-3);
    });
}

#[test]
fn a_corner_at_a_via_point_is_a_stop_and_a_turn() {
    let query = Query::new([1.0, 1.0], [9.0, 9.0])
        .via([9.0, 1.0])
        .max_speed(1.0);
    let path = Planner::new(&Scene::room(Vec::new()).roadmap()).plan(&query);
    let seconds = 2.0 * (8.0 + 2.0) + std::f64::consts::FRAC_PI_2;
    assert!((path.unwrap().duration().unwrap() - seconds).abs() < 1e-9);
}

#[test]
fn a_path_leans_away_from_a_wall_that_the_robot_faces() {
    let (scene, start) = (Scene::room(Vec::new()), Point::new(2.0, 0.56));
    let query = Query::new(start, [8.0, 0.6])
        .clearance(0.5)
        .preferred_clearance(0.85);
    let mut planner = Planner::new(&scene.roadmap());
    let mut aim_at = |yaw: f64| {
        let path = planner.plan(&query.clone().start_yaw(yaw)).unwrap();
        check_path(&scene, &path, start, 0.5);
        let poses = path.poses(0.01, None).unwrap();
        let aim = poses.iter().find(|pose| apart(pose.position, start) > 0.6);
        (aim.unwrap().position.y - start.y).atan2(aim.unwrap().position.x - start.x)
    };
    // A follower sets off once it is within an eighth of a turn of its aim.
    let (facing_away, facing_the_wall) = (aim_at(1.0), aim_at(-1.5));
    assert!(facing_away < 0.3 && facing_the_wall - FRAC_PI_4 > -0.3);
}

#[test]
fn a_refusal_holds_the_way_to_the_last_stop_reached() {
    let mut planner = Planner::new(&Scene::room(vec![block(4.0, 4.0, 6.0, 6.0)]).roadmap());
    let query = Query::new([1.0, 1.0], [5.0, 5.0]);
    assert_eq!(planner.plan(&query).unwrap_err().partial_path(), []);
    let query = query.via([3.0, 1.0]).via([8.0, 8.0]);
    for query in [query.clone(), query.via([5.0, 4.5]).via([1.0, 9.0])] {
        let refusal = planner.plan(&query).unwrap_err();
        let end = refusal.partial_path().last().unwrap().position;
        assert_eq!(end, Point::new(8.0, 8.0));
    }
}
