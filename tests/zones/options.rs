//! Zones together with the options of a query.

use std::f64::consts::PI;
use std::sync::Arc;
use std::time::Duration;

use cdt_planner::{Obstacle, Path, PlanErrorKind, Planner, Point, Query, Search, Zone};
use fastrand::Rng;

use crate::oracle::Oracle;
use crate::scene::{Drawer, Scene, assert_costs, rectangle, seeds};

fn answer(scene: &Scene, query: &Query) -> Path {
    Planner::new(&scene.roadmap()).plan(query).unwrap()
}

fn highest(path: &Path) -> f64 {
    let points = path.segments().iter().map(|segment| segment.point_at(0.5));
    points.fold(0.0, |most, point| most.max(point.y))
}

/// A block from the south wall up to y = 6.
fn with_block(zones: Vec<Zone>) -> Scene {
    let obstacles = vec![Obstacle::Polygon(rectangle(8.0, 0.0, 12.0, 6.0))];
    Scene {
        obstacles,
        ..Scene::hall(zones)
    }
}

#[test]
fn shaping_keeps_out_of_a_dearer_zone() {
    let scene = with_block(vec![
        Zone::new(rectangle(0.0, 7.0, 20.0, 12.0)).weight(20.0),
    ]);
    let query = Query::new([2.0, 2.0], [18.0, 2.0]).preferred_clearance(1.5);
    let path = answer(&scene, &query);
    assert_costs(&path, path.length(), 1e-6);
    assert!(path.min_clearance() > 0.3, "{path:?}");
    assert!(path.points().iter().all(|point| point.y < 6.75), "{path:?}");
}

#[test]
fn shaping_moves_a_corner_along_its_border() {
    let scene = with_block(vec![
        Zone::new(rectangle(10.0, -1.0, 21.0, 13.0)).weight(3.0),
    ]);
    let beside = with_block(vec![
        Zone::new(rectangle(12.0, -1.0, 21.0, 13.0)).weight(3.0),
    ]);
    for scene in [scene, beside] {
        let path = answer(
            &scene,
            &Query::new([2.0, 2.0], [18.0, 2.0]).preferred_clearance(1.0),
        );
        assert!(path.min_clearance() > 0.95, "{path:?}");
    }
}

#[test]
fn every_option_at_once_stays_safe_and_lawful() {
    let mut shaped = 0;
    for seed in seeds(40) {
        let (mut rng, is_square) = (Rng::with_seed(seed), seed % 2 == 0);
        let scene = Scene::random(&mut rng, is_square);
        let (oracle, mut planner) = (Oracle::new(&scene, 0.2), Planner::new(&scene.roadmap()));
        let mut drawer = Drawer {
            rng: &mut rng,
            is_square,
        };
        let ends: Vec<_> = (0..30)
            .map(|_| drawer.point())
            .filter(|&end| oracle.fits(end))
            .collect();
        for &[start, via, goal] in ends.as_chunks().0.iter().take(4) {
            let query = Query::new(start, goal).via(via).clearance(0.2);
            let Ok(plain) = planner.plan(&query) else {
                continue;
            };
            let query = query
                .preferred_clearance(0.6)
                .margin_detour(0.2)
                .search(Search::Fast);
            let path = planner.replan(&query, &plain, 0.05).unwrap();
            assert_eq!(oracle.fault(&path, start, goal), None, "seed {seed}");
            assert!(
                path.cost().unwrap() <= 2.0 * plain.cost().unwrap() + 1.0,
                "seed {seed}"
            );
            shaped += usize::from(path.min_clearance() > plain.min_clearance() + 0.01);
        }
    }
    assert!(
        shaped > seeds(40).count() / 2,
        "only {shaped} paths gained room"
    );
}

#[test]
fn a_narrow_gap_is_avoided_only_if_the_cost_allows() {
    let walls = [(0.0, 5.7), (6.3, 8.0)]
        .map(|(from, to)| Obstacle::Polygon(rectangle(9.0, from, 10.0, to)));
    let query = Query::new([2.0, 6.0], [18.0, 6.0])
        .preferred_clearance(0.6)
        .margin_detour(0.2);
    for (weight, goes_round) in [(1.5, true), (10.0, false)] {
        let zones = vec![Zone::new(rectangle(8.0, 7.0, 11.0, 13.0)).weight(weight)];
        let scene = Scene {
            obstacles: walls.to_vec(),
            ..Scene::hall(zones)
        };
        assert_eq!(
            highest(&answer(&scene, &query)) > 8.0,
            goes_round,
            "weight {weight}"
        );
    }
}

#[test]
fn a_kept_route_stays_in_its_lane() {
    let lane = |bottom| Zone::new(rectangle(2.0, bottom, 18.0, bottom + 1.0)).weight(0.3);
    let mut planner = Planner::new(&Scene::hall(vec![lane(3.0), lane(8.0)]).roadmap());
    let from = |y| Query::new([1.0, y], [19.0, 6.0]);
    let north = planner.plan(&from(6.05)).unwrap();
    assert!(highest(&north) > 7.9 && highest(&planner.plan(&from(5.95)).unwrap()) < 6.0);
    assert!(highest(&planner.replan(&from(5.95), &north, 0.05).unwrap()) > 7.9);
    assert!(highest(&planner.replan(&from(4.5), &north, 0.05).unwrap()) < 6.0);
}

#[test]
fn moved_ends_work_among_zones() {
    let spill = Zone::new(rectangle(1.0, 5.0, 3.0, 7.0)).keepout();
    let scene = with_block(vec![
        spill,
        Zone::new(rectangle(4.0, -1.0, 6.0, 13.0)).weight(3.0),
    ]);
    let query = Query::new([2.99, 6.0], [8.1, 3.0])
        .escape_depth(0.1)
        .escape_distance(0.5)
        .tolerance(0.5);
    let path = answer(&scene, &query);
    assert!(path.escape_length() > 0.25 && (path.goal_offset() - 0.35).abs() < 1e-6);
    assert!(
        (4.0..4.5).contains(&(path.cost().unwrap() - path.length())),
        "{path:?}"
    );
}

#[test]
fn a_via_point_that_directions_cut_off_is_named() {
    let scene = Scene::hall(vec![
        Zone::new(rectangle(9.0, -1.0, 11.0, 13.0)).direction(PI),
    ]);
    let query = Query::new([2.0, 6.0], [3.0, 3.0])
        .via([5.0, 5.0])
        .via(Point::new(15.0, 5.0));
    let refusal = Planner::new(&scene.roadmap())
        .plan(&query.via_tolerance(1.0))
        .unwrap_err();
    assert_eq!(
        (refusal.kind(), refusal.failed_via()),
        (PlanErrorKind::NotFound, Some(1))
    );
}

#[test]
fn a_weighted_search_that_is_out_of_time_gives_a_plainer_path() {
    let squares = (0..1500).map(|index| {
        let [x, y] = [index % 50, index / 50].map(|count| 0.4 * f64::from(count));
        Zone::new(rectangle(x, y, x + 0.3, y + 0.3)).weight(0.5 + f64::from(index % 7))
    });
    let mut planner = Planner::new(&Scene::hall(squares.collect()).roadmap());
    let query = Query::new([1.0, 1.0], [19.0, 11.0]);
    let refusal = planner.plan(&query.clone().time_limit(Duration::ZERO));
    assert_eq!(refusal.unwrap_err().kind(), PlanErrorKind::Timeout);

    // Each look at the clock takes so long that no weighted search can finish.
    let dawdle = Arc::new(|| {
        std::thread::sleep(Duration::from_millis(40));
        false
    });
    let query = query.time_limit(Duration::from_secs(2));
    let path = planner.plan(&query.cancel_check(dawdle)).unwrap();
    assert!(path.notice().unwrap().contains("max_planning_time"));
    assert_eq!(path.points().last(), Some(&[19.0, 11.0].into()));
}
