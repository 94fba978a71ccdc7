//! Starts that are too near an obstacle, in one, or in a free cell under its outline.

use cdt_planner::{
    Grid, Map, MapOptions, Obstacle, Path, PlanErrorKind, Planner, Point, Query, Roadmap,
    RoadmapEditor,
};
use fastrand::Rng;

use crate::options::angle_between;
use crate::oracle::check_path;
use crate::scenarios::block;
use crate::scene::{Scene, apart, between, for_seeds, points, rectangle, to_side};

const CELL: f64 = 0.05;
const CELLS: usize = 60;

fn sharpest_corner(path: &Path) -> f64 {
    let long = Vec::from_iter(
        path.segments()
            .iter()
            .filter(|segment| segment.length() > 1e-7),
    );
    (long.windows(2))
        .map(|pair| angle_between(pair[0].heading_at(1.0), pair[1].heading_at(0.0)))
        .fold(0.0, f64::max)
}

/// Points of the path, a millimetre apart.
fn track(path: &Path) -> impl Iterator<Item = Point> {
    path.segments().iter().flat_map(|segment| {
        let steps = (segment.length() / 1e-3).ceil() as u32;
        (0..steps).map(move |step| segment.point_at(f64::from(step) / f64::from(steps)))
    })
}

#[test]
fn an_escape_keeps_what_it_has_regained_and_has_no_corner() {
    let mut escapes = 0;
    for_seeds(2000, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.1, 0.6));
        let start = scene.point_with(rng, 1e-3..clearance - 1e-3);
        let (Some(start), Some(goal)) = (start, scene.free_point(rng, clearance)) else {
            return;
        };
        let query = Query::new(start, goal)
            .clearance(clearance)
            .escape_distance(1.5);
        let query = query.preferred_clearance([0.0, 0.8][rng.usize(..2)]);
        let Ok(path) = Planner::new(&scene.roadmap()).plan(&query) else {
            return;
        };
        check_path(&scene, &path, start, clearance);
        let escape = track(&path).take((path.escape_length() / 1e-3) as usize);
        assert!(
            escape
                .into_iter()
                .all(|point| scene.clearance_at(point) < clearance + 1e-5)
        );
        escapes += 1;
        assert!(sharpest_corner(&path) < 1e-4, "{path:?}");
    });
    assert!(std::env::var("SEED").is_ok() || escapes > 1000, "{escapes}");
}

#[test]
fn an_escape_does_not_pass_through_a_pocket_into_a_narrower_gap() {
    let walls = [
        &[[0.5, 0.0], [0.5, 0.05]][..],
        &[[0.5, 0.45], [0.5, 0.5], [0.0, 0.5]],
    ];
    let scene = Scene::room(walls.map(|wall| Obstacle::Wall(points(wall))).into());
    let query = Query::new([0.15, 0.24], [2.5, 1.5])
        .clearance(0.22)
        .escape_distance(0.5);
    let error = Planner::new(&scene.roadmap()).plan(&query).unwrap_err();
    assert_eq!(error.kind(), PlanErrorKind::NoPath);
}

/// Random discs and slanting bars in cells, and the same cells as squares for brute force.
fn blotches(rng: &mut Rng) -> (Grid, Scene) {
    let bars = Vec::from_iter((0..5).map(|_| {
        let mut end = || Point::new(between(rng, 0.0, 3.0), between(rng, 0.0, 3.0));
        let from = end();
        ([from, from + (end() - from) * 0.4], between(rng, 0.04, 0.2))
    }));
    let corner = |cell: usize| [cell % CELLS, cell / CELLS].map(|index| index as f64 * CELL);
    let is_blocked = |&cell: &usize| {
        let centre = Point::from(corner(cell).map(|low| low + CELL / 2.0));
        bars.iter()
            .any(|&(axis, radius)| to_side(centre, axis) < radius)
    };
    let cells = (0..CELLS * CELLS).map(|cell| 100 * i8::from(is_blocked(&cell)));
    let squares = (0..CELLS * CELLS).filter(is_blocked).map(corner);
    let squares = squares.map(|[x, y]| block(x, y, x + CELL, y + CELL));
    (
        Grid::new(CELLS, CELLS, CELL, [0.0; 3], cells.collect()).unwrap(),
        Scene::new(rectangle(0.0, 0.0, 3.0, 3.0), squares.collect()),
    )
}

fn planner_of(grid: Grid) -> Planner {
    Planner::new(&Roadmap::build(&Map::Grid(grid), &MapOptions::default()).unwrap())
}

fn point_where(rng: &mut Rng, holds: impl Fn(Point) -> bool) -> Option<Point> {
    let mut random = (0..2000).map(|_| Point::new(between(rng, 0.3, 2.7), between(rng, 0.3, 2.7)));
    random.find(|&point| holds(point))
}

fn assert_is_valid(planner: &mut Planner, path: &Path, query: &Query) {
    let poses = path.poses(0.05, None).unwrap();
    assert_eq!(planner.invalid_poses(&poses, query), [0; 0], "{path:?}");
}

#[test]
fn a_start_in_a_free_cell_escapes_and_comes_no_nearer_to_a_cell() {
    let mut covered = 0;
    for_seeds(150, |rng| {
        let (grid, cells) = blotches(rng);
        let mut planner = planner_of(grid);
        // No robot gets into a crack between the cells, or out of one.
        let faces_the_open = |point: Point| {
            let ahead = |[x, y]: [f64; 2]| Point::new(point.x + x, point.y + y);
            let steps = [[0.1, 0.1], [-0.1, 0.1], [-0.1, -0.1], [0.1, -0.1]];
            (steps.into_iter()).any(|step| cells.clearance_at(ahead(step)) > 0.1)
        };
        let start = point_where(rng, |point| {
            (1e-4..0.012).contains(&cells.clearance_at(point)) && faces_the_open(point)
        });
        let Some(start) = start else { return };
        // Wherever it gets out, it stays.
        let query = Query::new(start, start)
            .clearance(0.1)
            .tolerance(1.0)
            .escape_distance(1.0);
        let path = planner.plan(&query).unwrap();
        assert_is_valid(&mut planner, &path, &query);
        covered += usize::from(path.min_clearance() == 0.0);
        let floor = cells.clearance_at(start) - 2e-6;
        assert!(
            track(&path).all(|point| cells.clearance_at(point) >= floor),
            "{path:?}"
        );
    });
    assert!(std::env::var("SEED").is_ok() || covered > 20, "{covered}");
}

#[test]
fn a_start_in_cells_leaves_by_the_nearest_edge_if_that_is_near_enough() {
    let (mut left, mut undecided) = (0, 0);
    for_seeds(150, |rng| {
        let (grid, cells) = blotches(rng);
        let mut planner = planner_of(grid);
        let Some(start) = point_where(rng, |point| cells.clearance_at(point) == 0.0) else {
            return;
        };
        let corners = (0..CELLS * CELLS)
            .map(|cell| [cell % CELLS, cell / CELLS].map(|index| index as f64 * CELL));
        let depth = corners
            .filter(|&[x, y]| apart(start, Point::new(x, y)) < 0.6)
            .filter(|&[x, y]| cells.clearance_at(Point::new(x + CELL / 2.0, y + CELL / 2.0)) > 0.0)
            .map(|[x, y]| {
                apart(
                    start,
                    Point::new(start.x.clamp(x, x + CELL), start.y.clamp(y, y + CELL)),
                )
            })
            .fold(f64::INFINITY, f64::min);
        let query = Query::new(start, start)
            .clearance(0.1)
            .tolerance(1.5)
            .escape_distance(1.0);
        let shallow = planner.plan(&query.clone().escape_depth((depth - 1e-3).max(0.0)));
        assert_eq!(shallow.unwrap_err().kind(), PlanErrorKind::StartBlocked);

        let query = query.escape_depth(depth + 0.01);
        let path = match planner.plan(&query) {
            Ok(path) => path,
            Err(refusal) => {
                return undecided += usize::from(refusal.to_string().contains("both sides"));
            }
        };
        let inside = track(&path).filter(|&point| cells.clearance_at(point) == 0.0);
        assert!(
            inside
                .into_iter()
                .all(|point| apart(start, point) < depth + 1e-5),
            "{path:?}"
        );
        assert_is_valid(&mut planner, &path, &query);
        left += 1;
    });
    let has_enough = left + undecided > 140 && undecided < 15;
    assert!(
        std::env::var("SEED").is_ok() || has_enough,
        "{left} {undecided}"
    );
}

#[test]
fn a_start_just_outside_the_boundary_comes_back() {
    let mut planner = Planner::new(&Scene::room(Vec::new()).roadmap());
    for start in [[-0.01, 5.0], [-0.03, -0.04], [0.0, 5.0]] {
        let query = Query::new(start, [5.0, 9.0]).escape_distance(0.5);
        assert!(planner.plan(&query).is_err());
        let query = query.escape_depth(0.05);
        let path = planner.plan(&query).unwrap();
        assert!(
            path.escape_length() < 0.55 && sharpest_corner(&path) < 0.2,
            "{path:?}"
        );
        assert_is_valid(&mut planner, &path, &query);
        let poses = path.poses(0.05, None).unwrap();
        assert_ne!(
            planner.invalid_poses(&poses, &query.escape_depth(0.0)),
            [0; 0]
        );
    }
}

fn room_with_layer(fixed: Obstacle, layer: Obstacle) -> Planner {
    let map = cdt_planner::PolygonMap::new(rectangle(0.0, 0.0, 10.0, 10.0), vec![fixed]).unwrap();
    let mut editor = RoadmapEditor::new(MapOptions::default());
    editor.set_map(Map::Polygons(map)).unwrap();
    editor.set_layer("layer", vec![layer]).unwrap();
    Planner::new(&editor.commit().unwrap())
}

#[test]
fn a_start_never_comes_out_on_another_side() {
    let stay = |x: f64| {
        Query::new([x, 5.0], [x, 5.0])
            .tolerance(2.0)
            .escape_distance(1.0)
            .escape_depth(0.5)
    };
    // In a wall whose nearer face something covers.
    let mut planner = room_with_layer(block(5.0, 0.0, 5.1, 10.0), block(4.0, 4.0, 5.0, 6.0));
    assert_eq!(
        planner.plan(&stay(5.01)).unwrap_err().kind(),
        PlanErrorKind::StartBlocked
    );
    // In something that stands against a thin wall.
    let wall = Obstacle::Wall(points(&[[5.0, 0.0], [5.0, 10.0]]));
    let mut planner = room_with_layer(wall, block(4.6, 4.0, 5.0, 6.0));
    let path = planner.plan(&stay(4.95));
    assert!(
        path.iter()
            .all(|path| path.points().iter().all(|point| point.x < 5.0)),
        "{path:?}"
    );
}
