//! Via points that are too near an obstacle, or stand in a row along one.

use cdt_planner::{Obstacle, Planner, Point, Query};

use crate::oracle::check_path;
use crate::scenarios::{block, nearest_to, plan};
use crate::scene::{Scene, apart, between, for_seeds, points};

#[test]
fn via_points_move_only_as_far_as_allowed() {
    let mut moved = 0;
    for_seeds(1000, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.5));
        let ends = [(); 2].map(|()| scene.free_point(rng, clearance));
        let ([Some(start), Some(goal)], Some(via)) = (ends, scene.point_with(rng, 0.0..clearance))
        else {
            return;
        };
        let (mut planner, tolerance) = (Planner::new(&scene.roadmap()), between(rng, 0.05, 1.0));
        let to = |goal| Query::new(start, goal).clearance(clearance);
        let is_possible =
            planner.plan(&to(via).tolerance(tolerance)).is_ok() && planner.plan(&to(goal)).is_ok();
        let path = planner.plan(&to(goal).via(via).via_tolerance(tolerance));
        assert_eq!(path.is_ok(), is_possible);
        if let Ok(path) = path {
            assert!(apart(check_path(&scene, &path, start, clearance), goal) < 1e-8);
            let is_near = |point: &Point| apart(*point, via) <= tolerance + 1e-9;
            assert!(path.points().iter().any(is_near) && path.goal_offset() == 0.0);
            moved += 1;
        }
    });
    assert!(std::env::var("SEED").is_ok() || moved > 300, "{moved}");
}

#[test]
fn a_via_point_in_a_shelf_moves_to_the_robots_side() {
    let scene = Scene::room(vec![block(0.0, 4.9, 9.0, 5.1)]);
    let trip = |y: f64| {
        let query = Query::new([1.0, 4.0], [5.0, 4.0]).via([3.0, y]);
        plan(&scene, &query.clearance(0.2).via_tolerance(0.6))
    };
    for y in [4.72, 4.95, 5.05, 5.09] {
        assert!(apart(nearest_to(&trip(y), 3.0), Point::new(3.0, 4.7)) < 1e-3);
    }
    // One that is plainly in the other aisle was meant to be there.
    assert!(trip(5.28).length() > 20.0);
}

#[test]
fn a_row_of_via_points_follows_the_wall() {
    let mut rng = fastrand::Rng::with_seed(3);
    let rough = (0..=100).map(|step| Point::new(f64::from(step) / 10.0, 1.0 - 0.03 * rng.f64()));
    let walls = [points(&[[0.0, 1.0], [10.0, 1.0]]), rough.collect()];
    for (wall, spacing) in walls.iter().flat_map(|wall| [(wall, 1), (wall, 4)]) {
        let scene = Scene::room(vec![Obstacle::Wall(wall.clone())]);
        let query = Query::new([1.0, 1.25], [9.0, 1.25]).clearance(0.22);
        let mut query = query.preferred_clearance(0.6).via_tolerance(0.3);
        for x in (1..9).step_by(spacing).skip(1) {
            query = query.via([f64::from(x), 1.18]);
        }
        let path = plan(&scene, &query);
        assert!(path.points().iter().all(|point| point.y < 1.29), "{path:?}");
    }
}

#[test]
fn a_leg_that_leaves_the_wall_keeps_the_preference() {
    let scene = Scene::room(vec![block(4.0, 0.0, 6.0, 5.0)]);
    let query = Query::new([1.0, 1.0], [9.0, 1.0])
        .via([0.25, 2.0])
        .via([9.75, 2.0]);
    let path = plan(&scene, &query.clearance(0.2).preferred_clearance(0.8));
    assert!((nearest_to(&path, 5.0).y - 5.8).abs() < 1e-3);
}
