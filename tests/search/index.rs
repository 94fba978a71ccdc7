//! The index changes no answer, on maps too large for the oracle: winding caves with rough walls.

mod edits;
mod histories;
mod replanning;
mod robot;

use cdt_planner::{Grid, Map, MapOptions, Obstacle, Planner, Point, Query, RoadmapEditor, Search};
use fastrand::Rng;

use crate::scene::{SIZE, Scene, between, for_seeds};

const CELLS: usize = 90;
const RESOLUTION: f64 = 0.1;

/// Carved by a disc that wanders and changes its size. Returns the places that it passed too.
fn cave(rng: &mut Rng) -> (Map, Vec<Point>) {
    let (mut cells, mut trail) = (vec![100; CELLS * CELLS], Vec::new());
    let size = CELLS as f64 * RESOLUTION;
    let (mut at, mut heading) = (Point::new(size / 2.0, size / 2.0), 0.0f64);
    for _ in 0..rng.usize(40..120) {
        heading += between(rng, -1.0, 1.0);
        at += 0.4 * nalgebra::Vector2::new(heading.cos(), heading.sin());
        at = at.map(|value| value.clamp(0.5, size - 0.5));
        trail.push(at);
        let radius = between(rng, 0.3, 0.8);
        for (index, cell) in cells.iter_mut().enumerate() {
            let centre = Point::new((index % CELLS) as f64, (index / CELLS) as f64) * RESOLUTION;
            if (centre - at).norm() < radius {
                *cell = 0;
            }
        }
    }
    for _ in 0..rng.usize(..40) {
        cells[rng.usize(..CELLS * CELLS)] = 100;
    }
    let grid = Grid::new(CELLS, CELLS, RESOLUTION, [0.0; 3], cells).unwrap();
    (Map::Grid(grid), trail)
}

#[test]
fn the_index_changes_no_status_and_no_shortest_length() {
    let (mut exact, mut rough, mut found) = (0.0, 0.0, 0);
    for_seeds(300, |rng| {
        let (map, trail) = cave(rng);
        // The index describes the cave without these.
        let layer: Vec<_> = (0..rng.usize(..12).saturating_sub(4))
            .map(|_| {
                let at = trail[rng.usize(..trail.len())];
                let points = [(); 3].map(|()| at.map(|value| value + between(rng, -0.7, 0.7)));
                [Obstacle::Points, Obstacle::Wall, Obstacle::Polygon][rng.usize(..3)](points.into())
            })
            .collect();
        let [plain, indexed] = [(); 2].map(|()| {
            let mut editor = RoadmapEditor::new(MapOptions::default());
            editor.set_map(map.clone()).unwrap();
            editor.set_layer("clutter", layer.clone()).unwrap();
            editor.commit().unwrap()
        });
        indexed.build_index();
        let [mut plain, mut indexed] = [&plain, &indexed].map(Planner::new);
        for _ in 0..100 {
            let [start, goal] = [(); 2].map(|()| {
                trail[rng.usize(..trail.len())].map(|value| value + between(rng, -0.3, 0.3))
            });
            let query = Query::new(start, goal).clearance(between(rng, 0.0, 0.4));
            let fast = indexed.plan(&query.clone().search(Search::Fast));
            match (plain.plan(&query), indexed.plan(&query), fast) {
                (Ok(without), Ok(with), Ok(fast)) => {
                    let (without, with) = (without.length(), with.length());
                    assert!(
                        (with - without).abs() <= 1e-6 * without,
                        "{query:?}: {with} for {without}"
                    );
                    (exact, rough, found) = (exact + with, rough + fast.length(), found + 1);
                }
                (Err(without), Err(with), Err(fast)) => {
                    assert_eq!([with.kind(), fast.kind()], [without.kind(); 2]);
                    assert_eq!(with.max_clearance(), without.max_clearance());
                }
                answers => panic!("{query:?}: {answers:?}"),
            }
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 5000, "{found}");
    assert!(rough <= 1.01 * exact, "{rough} for {exact}");
}

#[test]
fn a_field_of_posts_too_open_for_landmarks_gives_the_same_lengths() {
    let rng = &mut Rng::with_seed(1);
    let mut place = || Point::new(between(rng, 0.0, SIZE), between(rng, 0.0, SIZE));
    let scene = Scene::room(vec![Obstacle::Points((0..3000).map(|_| place()).collect())]);
    let [plain, indexed] = [scene.roadmap(), scene.roadmap()];
    indexed.build_index();
    for _ in 0..20 {
        let [start, goal] = [(); 2].map(|()| scene.free_point(rng, 0.03).unwrap());
        let query = Query::new(start, goal).clearance(0.03);
        let [without, with] =
            [&plain, &indexed].map(|roadmap| Planner::new(roadmap).plan(&query).unwrap());
        assert!((with.length() - without.length()).abs() < 1e-6, "{query:?}");
    }
}
