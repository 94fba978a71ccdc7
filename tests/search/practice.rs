//! A planner that has been asked for one clearance many times answers as a new one does.

use cdt_planner::{Obstacle, Path, PlanError, PlanErrorKind, Planner, Point, Query, Roadmap};
use fastrand::Rng;

use crate::exactness::some_clearance;
use crate::oracle::{check_path, shortest};
use crate::scene::{Scene, apart, between, for_seeds};

/// After so many paths that bend, a planner has learnt all of a small map.
pub const TO_LEARN_ALL: usize = 140;

/// Asks for ways between the points until `count` have bent, or it seems that none will. Tells which.
pub fn practise(planner: &mut Planner, points: &[Point], clearance: f64, count: usize) -> bool {
    let mut rng = Rng::with_seed(0);
    let mut bends = || {
        // A goal that comes again is often answered without a search.
        let [start, goal] = [0.0, 1e-10]
            .map(|shake| points[rng.usize(..points.len())].map(|value| value + shake * rng.f64()));
        let answer = planner.plan(&Query::new(start, goal).clearance(clearance));
        answer.is_ok_and(|path| path.segments().len() > 1)
    };
    !points.is_empty() && (0..8 * count).filter(|_| bends()).nth(count).is_some()
}

pub fn free_points(scene: &Scene, rng: &mut Rng, clearance: f64) -> Vec<Point> {
    let points = (0..24).map_while(|_| scene.free_point(rng, clearance));
    points.collect()
}

/// Both found paths of one length, or refused for one reason.
pub fn assert_alike(query: &Query, answers: [&Result<Path, PlanError>; 2]) {
    match answers.map(|answer| answer.as_ref().map(Path::length)) {
        [Ok(learnt), Ok(new)] => assert!(
            (learnt - new).abs() <= 1e-6 * new.max(1e-3),
            "{query:?}: {learnt} for {new}"
        ),
        [Err(learnt), Err(new)] => assert_eq!(learnt.kind(), new.kind()),
        answers => panic!("{query:?}: {answers:?}"),
    }
}

/// Every path is checked for safety and against a new planner's, and a few against the oracle. Each
/// is asked again from a point of it, and from just beside that. Returns how many were found.
fn examine(scene: &Scene, roadmap: &Roadmap, clearance: f64, rng: &mut Rng) -> usize {
    let (mut planner, points) = (Planner::new(roadmap), free_points(scene, rng, clearance));
    if !practise(&mut planner, &points, clearance, TO_LEARN_ALL) {
        return 0;
    }
    let (untaught, mut found) = (scene.roadmap(), 0);
    let mut ask = |start: Point, goal: Point| {
        let query = Query::new(start, goal).clearance(clearance);
        let answer = planner.plan(&query);
        assert_alike(&query, [&answer, &Planner::new(&untaught).plan(&query)]);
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
fn practice_changes_no_answer() {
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
