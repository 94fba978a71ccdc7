//! Safe, complete and shortest, against the brute-force tangent graph.

mod ties;

use cdt_planner::{Obstacle, PlanErrorKind, Planner, Point, Query, Search};
use fastrand::Rng;

use crate::oracle::{check_path, shortest};
use crate::scene::{Scene, apart, between, for_seeds, points, rectangle};

/// Includes 0, and the values at which a lattice's gaps are exactly as wide as the disc.
pub fn some_clearance(rng: &mut Rng) -> f64 {
    match rng.u8(..8) {
        0 => 0.0,
        1 => [0.5, 0.5f64.sqrt(), 1.0, 0.25][rng.usize(..4)],
        _ => between(rng, 0.01, 0.9),
    }
}

#[test]
fn both_searches_agree_with_the_oracle_with_and_without_the_index() {
    let (mut found, mut refused) = (0, 0);
    for_seeds(5000, |rng| {
        let (scene, clearance) = (Scene::random(rng), some_clearance(rng));
        let (Some(start), Some(goal)) = (
            scene.free_point(rng, clearance),
            scene.free_point(rng, clearance),
        ) else {
            return;
        };
        let (roadmap, optimum) = (scene.roadmap(), shortest(&scene, start, goal, clearance));
        *if optimum.is_some() {
            &mut found
        } else {
            &mut refused
        } += 1;
        let mut planner = Planner::new(&roadmap);
        for _ in ["without the index", "with it"] {
            for search in [Search::Shortest, Search::Fast] {
                let query = Query::new(start, goal).clearance(clearance).search(search);
                match (planner.plan(&query), optimum) {
                    (Ok(path), Some(optimum)) => {
                        assert!(apart(check_path(&scene, &path, start, clearance), goal) < 1e-8);
                        let excess = (path.length() - optimum) / optimum.max(1e-3);
                        let allowed = if search == Search::Fast { 0.25 } else { 1e-6 };
                        assert!(
                            (-1e-6..=allowed).contains(&excess),
                            "{query:?}: {} for {optimum}",
                            path.length()
                        );
                    }
                    (Err(error), None) => assert_eq!(error.kind(), PlanErrorKind::NoPath),
                    (answer, _) => panic!("{query:?}: {answer:?} for {optimum:?} in {scene:?}"),
                }
            }
            roadmap.build_index();
        }
    });
    assert!(
        std::env::var("SEED").is_ok() || found > 2000 && refused > 300,
        "{found} and {refused}"
    );
}

#[test]
fn max_clearance_gets_through_and_a_little_more_does_not() {
    let mut limited = 0;
    for_seeds(3000, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.3, 1.0));
        let (Some(start), Some(goal)) = (
            scene.free_point(rng, clearance),
            scene.free_point(rng, clearance),
        ) else {
            return;
        };
        let roadmap = scene.roadmap();
        if rng.bool() {
            roadmap.build_index();
        }
        let mut planner = Planner::new(&roadmap);
        let mut plan = |clearance| planner.plan(&Query::new(start, goal).clearance(clearance));
        let Err(error) = plan(clearance) else {
            return;
        };
        let most = error.max_clearance();
        let Some(bottleneck) = error.bottleneck() else {
            assert_eq!((most, shortest(&scene, start, goal, 0.0)), (0.0, None));
            return;
        };
        limited += 1;
        check_path(&scene, &plan(most).unwrap(), start, most);
        assert_eq!(plan(most + 2e-9).unwrap_err().kind(), PlanErrorKind::NoPath);
        assert_eq!(shortest(&scene, start, goal, most + 1e-8), None);
        assert!(
            (scene.clearance_at(bottleneck) - most).abs() < 1e-8,
            "{error} from {start} in {:?}",
            scene.obstacles
        );
    });
    assert!(std::env::var("SEED").is_ok() || limited > 300, "{limited}");
}

#[test]
fn a_path_may_roll_more_than_half_way_round_a_post() {
    let scene = Scene::room(vec![
        Obstacle::Points(points(&[[5.0, 5.0]])),
        Obstacle::Wall(points(&[[5.0, 3.05], [5.0, 0.0]])),
    ]);
    let (start, goal) = (Point::new(4.4, 4.15), Point::new(5.6, 4.15));
    let path = Planner::new(&scene.roadmap())
        .plan(&Query::new(start, goal).clearance(1.0))
        .unwrap();
    check_path(&scene, &path, start, 1.0);
    assert!(path.length() > 4.5);
    assert!((path.length() - shortest(&scene, start, goal, 1.0).unwrap()).abs() < 1e-7);
}

#[test]
fn nothing_passes_between_obstacles_that_touch() {
    for (gap, is_open) in [(0.0, false), (0.9e-6, false), (1.1e-6, true)] {
        let scene = Scene::room(vec![
            Obstacle::Polygon(rectangle(4.0, 0.0, 5.0, 5.0)),
            Obstacle::Wall(points(&[[5.0, 5.0 + gap], [5.0, 10.0]])),
        ]);
        let query = Query::new([1.0, 5.0 + gap / 2.0], [9.0, 5.0 + gap / 2.0]).clearance(0.0);
        assert_eq!(
            Planner::new(&scene.roadmap()).plan(&query).is_ok(),
            is_open,
            "a gap of {gap}"
        );
    }
}

#[test]
fn moving_and_turning_a_scene_changes_no_answer() {
    for_seeds(400, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.01, 0.8));
        let ends = [(); 2].map(|()| scene.point_with(rng, clearance + 1e-6..f64::INFINITY));
        let [Some(start), Some(goal)] = ends else {
            return;
        };
        let pose =
            nalgebra::Isometry2::new([512_345.6, 5_412_345.6].into(), between(rng, 0.0, 6.3));
        let moved = |shape: &[Point]| shape.iter().map(|point| pose * point).collect();
        let obstacles = scene.obstacles.iter().map(|obstacle| match obstacle {
            Obstacle::Polygon(shape) => Obstacle::Polygon(moved(shape)),
            Obstacle::Wall(shape) => Obstacle::Wall(moved(shape)),
            Obstacle::Points(shape) => Obstacle::Points(moved(shape)),
            _ => unreachable!(),
        });
        let far = Scene::new(moved(&scene.boundary), obstacles.collect());
        let [here, there] =
            [(scene, start, goal), (far, pose * start, pose * goal)].map(|(scene, start, goal)| {
                let answer = Planner::new(&scene.roadmap())
                    .plan(&Query::new(start, goal).clearance(clearance));
                answer
                    .map(|path| path.length())
                    .unwrap_or_else(|error| -error.max_clearance())
            });
        assert!((here - there).abs() < 1e-5, "{here} and {there}");
    });
}

#[test]
fn posts_that_all_but_touch_a_corner_or_a_wall_hide_no_obstacle() {
    for_seeds(2000, |rng| {
        let (mut scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.6));
        let twins = scene.twins(rng);
        scene.obstacles.push(Obstacle::Points(twins));
        let scene = Scene::room(scene.obstacles);
        let [Some(start), Some(goal)] =
            [(); 2].map(|()| scene.point_with(rng, clearance..f64::INFINITY))
        else {
            return;
        };
        let roadmap = scene.roadmap();
        roadmap.build_index();
        let optimum = shortest(&scene, start, goal, clearance);
        for search in [Search::Shortest, Search::Fast] {
            let query = Query::new(start, goal).clearance(clearance).search(search);
            let path = Planner::new(&roadmap).plan(&query).ok();
            assert_eq!(path.is_some(), optimum.is_some(), "{query:?}");
            if let Some((path, optimum)) = path.zip(optimum) {
                check_path(&scene, &path, start, clearance);
                assert!(
                    search == Search::Fast || (path.length() - optimum).abs() <= 1e-6 * optimum
                );
            }
        }
    });
}
