//! A planner with a tangent graph answers as one without does.

use cdt_planner::{
    Obstacle, Path, PlanError, PlanErrorKind, Planner, Point, Query, Roadmap, TangentGraph,
};
use fastrand::Rng;

use crate::exactness::some_clearance;
use crate::oracle::{check_path, shortest};
use crate::scene::{Scene, apart, between, for_seeds};

pub fn give_graph(planner: &mut Planner, roadmap: &Roadmap, clearance: f64) {
    planner.set_tangent_graph(Some(&TangentGraph::build(roadmap, clearance).unwrap()));
}

pub fn free_points(scene: &Scene, rng: &mut Rng, clearance: f64) -> Vec<Point> {
    let points = (0..24).map_while(|_| scene.free_point(rng, clearance));
    points.collect()
}

/// Both found paths of one length, or refused for one reason.
pub fn assert_alike(query: &Query, answers: [&Result<Path, PlanError>; 2]) {
    match answers.map(|answer| answer.as_ref().map(Path::length)) {
        [Ok(cached), Ok(new)] => assert!(
            (cached - new).abs() <= 1e-6 * new.max(1e-3),
            "{query:?}: {cached} for {new}"
        ),
        [Err(cached), Err(new)] => assert_eq!(cached.kind(), new.kind()),
        answers => panic!("{query:?}: {answers:?}"),
    }
}

/// Every path is checked for safety and against a new planner's, and a few against the oracle. Each
/// is asked again from a point of it, and from just beside that. Returns how many were found.
fn examine(scene: &Scene, roadmap: &Roadmap, clearance: f64, rng: &mut Rng) -> usize {
    let (mut planner, points) = (Planner::new(roadmap), free_points(scene, rng, clearance));
    give_graph(&mut planner, roadmap, clearance);
    let (plain, mut found) = (scene.roadmap(), 0);
    let mut ask = |start: Point, goal: Point| {
        let query = Query::new(start, goal).clearance(clearance);
        let answer = planner.plan(&query);
        assert_alike(&query, [&answer, &Planner::new(&plain).plan(&query)]);
        if let Ok(path) = &answer
            && path.escape_length() == 0.0
        {
            assert!(apart(check_path(scene, path, start, clearance), goal) < 1e-8);
            found += 1;
        }
        answer
    };
    for (index, ends) in points.windows(2).enumerate() {
        let answer = ask(ends[0], ends[1]);
        if index < 2 {
            match (&answer, shortest(scene, ends[0], ends[1], clearance)) {
                (Ok(path), Some(optimum)) => assert!((path.length() - optimum).abs() <= 1e-5),
                (Err(error), None) => assert_eq!(error.kind(), PlanErrorKind::NoPath),
                answers => panic!("{ends:?}: {answers:?}"),
            }
        }
        // Clearance 0 leaves a start within rounding of a wall, which counts as on it.
        let Some(path) = answer
            .ok()
            .filter(|path| path.length() > 0.0 && clearance > 0.0)
        else {
            continue;
        };
        for shake in [0.0, 0.0, 0.0, 0.01] {
            let part = path.segments()[rng.usize(..path.segments().len())];
            let along = [0.0, rng.f64(), rng.f64()][rng.usize(..3)];
            let start = (part.point_at(along)).map(|value| value + between(rng, -shake, shake));
            drop(ask(start, ends[1]));
            drop(ask(ends[1], start));
        }
    }
    found
}

#[test]
fn the_graph_changes_no_answer() {
    let mut found = 0;
    for_seeds(300, |rng| {
        let (scene, clearance) = (Scene::random(rng), some_clearance(rng));
        let roadmap = scene.roadmap();
        if rng.bool() {
            roadmap.build_index();
        }
        found += examine(&scene, &roadmap, clearance, rng);
    });
    assert!(std::env::var("SEED").is_ok() || found > 20_000, "{found}");
}

#[test]
fn nor_does_it_where_posts_all_but_touch_corners_and_walls() {
    let mut found = 0;
    for_seeds(100, |rng| {
        let (mut scene, clearance) = (Scene::random(rng), between(rng, 0.05, 0.6));
        let twins = scene.twins(rng);
        scene.obstacles.push(Obstacle::Points(twins));
        let scene = Scene::room(scene.obstacles);
        found += examine(&scene, &scene.roadmap(), clearance, rng);
    });
    assert!(std::env::var("SEED").is_ok() || found > 5000, "{found}");
}

#[test]
fn a_clearance_out_of_range_is_refused() {
    for clearance in [-0.1, f64::NAN, f64::INFINITY] {
        let error = TangentGraph::build(&Scene::room(Vec::new()).roadmap(), clearance).unwrap_err();
        assert_eq!(error.kind(), PlanErrorKind::InvalidRequest);
    }
}
