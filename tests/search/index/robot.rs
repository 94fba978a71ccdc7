//! A robot's real request, with every option on: what the planner has cached changes no answer.

use cdt_planner::{Grid, Map, MapOptions, Path, Planner, Point, Query, RoadmapEditor};
use fastrand::Rng;

use super::replanning::{point_on, shaken};
use crate::scene::for_seeds;

const CELLS: usize = 140;
const RESOLUTION: f64 = 0.1;

fn request(start: Point, goal: Point) -> Query {
    Query::new(start, goal)
        .clearance(0.22)
        .preferred_clearance(0.5)
        .margin_detour(0.2)
        .tolerance(0.3)
        .escape_distance(0.5)
        .escape_depth(0.1)
}

fn furnished_floor(rng: &mut Rng) -> Vec<i8> {
    let mut cells = vec![0; CELLS * CELLS];
    for _ in 0..rng.usize(15..50) {
        let [x, y] = [(); 2].map(|()| rng.usize(..CELLS));
        let [width, height] = [[3, 5], [rng.usize(..35), 1], [1, rng.usize(..35)]][rng.usize(..3)];
        for row in cells.chunks_mut(CELLS).skip(y).take(height) {
            row[x..CELLS.min(x + width)].fill(100);
        }
    }
    cells
}

/// The floor with a laser's marks near the robot: noise beside the walls, and a few passers-by.
fn scanned(floor: &[i8], robot: Point, rng: &mut Rng) -> Map {
    let mut cells = floor.to_vec();
    for sample in 0..1500 {
        let at = shaken(robot, 4.0, rng) / RESOLUTION;
        let [x, y] = [at.x, at.y].map(|cell| (cell as usize).clamp(1, CELLS - 2));
        let cell = y * CELLS + x;
        let neighbour = [cell - 1, cell + 1, cell - CELLS, cell + CELLS][rng.usize(..4)];
        if sample < 3 || floor[neighbour] == 100 {
            cells[cell] = 100;
        }
    }
    Map::Grid(Grid::new(CELLS, CELLS, RESOLUTION, [0.0; 3], cells).unwrap())
}

fn answer(planner: &mut Planner, query: &Query, last: Option<&Path>) -> Option<Path> {
    match last {
        Some(last) => planner.replan(query, last, 0.05).ok(),
        None => planner.plan(query).ok(),
    }
}

#[test]
fn a_robot_that_keeps_asking_gets_a_new_planners_answers() {
    let mut found = 0;
    for_seeds(40, |rng| {
        let floor = furnished_floor(rng);
        let [mut at, goal] = [1.5, 12.5].map(|near| shaken(Point::new(near, near), 1.0, rng));
        let mut editor = RoadmapEditor::new(MapOptions::default());
        editor.set_map(scanned(&floor, at, rng)).unwrap();
        let (mut planner, mut last) = (Planner::new(&editor.commit().unwrap()), None);
        for _ in 0..15 {
            editor.set_map(scanned(&floor, at, rng)).unwrap();
            let roadmap = editor.commit().unwrap();
            let query = request(at, goal);
            let fresh = answer(&mut Planner::new(&roadmap), &query, last.as_ref());
            if rng.u8(..3) == 0 {
                roadmap.build_index();
            }
            planner.set_roadmap(&roadmap);
            let cached = answer(&mut planner, &query, last.as_ref());
            let figures = |path: &Path| [path.length(), path.min_clearance(), path.goal_offset()];
            match [&cached, &fresh].map(|path| path.as_ref().map(figures)) {
                [Some(a), Some(b)] if (0..3).all(|i| (a[i] - b[i]).abs() < 1e-5) => found += 1,
                [None, None] => {}
                answers => panic!("{query:?}: {answers:?}"),
            }
            if let Some(path) = cached.filter(|path| path.length() > 1.0) {
                at = shaken(point_on(&path, 0.5 / path.length()), 0.04, rng);
                last = Some(path);
            }
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 300, "{found}");
}
