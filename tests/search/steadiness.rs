//! `route_switch_gain` with moved stops, via points, escapes, drift and a changing map.

use cdt_planner::{Obstacle, Path, Planner, Point, Query};

use crate::oracle::check_path;
use crate::scenarios::{block, nearest_to};
use crate::scene::{Scene, between, for_seeds, points};

fn is_above(path: &Path) -> bool {
    nearest_to(path, 5.0).y > 5.0
}

#[test]
fn a_moved_goal_keeps_its_side() {
    let post = Obstacle::Points(points(&[[5.0, 5.0]]));
    for obstacle in [block(3.0, 4.75, 7.0, 5.25), post] {
        let mut planner = Planner::new(&Scene::room(vec![obstacle]).roadmap());
        let to = |y: f64| {
            Query::new([1.0, 5.0], [5.0, y])
                .clearance(0.22)
                .tolerance(0.6)
        };
        let end = |path: &Path| path.points().last().unwrap().y;
        assert!(end(&planner.plan(&to(5.01)).unwrap()) > 5.2);
        let mut path = planner.plan(&to(4.99)).unwrap();
        for y in [5.01, 4.99, 5.02, 5.03, 4.995] {
            path = planner.replan(&to(y), &path, 0.05).unwrap();
            assert!(end(&path) < 4.8 && (y - end(&path) - path.goal_offset()).abs() < 1e-9);
        }
    }
}

#[test]
fn a_moved_goal_changes_side_for_a_much_shorter_way_and_returns_once_it_is_free() {
    let mut planner = Planner::new(&Scene::room(vec![block(0.0, 4.75, 9.0, 5.25)]).roadmap());
    let to = |y: f64| {
        Query::new([1.0, 1.0], [2.0, y])
            .clearance(0.22)
            .tolerance(0.6)
    };
    let far = planner.plan(&to(5.01)).unwrap();
    let near = planner.replan(&to(4.99), &far, 0.05).unwrap();
    assert!(far.length() > 15.0 && near.length() < 4.0);
    assert!(planner.replan(&to(5.01), &near, 0.05).unwrap().length() < 4.0);
    planner.set_roadmap(&Scene::room(Vec::new()).roadmap());
    assert_eq!(
        planner
            .replan(&to(5.01), &near, 0.05)
            .unwrap()
            .goal_offset(),
        0.0
    );
}

#[test]
fn a_route_is_kept_with_via_points_as_they_are_passed() {
    let mut planner = Planner::new(&Scene::room(vec![block(4.0, 4.0, 6.0, 6.0)]).roadmap());
    let from = |x: f64, y: f64| Query::new([x, y], [9.5, 9.0]);
    let first = planner.plan(&from(0.5, 1.0).via([1.0, 5.02]).via([9.0, 5.0]));
    let first = first.unwrap();
    assert!(is_above(&first));
    for query in [from(0.6, 2.0).via([1.0, 4.98]), from(1.2, 4.9)] {
        let query = query.via([9.0, 5.0]);
        assert!(!is_above(&planner.plan(&query).unwrap()));
        assert!(is_above(&planner.replan(&query, &first, 0.05).unwrap()));
    }
}

#[test]
fn a_route_is_kept_after_an_escape() {
    let mut planner = Planner::new(&Scene::room(vec![block(4.0, 4.0, 6.0, 6.0)]).roadmap());
    let from = |x: f64, y: f64| {
        Query::new([x, y], [9.0, 5.0])
            .escape_distance(0.5)
            .escape_depth(0.1)
    };
    for x in [0.1, -0.02] {
        let first = planner.plan(&from(x, 5.1)).unwrap();
        assert!(is_above(&first) && !is_above(&planner.plan(&from(x, 4.9)).unwrap()));
        assert!(is_above(
            &planner.replan(&from(x, 4.9), &first, 0.05).unwrap()
        ));
    }
}

#[test]
fn a_route_is_kept_when_the_robot_has_drifted_behind_something() {
    let screen = Obstacle::Wall(points(&[[1.3, 4.95], [1.9, 5.15]]));
    let scene = Scene::room(vec![block(4.0, 4.0, 6.0, 6.0), screen]);
    let mut planner = Planner::new(&scene.roadmap());
    let from = |x: f64, y: f64| Query::new([x, y], [9.0, 5.0]).clearance(0.1);
    let first = planner.plan(&from(1.0, 5.2)).unwrap();
    assert!(is_above(&first) && !is_above(&planner.plan(&from(1.6, 4.8)).unwrap()));
    assert!(is_above(
        &planner.replan(&from(1.6, 4.8), &first, 0.05).unwrap()
    ));
}

#[test]
fn a_route_is_kept_past_something_new_that_leaves_room() {
    let island = block(4.0, 4.0, 6.0, 6.0);
    let mut planner = Planner::new(&Scene::room(vec![island.clone()]).roadmap());
    let query = Query::new([1.0, 5.02], [9.0, 5.0]);
    let first = planner.plan(&query).unwrap();
    planner.set_roadmap(&Scene::room(vec![island, block(4.9, 6.1, 5.1, 6.3)]).roadmap());
    assert!(is_above(&first) && !is_above(&planner.plan(&query).unwrap()));
    assert!(is_above(&planner.replan(&query, &first, 0.05).unwrap()));
}

#[test]
fn a_kept_route_is_safe_and_within_the_gain_in_any_other_scene() {
    for_seeds(1500, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.4));
        let mut obstacles = scene.obstacles.clone();
        obstacles.extend(Scene::random(rng).obstacles.into_iter().take(1));
        let changed = Scene::room(obstacles);
        let ends = [(); 2].map(|()| changed.free_point(rng, clearance));
        let [Some(start), Some(goal)] = ends else {
            return;
        };
        let from = |start| Query::new(start, goal).clearance(clearance);
        let Ok(first) = Planner::new(&scene.roadmap()).plan(&from(start)) else {
            return;
        };
        let robot = Point::new(
            start.x + between(rng, -1.0, 1.0),
            start.y + between(rng, -1.0, 1.0),
        );
        let (mut planner, gain) = (Planner::new(&changed.roadmap()), between(rng, 0.0, 0.5));
        let (best, kept) = (
            planner.plan(&from(robot)),
            planner.replan(&from(robot), &first, gain),
        );
        assert_eq!(best.as_ref().err(), kept.as_ref().err());
        if let (Ok(best), Ok(kept)) = (best, kept) {
            check_path(&changed, &kept, robot, clearance);
            assert!((1.0 - gain) * kept.length() <= best.length() + 1e-9);
        }
    });
}

/// On a lattice, many goals lie exactly on a side of the mesh.
#[test]
fn a_route_is_kept_wherever_its_goal_lies_in_the_mesh() {
    let table = block(4.0, 4.0, 6.0, 6.0);
    let mut planner = Planner::new(&Scene::room(vec![table]).roadmap());
    for x in (27..39).map(|quarters| f64::from(quarters) / 4.0) {
        for y in [4.5, 4.75, 5.0, 5.25, 5.5] {
            for [before, now] in [[3.5, 6.5], [6.5, 3.5]] {
                let previous = planner.plan(&Query::new([1.0, before], [x, y])).unwrap();
                let path =
                    (planner.replan(&Query::new([1.0, now], [x, y]), &previous, 0.9)).unwrap();
                assert_eq!(is_above(&path), is_above(&previous), "to ({x}, {y})");
            }
        }
    }
}
