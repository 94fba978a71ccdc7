//! What planners cache changes no answer, whatever was asked and edited before, and by whom.

use std::thread;

use cdt_planner::{
    Map, MapOptions, Obstacle, PlanErrorKind, Planner, Point, PolygonMap, Query, Roadmap,
    RoadmapEditor,
};
use fastrand::Rng;

use super::{CELLS, cave};
use crate::exactness::some_clearance;
use crate::oracle::{check_path, shortest};
use crate::scene::{SIZE, Scene, apart, between, for_seeds};
use crate::tangent_graph::{assert_alike, give_graph};

const THREADS: u64 = 3;

/// A question with its true answer.
struct Case {
    start: Point,
    goal: Point,
    clearance: f64,
    optimum: Option<f64>,
}

/// One state of a changing world.
struct Moment {
    scene: Scene,
    roadmap: Roadmap,
    cases: Vec<Case>,
}

fn small_obstacle(rng: &mut Rng) -> Obstacle {
    let at = Point::new(between(rng, 0.0, SIZE), between(rng, 0.0, SIZE));
    let points = [(); 3].map(|()| at.map(|value| value + between(rng, -0.6, 0.6)));
    [Obstacle::Points, Obstacle::Wall, Obstacle::Polygon][rng.usize(..3)](points.into())
}

/// Obstacles come and go, while a few goals and clearances keep coming back.
fn history(rng: &mut Rng) -> Vec<Moment> {
    let room = Scene::random(rng);
    let map = PolygonMap::new(room.boundary.clone(), room.obstacles.clone()).unwrap();
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor.set_map(Map::Polygons(map)).unwrap();
    let wishes = [(); 2].map(|()| {
        let clearance = 0.6 * some_clearance(rng);
        Some((room.free_point(rng, clearance)?, clearance))
    });
    let mut layer = Vec::new();
    let moment = |_| {
        editor.set_layer("clutter", layer.clone()).unwrap();
        let roadmap = editor.commit().unwrap();
        if rng.u8(..3) == 0 {
            roadmap.build_index();
        }
        let scene = Scene::room([room.obstacles.clone(), layer.clone()].concat());
        let mut cases = Vec::new();
        for &(goal, clearance) in wishes.iter().flatten().cycle().take(4) {
            if scene.clearance_at(goal) >= clearance.max(1e-3)
                && let Some(start) = scene.free_point(rng, clearance)
            {
                let optimum = shortest(&scene, start, goal, clearance);
                cases.push(Case {
                    start,
                    goal,
                    clearance,
                    optimum,
                });
            }
        }
        if layer.is_empty() || rng.u8(..3) > 0 {
            layer.push(small_obstacle(rng));
        } else {
            layer.swap_remove(rng.usize(..layer.len()));
        }
        Moment {
            scene,
            roadmap,
            cases,
        }
    };
    (0..5).map(moment).collect()
}

/// Asks the case, and then again from a point of its path, whose rest is the shortest way on.
fn ask(planner: &mut Planner, scene: &Scene, case: &Case, rng: &mut Rng) {
    let (mut start, mut optimum) = (case.start, case.optimum);
    for _ in 0..2 {
        let query = Query::new(start, case.goal).clearance(case.clearance);
        let (path, length) = match (planner.plan(&query), optimum) {
            (Ok(path), Some(length)) => (path, length),
            (Err(error), None) => return assert_eq!(error.kind(), PlanErrorKind::NoPath),
            (answer, _) => panic!("{query:?}: {answer:?} for {optimum:?}"),
        };
        assert!(apart(check_path(scene, &path, start, case.clearance), case.goal) < 1e-8);
        assert!(
            (path.length() - length).abs() <= 1e-5,
            "{query:?}: {path:?} for {length}"
        );
        // Clearance 0 leaves a start within rounding of a wall, which counts as on it.
        if path.segments().is_empty() || case.clearance == 0.0 {
            return;
        }
        let (rest, share) = (
            &path.segments()[rng.usize(..path.segments().len())..],
            rng.f64(),
        );
        start = rest[0].point_at(share);
        optimum =
            Some(rest.iter().map(|part| part.length()).sum::<f64>() - share * rest[0].length());
    }
}

#[test]
fn threads_that_share_a_changing_map_agree_with_the_oracle() {
    let mut found = 0;
    for_seeds(120, |rng| {
        let (moments, seed) = (history(rng), rng.u64(..));
        let cases = moments.iter().flat_map(|moment| &moment.cases);
        found += cases.filter(|case| case.optimum.is_some()).count();
        let robot = |mut rng: Rng| {
            let mut planner = Planner::new(&moments[0].roadmap);
            // First in order, and then back and forth in time.
            let later = [(); 5].map(|()| &moments[rng.usize(..moments.len())]);
            for moment in moments.iter().chain(later) {
                planner.set_roadmap(&moment.roadmap);
                if let Some(case) = rng.choice(&moment.cases).filter(|_| rng.u8(..4) == 0) {
                    // It stays while the planner moves to other moments, where it must not be used.
                    give_graph(&mut planner, &moment.roadmap, case.clearance);
                }
                for case in moment.cases.iter().cycle().take(3 * moment.cases.len()) {
                    ask(&mut planner, &moment.scene, case, &mut rng);
                }
            }
        };
        thread::scope(|scope| {
            for thread in 0..THREADS {
                scope.spawn(move || robot(Rng::with_seed(seed ^ thread)));
            }
        });
    });
    assert!(std::env::var("SEED").is_ok() || found > 1000, "{found}");
}

/// Too large for the oracle, so a new roadmap is the judge. Without
/// simplifying, both have the same outlines.
#[test]
fn a_patched_cave_gives_the_lengths_of_a_new_one() {
    let mut found = 0;
    for_seeds(25, |rng| {
        let (map, trail) = cave(rng);
        let mut options = MapOptions::default();
        options.simplify = 0.0;
        let mut patches = Vec::new();
        let edited = |patches: &[([usize; 2], [i8; 9])]| {
            let mut editor = RoadmapEditor::new(options);
            editor.set_map(map.clone()).unwrap();
            for ([x, y], cells) in patches {
                editor.patch_grid(*x, *y, 3, 3, cells).unwrap();
            }
            editor
        };
        let mut editor = edited(&[]);
        let first = editor.commit().unwrap();
        first.build_index();
        let mut planner = Planner::new(&first);
        let place = |rng: &mut Rng| {
            trail[rng.usize(..trail.len())].map(|value| value + between(rng, -0.2, 0.2))
        };
        let wishes = [(); 3].map(|()| (place(rng), between(rng, 0.02, 0.3)));
        for _ in 0..8 {
            let near = place(rng).map(|value| (10.0 * value + between(rng, -6.0, 6.0)).max(0.0));
            let [x, y] = [near.x, near.y].map(|cell| (cell as usize).min(CELLS - 3));
            let density = rng.u8(..4);
            let cells = [(); 9].map(|()| 100 * i8::from(rng.u8(..3) < density));
            patches.push(([x, y], cells));
            editor.patch_grid(x, y, 3, 3, &cells).unwrap();
            planner.set_roadmap(&editor.commit().unwrap());
            for &(goal, clearance) in &wishes {
                let new = edited(&patches).commit().unwrap();
                for _ in 0..6 {
                    let query = Query::new(place(rng), goal).clearance(clearance);
                    let answers = [planner.plan(&query), Planner::new(&new).plan(&query)];
                    assert_alike(&query, answers.each_ref());
                    found += usize::from(answers[0].is_ok());
                }
            }
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 1500, "{found}");
}
