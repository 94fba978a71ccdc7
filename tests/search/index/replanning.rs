//! A robot keeps asking for one goal while obstacles land on its path and go again, so that the
//! goal's cached bounds must follow each edit. It stands still, or drives on a little.

use cdt_planner::{
    Grid, Map, MapOptions, Obstacle, Path, PlanErrorKind, Planner, Point, PolygonMap, Query,
    Roadmap, RoadmapEditor, Segment,
};
use fastrand::Rng;

use crate::oracle::{check_path, shortest};
use crate::scene::{SIZE, Scene, between, for_seeds};
use crate::tangent_graph::{assert_alike, free_points, give_graph};

pub fn shaken(point: Point, most: f64, rng: &mut Rng) -> Point {
    point.map(|value| value + between(rng, -most, most))
}

pub fn point_on(path: &Path, share: f64) -> Point {
    let mut ahead = share * path.length();
    for part in path.segments() {
        if ahead < part.length() {
            return part.point_at(ahead / part.length());
        }
        ahead -= part.length();
    }
    path.segments()
        .last()
        .map_or(Point::origin(), |part| part.point_at(1.0))
}

/// Where the robot asks from next.
fn driven_on(start: Point, path: &Path, rng: &mut Rng) -> Point {
    let ahead = point_on(path, between(rng, 0.0, 0.1));
    [ahead, shaken(ahead, 0.05, rng), start][rng.usize(..6).min(2)]
}

/// Every fourth scene is on a lattice, and full of ties.
fn clutter(at: Point, is_on_lattice: bool, rng: &mut Rng) -> Obstacle {
    let snap = |value: f64| match is_on_lattice {
        true => (2.0 * value).round() / 2.0,
        false => value,
    };
    let size = between(rng, 0.1, 0.7);
    let points = [(); 3].map(|()| shaken(at, size, rng).map(snap));
    [Obstacle::Points, Obstacle::Wall, Obstacle::Polygon][rng.usize(..3)](points.into())
}

/// A post on the outside of a turn, which may shut the arc and leave both its lines free.
fn post_at_turn(path: &Path, rng: &mut Rng) -> Option<Obstacle> {
    let arcs = path.segments().iter().filter_map(|part| match *part {
        Segment::Arc { centre, sweep, .. } if sweep.abs() > 0.5 => {
            Some((centre, part.point_at(0.5)))
        }
        _ => None,
    });
    let (centre, middle) = rng.choice(Vec::from_iter(arcs))?;
    Some(Obstacle::Points(vec![
        centre.lerp(&middle, between(rng, 1.9, 2.0)),
    ]))
}

#[test]
fn a_planner_that_knows_the_goal_answers_as_a_new_one_after_layers_change() {
    let mut found = 0;
    for_seeds(150, |rng| {
        let (is_on_lattice, clearance) = (rng.u8(..4) == 0, between(rng, 0.01, 0.25));
        let anywhere = |rng: &mut Rng| shaken(Point::new(0.5, 0.5) * SIZE, 0.5 * SIZE, rng);
        let fixed = (0..rng.usize(15..45)).map(|_| clutter(anywhere(rng), is_on_lattice, rng));
        let room = Scene::room(fixed.collect());
        let map = PolygonMap::new(room.boundary.clone(), room.obstacles.clone()).unwrap();
        let mut editor = RoadmapEditor::new(MapOptions::default());
        editor.set_map(Map::Polygons(map)).unwrap();
        // These open short cuts when they go.
        let fence = |_| Obstacle::Wall([(); 2].map(|()| anywhere(rng)).into());
        let mut layer = Vec::from_iter((0..2).map(fence));
        editor.set_layer("clutter", layer.clone()).unwrap();
        let roadmap = editor.commit().unwrap();
        if rng.bool() {
            roadmap.build_index();
        }
        let (mut planner, mut points) =
            (Planner::new(&roadmap), free_points(&room, rng, clearance));
        if rng.u8(..4) == 0 {
            give_graph(&mut planner, &roadmap, clearance);
        }
        points.sort_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y)));
        let [mut start, .., goal] = points[..] else {
            return;
        };
        for step in 0..25 {
            let scene = Scene::room([room.obstacles.clone(), layer.clone()].concat());
            let query = Query::new(start, goal).clearance(clearance);
            let answer = planner.plan(&query);
            assert_alike(
                &query,
                [&answer, &Planner::new(&scene.roadmap()).plan(&query)],
            );
            let has_room = |end| scene.clearance_at(end) >= clearance;
            if step == 8 && rng.u8(..8) == 0 && has_room(start) && has_room(goal) {
                match (&answer, shortest(&scene, start, goal, clearance)) {
                    (Ok(path), Some(optimum)) => assert!((path.length() - optimum).abs() <= 1e-5),
                    (Err(error), None) => assert_eq!(error.kind(), PlanErrorKind::NoPath),
                    answers => panic!("{query:?}: {answers:?}"),
                }
            }
            if let Ok(path) = &answer {
                check_path(&scene, path, start, clearance);
                found += 1;
            }
            for _ in 0..[0, 1, 1, 1, 2][rng.usize(..5)] {
                match &answer {
                    Ok(path) if layer.is_empty() || rng.bool() => {
                        let at = [point_on(path, rng.f64()), anywhere(rng)][rng.usize(..5) / 4];
                        let post = post_at_turn(path, rng).filter(|_| rng.bool());
                        layer.push(post.unwrap_or_else(|| clutter(at, is_on_lattice, rng)));
                    }
                    _ if layer.is_empty() => {}
                    Ok(_) => drop(layer.remove(rng.usize(..layer.len()))),
                    Err(_) => drop(layer.pop()),
                }
                editor.set_layer("clutter", layer.clone()).unwrap();
                planner.set_roadmap(&editor.commit().unwrap());
            }
            let next = answer.map_or(start, |path| driven_on(start, &path, rng));
            if room.clearance_at(next) >= clearance {
                start = next;
            }
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 1500, "{found}");
}

/// Too large for the oracle, so the judge is a new planner, on a new roadmap.
/// Without simplifying that has the same outlines; with it, the judge takes the edited roadmap.
#[test]
fn so_does_it_after_cells_change() {
    const CELLS: usize = 120;
    let mut found = 0;
    for_seeds(100, |rng| {
        let mut cells = vec![0; CELLS * CELLS];
        for _ in 0..rng.usize(20..220) {
            let [x, y] = [(); 2].map(|()| rng.usize(..CELLS));
            let [width, height] =
                [[1, 1], [2, 3], [rng.usize(..25), 1], [1, rng.usize(..25)]][rng.usize(..4)];
            for row in cells.chunks_mut(CELLS).skip(y).take(height) {
                row[x..CELLS.min(x + width)].fill(100);
            }
        }
        let grid =
            |cells: &[i8]| Map::Grid(Grid::new(CELLS, CELLS, 0.1, [0.0; 3], cells.into()).unwrap());
        let mut options = MapOptions::default();
        options.simplify = [0.0, 0.5][rng.usize(..2)];
        let mut editor = RoadmapEditor::new(options);
        editor.set_map(grid(&cells)).unwrap();
        let mut roadmap = editor.commit().unwrap();
        if rng.u8(..4) > 0 {
            roadmap.build_index();
        }
        let (mut planner, mut earlier) = (Planner::new(&roadmap), Vec::new());
        let clearance = [0.1, 0.15, between(rng, 0.01, 0.3)][rng.usize(..3)];
        let mut end = |near: f64| {
            let mut points = (0..100).map(|_| shaken(Point::new(near, near), 1.5, rng));
            points.find(|&at| {
                planner
                    .plan(&Query::new(at, at).clearance(clearance))
                    .is_ok()
            })
        };
        let (Some(mut start), Some(goal)) = (end(1.5), end(10.5)) else {
            return;
        };
        for _ in 0..25 {
            let query = Query::new(start, goal).clearance(clearance);
            let answer = planner.plan(&query);
            let judged = match options.simplify == 0.0 {
                true => Roadmap::build(&grid(&cells), &options).unwrap(),
                false => roadmap.clone(),
            };
            assert_alike(&query, [&answer, &Planner::new(&judged).plan(&query)]);
            found += usize::from(answer.is_ok());
            if rng.u8(..6) == 0 {
                roadmap.build_index();
            }
            for _ in 0..[0, 1, 1, 1, 2][rng.usize(..5)] {
                match &answer {
                    Ok(path) if earlier.is_empty() || rng.u8(..3) > 0 => {
                        earlier.push(cells.clone());
                        let (side, density) = (rng.usize(1..10), [0, 0, 1, 3, 3][rng.usize(..5)]);
                        let stray = [0.3, 0.3, 2.0][rng.usize(..3)];
                        let near = shaken(point_on(path, rng.f64()), stray, rng);
                        let [x, y] = [near.x, near.y].map(|at| (10.0 * at) as usize);
                        let [x, y] = [x, y].map(|at| at.saturating_sub(side / 2).min(CELLS - side));
                        for row in cells.chunks_mut(CELLS).skip(y).take(side) {
                            row[x..x + side].fill_with(|| 100 * i8::from(rng.u8(..3) < density));
                        }
                    }
                    _ => cells = earlier.pop().unwrap_or(cells),
                }
                editor.set_map(grid(&cells)).unwrap();
                roadmap = editor.commit().unwrap();
                planner.set_roadmap(&roadmap);
            }
            let next = answer.map_or(start, |path| driven_on(start, &path, rng));
            if (Planner::new(&roadmap).plan(&Query::new(next, next).clearance(clearance))).is_ok() {
                start = next;
            }
        }
    });
    assert!(std::env::var("SEED").is_ok() || found > 1000, "{found}");
}

#[test]
fn a_dead_end_that_opens_far_out_of_sight_is_taken() {
    // A slalom leads to the goal. Below it a crooked alley ends at a thin wall, just short of there.
    let mut cells = vec![100; 200 * 100];
    let mut fill = |[left, right]: [usize; 2], [bottom, top]: [usize; 2], value| {
        for row in cells.chunks_mut(200).take(top).skip(bottom) {
            row[left..right].fill(value);
        }
    };
    fill([2, 198], [40, 98], 0);
    for baffle in 0..8 {
        let rows = [[40, 85], [53, 98]][baffle % 2];
        fill([25 + 20 * baffle, 27 + 20 * baffle], rows, 100);
    }
    fill([5, 12], [10, 40], 0);
    fill([5, 195], [10, 17], 0);
    fill([188, 195], [10, 39], 0);
    let mut editor = RoadmapEditor::new(MapOptions::default());
    let grid = Grid::new(200, 100, 0.1, [0.0; 3], cells).unwrap();
    editor.set_map(Map::Grid(grid)).unwrap();
    let roadmap = editor.commit().unwrap();
    roadmap.build_index();
    let query = Query::new(Point::new(1.0, 6.0), Point::new(19.0, 6.0)).clearance(0.05);
    let mut planner = Planner::new(&roadmap);
    let [_, slalom] = [(); 2].map(|()| planner.plan(&query).unwrap().length());

    editor.patch_grid(188, 39, 7, 1, &[0; 7]).unwrap();
    let opened = editor.commit().unwrap();
    planner.set_roadmap(&opened);
    let answers = [planner.plan(&query), Planner::new(&opened).plan(&query)];
    assert_alike(&query, answers.each_ref());
    assert!(answers[0].as_ref().unwrap().length() < 0.9 * slalom);
}
