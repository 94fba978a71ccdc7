//! Seeded maps of any size.

use std::f64::consts::TAU;

use cdt_planner::{Grid, Map, Obstacle, Point, PolygonMap};
use fastrand::Rng;

const RESOLUTION: f64 = 0.05;
/// The side of the square that each random polygon has to itself, in metres.
const PLOT: f64 = 4.0;

/// Random polygons that do not touch, with exactly `points` vertices in all.
pub fn polygons(points: usize) -> Map {
    let (side, obstacles) = scatter(points - 4);
    square_room(side, obstacles)
}

/// The same, cut in two by a wall with a door of 0.3 m. Also gives the room's side, and the
/// middle of the door.
pub fn divided_polygons(points: usize) -> (Map, f64, Point) {
    let (side, mut obstacles) = scatter(points - 8);
    let middle = (side / PLOT / 2.0).floor() * PLOT;
    for ends in [[0.0, middle - 0.15], [middle + 0.15, side]] {
        obstacles.push(Obstacle::Wall(ends.map(|y| Point::new(middle, y)).to_vec()));
    }
    (
        square_room(side, obstacles),
        side,
        Point::new(middle, middle),
    )
}

/// A place with 0.4 m of room in a map of random polygons, given as shares of its side.
pub fn clearing(side: f64, shares: [f64; 2]) -> Point {
    Point::from(shares.map(|share| (share * side / PLOT).round().max(1.0) * PLOT))
}

fn scatter(points: usize) -> (f64, Vec<Obstacle>) {
    let mut random = Rng::with_seed(points as u64);
    let mut counts = Vec::new();
    let mut left = points;
    while left > 0 {
        counts.push(if left <= 10 {
            left
        } else {
            random.usize(3..=8)
        });
        left -= counts[counts.len() - 1];
    }
    let columns = (counts.len() as f64).sqrt().ceil() as usize;
    let polygons = counts.iter().enumerate().map(|(index, &count)| {
        let radius = 0.6 + 1.2 * random.f64();
        let play = PLOT - 2.0 * (radius + 0.1);
        let [x, y] = [index % columns, index / columns]
            .map(|plot| (plot as f64 + 0.5) * PLOT + play * (random.f64() - 0.5));
        let turn = random.f64();
        let corners = (0..count).map(|corner| {
            let angle = TAU * (turn + (corner as f64 + 0.45 * random.f64()) / count as f64);
            let reach = radius * (0.5 + 0.5 * random.f64());
            Point::new(x + reach * angle.cos(), y + reach * angle.sin())
        });
        Obstacle::Polygon(corners.collect())
    });
    (columns as f64 * PLOT, polygons.collect())
}

fn square_room(side: f64, obstacles: Vec<Obstacle>) -> Map {
    let boundary = [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]].map(Point::from);
    let map = PolygonMap::new(boundary.to_vec(), obstacles);
    map.expect("the scene is valid").into()
}

/// Rows of shelves with pallets in the aisles, `side` cells across.
pub fn warehouse(side: usize) -> Map {
    let mut canvas = Canvas::new(side);
    let mut random = Rng::with_seed(2);
    for y in (60..side - 60).step_by(90) {
        for x in (60..side - 220).step_by(240) {
            canvas.block([x, y], [random.usize(150..200), 24]);
            canvas.block(
                [x + random.usize(..180), y + random.usize(24..66)],
                [24, 16],
            );
        }
    }
    canvas.into_map()
}

/// Rooms with doors and furniture, with the ragged walls and the specks of a laser scan.
pub fn scanned_floor(side: usize) -> Map {
    const ROOM: usize = 120;
    let mut canvas = Canvas::new(side);
    let mut random = Rng::with_seed(3);
    for y in (0..side).step_by(ROOM) {
        for x in (0..side).step_by(ROOM) {
            for axis in 0..2 {
                let door = random.usize(10..ROOM - 45);
                let door = door..door + random.usize(16..36);
                for along in (0..ROOM).filter(|along| !door.contains(along)) {
                    let (mut corner, mut size) = ([x, y], [1, 1]);
                    corner[axis] += along;
                    size[1 - axis] = 3 + usize::from(random.u8(..8) == 0);
                    canvas.block(corner, size);
                }
            }
            for largest in [24, 16, 2, 2, 2] {
                let corner = [x, y].map(|low| low + random.usize(20..ROOM - 40));
                canvas.block(corner, [(); 2].map(|()| random.usize(1..=largest)));
            }
        }
    }
    canvas.into_map()
}

struct Canvas {
    side: usize,
    cells: Vec<i8>,
}

impl Canvas {
    fn new(side: usize) -> Self {
        let cells = vec![0; side * side];
        Self { side, cells }
    }

    fn block(&mut self, [x, y]: [usize; 2], [width, height]: [usize; 2]) {
        for row in self.cells.chunks_mut(self.side).skip(y).take(height) {
            row[x.min(self.side)..(x + width).min(self.side)].fill(100);
        }
    }

    fn into_map(self) -> Map {
        let grid = Grid::new(self.side, self.side, RESOLUTION, [0.0; 3], self.cells);
        grid.expect("the scene is valid").into()
    }
}
