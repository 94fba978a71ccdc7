//! Scenes that are full of ties or of thin triangles, at a usual size and at ten times that.

use std::f64::consts::TAU;

use cdt_planner::{Grid, Map, Obstacle, Planner, Point, PolygonMap, Query, Search};

use crate::maps;
use crate::report::Bound::AtMost;
use crate::report::{Report, Target};
use crate::timing::timed;

const TABLE: &str = "The first query, without the index, at ten times the size (times in ms)";
const GROWTH: Target = Target::each("query at ten times the size", AtMost(40.0));
/// Ten times the posts make a hundred times the pairs of gaps, and each tangent is longer too.
const FENCE_GROWTH: Target = Target::each("query at ten times the fences", AtMost(400.0));

type Scene = fn(usize) -> (Map, Query);

const SCENES: [(&str, Scene, usize, Target); 5] = [
    ("70 posts in two rows", rows, 70, GROWTH),
    ("200 posts in two fences", fences, 200, FENCE_GROWTH),
    ("a rough corridor of 50 m", rough_corridor, 50, GROWTH),
    ("a ring road of 360 sides", ring_road, 360, GROWTH),
    ("a round table of 360 sides", round_table, 360, GROWTH),
];

pub fn measure(rounds: usize, report: &mut Report) {
    for (name, scene, size, target) in SCENES {
        let [usual, large] = [size, 10 * size].map(|size| {
            let (map, query) = scene(size);
            [Search::Shortest, Search::Fast].map(|search| {
                let query = query.clone().clearance(0.22).search(search);
                let times = (0..rounds).map(|_| {
                    let mut planner = Planner::new(&maps::build(&map));
                    timed(|| planner.plan(&query).expect("the scene has a path")).0
                });
                1e3 * times.fold(f64::INFINITY, f64::min)
            })
        });
        let cells = [
            ("shortest", usual[0]),
            ("ten times", large[0]),
            ("ratio", report.judge(target, name, large[0] / usual[0])),
            ("fast", usual[1]),
            ("fast, ten times", large[1]),
            ("its ratio", report.judge(target, name, large[1] / usual[1])),
        ];
        report.row(TABLE, name, &cells);
    }
}

fn polygons(boundary: Vec<Point>, obstacle: Obstacle) -> Map {
    let map = PolygonMap::new(boundary, vec![obstacle]);
    map.expect("the scene is valid").into()
}

fn room(width: f64, height: f64) -> Vec<Point> {
    let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
    corners.map(Point::from).to_vec()
}

fn circle(centre: f64, radius: f64, sides: usize) -> Vec<Point> {
    let angles = (0..sides).map(|corner| TAU * corner as f64 / sides as f64);
    let corner =
        |angle: f64| Point::new(centre + radius * angle.cos(), centre + radius * angle.sin());
    angles.map(corner).collect()
}

/// The start is exactly in line with one row, and the goal with the other.
fn rows(posts: usize) -> (Map, Query) {
    let post = |index: usize| Point::new((1 + index % 2) as f64, 2.0 + 2.5 * (index / 2) as f64);
    let length = 1.25 * posts as f64 + 1.5;
    let map = polygons(
        room(3.0, length),
        Obstacle::Points((0..posts).map(post).collect()),
    );
    (map, Query::new([1.0, 0.5], [2.0, length - 0.5]))
}

/// The path crosses both at a slant, and hundreds of their gaps are nearly as good as the best.
fn fences(posts: usize) -> (Map, Query) {
    let post = |index: usize| Point::new(1.0 + 0.6 * (index / 2) as f64, [10.0, 30.0][index % 2]);
    let length = 0.3 * posts as f64;
    let map = polygons(
        room(length + 2.0, 40.0),
        Obstacle::Points((0..posts).map(post).collect()),
    );
    (map, Query::new([1.01, 1.02], [length, 39.0]))
}

/// Out along one side of a dividing wall and back along the other.
fn rough_corridor(metres: usize) -> (Map, Query) {
    let (width, mut random) = (20 * metres, fastrand::Rng::with_seed(1));
    let cell = |index: usize| {
        let is_blocked = match index / width {
            _ if index % width >= width - 60 => false,
            58..62 => true,
            0 | 57 | 62 | 119 => random.f64() < 0.3,
            _ => false,
        };
        100 * i8::from(is_blocked)
    };
    let grid = Grid::new(
        width,
        120,
        0.05,
        [0.0; 3],
        (0..120 * width).map(cell).collect(),
    );
    let query = Query::new([1.0, 1.5], [1.0, 4.5]);
    (grid.expect("the scene is valid").into(), query)
}

fn ring_road(sides: usize) -> (Map, Query) {
    let island = Obstacle::Polygon(circle(0.0, 20.0, sides));
    let map = polygons(circle(0.0, 24.0, sides), island);
    (map, Query::new([-22.0, 0.3], [22.0, 0.7]))
}

/// The goal is the table's centre, from which every side is equally near.
fn round_table(sides: usize) -> (Map, Query) {
    let map = polygons(room(10.0, 10.0), Obstacle::Polygon(circle(5.0, 1.0, sides)));
    (map, Query::new([1.0, 5.0], [5.0, 5.0]).tolerance(1.5))
}
