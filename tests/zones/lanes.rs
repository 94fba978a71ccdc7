//! The whole robot in its lane, two-way traffic, the exceptions to one-way zones, and speed limits.

use std::f64::consts::PI;

use cdt_planner::{KeepSide, Obstacle, Path, PlanErrorKind, Planner, Point, Query, Zone};
use fastrand::Rng;

use crate::oracle::Oracle;
use crate::scene::{Scene, rectangle, seeds};

/// With the robot's defaults.
fn query(start: impl Into<Point>, goal: impl Into<Point>) -> Query {
    let query = Query::new(start, goal).clearance(0.22).margin_detour(0.2);
    let query = query.preferred_clearance(0.5).preferred_turning_radius(1.0);
    query
        .tolerance(0.3)
        .via_tolerance(0.3)
        .wrong_way_distance(1.5)
}

fn plan(scene: &Scene, query: &Query) -> Path {
    Planner::new(&scene.roadmap()).plan(query).unwrap()
}

fn track(path: &Path) -> Vec<Point> {
    let poses = path.poses(0.01, None).unwrap();
    poses.iter().map(|pose| pose.position).collect()
}

/// A corridor from x = 4 to 16, round y = 6.
fn corridor(width: f64, zones: Vec<Zone>) -> Scene {
    let sides = [[0.0, 6.0 - width / 2.0], [6.0 + width / 2.0, 12.0]];
    let blocks = sides.map(|[low, high]| Obstacle::Polygon(rectangle(4.0, low, 16.0, high)));
    Scene {
        obstacles: blocks.into(),
        ..Scene::hall(zones)
    }
}

/// How far north of the corridor's middle the path is, away from its mouths.
fn offsets(path: &Path) -> Vec<f64> {
    let inside = track(path)
        .into_iter()
        .filter(|at| (6.0..14.0).contains(&at.x));
    inside.map(|at| at.y - 6.0).collect()
}

#[test]
fn robots_that_meet_in_a_corridor_can_pass() {
    for width in [1.2, 2.0, 3.0, 4.5] {
        let lanes = vec![
            Zone::new(rectangle(4.0, 0.0, 16.0, 6.0)).direction(0.0),
            Zone::new(rectangle(4.0, 6.0, 16.0, 12.0)).direction(PI),
        ];
        let rules = [
            (lanes, KeepSide::None, -1.0),
            (vec![], KeepSide::Right, -1.0),
            (vec![], KeepSide::Left, 1.0),
        ];
        for (zones, side, eastbound) in rules {
            let scene = corridor(width, zones);
            for y in [2.0, 10.0] {
                let east = plan(&scene, &query([1.0, y], [19.0, y]).keep_side(side));
                let west = plan(&scene, &query([19.0, y], [1.0, y]).keep_side(side));
                let case = format!("{width} {side:?} {y}");
                assert!(
                    offsets(&east).iter().all(|at| eastbound * at > 0.22),
                    "{case}"
                );
                assert!(
                    offsets(&west).iter().all(|at| eastbound * at < -0.22),
                    "{case}"
                );
            }
        }
    }
}

#[test]
fn a_passage_for_one_is_taken_in_the_middle() {
    let query = query([1.0, 6.0], [19.0, 6.0]).keep_side(KeepSide::Right);
    let path = plan(&corridor(0.8, vec![]), &query);
    assert!(offsets(&path).iter().all(|offset| offset.abs() < 1e-3));
}

#[test]
fn the_body_stays_in_a_preferred_lane_round_its_corner() {
    let lane = [
        [2.0, 2.0],
        [17.0, 2.0],
        [17.0, 11.0],
        [15.5, 11.0],
        [15.5, 3.5],
        [2.0, 3.5],
    ];
    let dear = Zone::new(rectangle(0.0, 0.0, 20.0, 12.0)).weight(5.0);
    let scene = Scene::hall(vec![dear, Zone::new(lane)]);
    let path = plan(&scene, &query([3.0, 2.75], [16.25, 10.0]));
    for at in track(&path) {
        let from_inside = (at.x - 15.5).max(0.0).hypot((3.5 - at.y).max(0.0));
        assert!(from_inside > 0.22 && at.y > 2.22 && at.x < 16.78, "{at}");
    }
    assert!(
        path.drive_motions()
            .iter()
            .all(|motion| motion.gear().is_some())
    );
}

#[test]
fn smoothed_paths_are_safe_and_lawful() {
    let mut planned = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let scene = Scene::random(rng, seed % 2 == 0);
        let [start, goal] = [(); 2].map(|()| Point::new(10.0 * rng.f64(), 8.0 * rng.f64()));
        let side = [KeepSide::None, KeepSide::Left, KeepSide::Right][rng.usize(..3)];
        let query = query(start, goal).wrong_way_distance(0.0).tolerance(0.0);
        if let Ok(path) = Planner::new(&scene.roadmap()).plan(&query.keep_side(side)) {
            let fault = Oracle::new(&scene, 0.22).fault(&path, start, goal);
            assert_eq!(fault, None, "seed {seed}");
            planned += 1;
        }
    }
    assert!(std::env::var("SEED").is_ok() || planned > 40, "{planned}");
}

/// An eastbound aisle beside a rack, with a free way back.
fn aisle(more: Option<Obstacle>) -> Scene {
    let zone = Zone::new(rectangle(4.0, 0.0, 16.0, 3.0)).direction(0.0);
    let rack = Obstacle::Polygon(rectangle(4.0, 3.0, 16.0, 6.0));
    Scene {
        obstacles: more.into_iter().chain([rack]).collect(),
        ..Scene::hall(vec![zone.name("aisle 1")])
    }
}

#[test]
fn a_stop_just_behind_the_robot_costs_no_lap() {
    let scene = aisle(None);
    let path = plan(&scene, &query([10.01, 1.5], [10.0, 1.5]));
    assert!(path.length() < 0.02 && path.goal_offset() < 0.011);
    let path = plan(&scene, &query([10.05, 1.5], [14.0, 1.5]).via([10.0, 1.5]));
    assert!(path.length() < 4.0);
    assert!(plan(&scene, &query([11.0, 1.5], [10.0, 1.5])).length() > 25.0);
}

#[test]
fn a_robot_backs_out_of_a_shut_aisle_only_as_far_as_it_may() {
    let scene = aisle(Some(Obstacle::Polygon(rectangle(9.0, 0.0, 10.0, 3.0))));
    for ends in [[5.0, 18.0], [2.0, 15.0]] {
        let query = query([ends[0], 1.5], [ends[1], 1.5]);
        let track = track(&plan(&scene, &query));
        let is_against = |step: &&[Point]| {
            step[1].x < step[0].x - 1e-6 && step[0].y < 3.0 && (4.0..16.0).contains(&step[0].x)
        };
        let steps = track.windows(2).filter(is_against);
        let against: f64 = steps.map(|step| (step[1] - step[0]).norm()).sum();
        assert!((0.95..1.5).contains(&against), "{against}");

        let refusal = Planner::new(&scene.roadmap()).plan(&query.wrong_way_distance(0.9));
        let refusal = refusal.unwrap_err();
        assert_eq!(refusal.kind(), PlanErrorKind::NotFound);
        assert!(refusal.to_string().contains("'aisle 1'"), "{refusal}");
    }
}

#[test]
fn a_speed_limit_slows_the_path_and_lifts_no_direction() {
    let mut scene = aisle(None);
    (scene.zones).push(Zone::new(rectangle(8.0, 0.0, 12.0, 3.0)).max_speed(0.5));
    let path = plan(&scene, &query([1.0, 1.5], [19.0, 1.5]).max_speed(1.5));
    // Braking from 1.5 to 0.5 m/s loses 2/3 s, as does speeding up again.
    let seconds = 14.0 / 1.5 + 4.0 / 0.5 + 3.0 + 4.0 / 3.0;
    assert!((path.duration().unwrap() - seconds).abs() < 1e-9);
    assert!(plan(&scene, &query([11.0, 1.5], [9.0, 1.5])).length() > 25.0);
}
