//! Turns bytes into a scene on a coarse lattice, so that touching and collinear shapes are common.

use cdt_planner::{Grid, Map, Obstacle, Point, PolygonMap};

const SIDE: u8 = 16;

/// Gives zeros once the bytes run out.
pub struct Dice<'a>(pub &'a [u8]);

impl Dice<'_> {
    pub fn below(&mut self, limit: u8) -> u8 {
        self.0.split_off_first().map_or(0, |byte| byte % limit)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.below(choices.len() as u8))]
    }
}

/// From the lattice to the world.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub step: f64,
    origin: [f64; 3],
}

impl Placement {
    fn world(&self, x: f64, y: f64) -> Point {
        let ([left, bottom, yaw], step) = (self.origin, self.step);
        let (sin, cos) = yaw.sin_cos();
        Point::new(
            left + step * (x * cos - y * sin),
            bottom + step * (x * sin + y * cos),
        )
    }

    /// On the lattice, or a hair off it.
    fn vertex(&self, dice: &mut Dice) -> Point {
        let [x, y] = [(); 2].map(|()| f64::from(dice.below(SIDE + 3)) - 1.0);
        let mut point = self.world(x, y);
        if dice.below(2) == 1 {
            let hairs = [
                0.0, 0.0, 1e-13, -3e-11, 2e-10, -1e-9, 3e-8, 4e-7, -2e-6, 1e-4,
            ];
            point = point.map(|value| value + dice.pick(&hairs));
        }
        point
    }

    /// A start, a goal or a via point.
    pub fn place(&self, dice: &mut Dice) -> Point {
        let [x, y] = [(); 2].map(|()| f64::from(dice.below(4 * SIDE + 1)) / 4.0);
        let off = dice.pick(&[0.0, 0.0371]);
        self.world(x + off, y + 0.7 * off)
    }

    fn obstacles(&self, dice: &mut Dice, most: u8) -> Vec<Obstacle> {
        let obstacles = (0..dice.below(most + 1)).map(|_| {
            let kind = dice.pick(&[Obstacle::Polygon, Obstacle::Wall, Obstacle::Points]);
            kind((0..=dice.below(5)).map(|_| self.vertex(dice)).collect())
        });
        obstacles.collect()
    }
}

#[derive(Debug)]
pub struct Scene {
    pub placement: Placement,
    pub map: Map,
    pub simplify: f64,
    pub layer: Vec<Obstacle>,
    /// For the oracle: the map's edge, and all that is in it as plain shapes.
    pub boundary: Vec<Point>,
    pub obstacles: Vec<Obstacle>,
}

impl Scene {
    pub fn new(dice: &mut Dice) -> Self {
        let [x, y] = dice.pick(&[[0.0, 0.0], [-7.3, 2.1], [500_000.0, 5_600_000.0]]);
        let placement = Placement {
            step: dice.pick(&[1.0, 0.05, 0.001, 30.0]),
            origin: [
                x,
                y,
                dice.pick(&[0.0, 0.0, 0.7, std::f64::consts::FRAC_PI_2]),
            ],
        };
        let square = |x: u8, y: u8, side: u8| {
            let corners = [[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
            (corners.map(|[x, y]| placement.world(x.into(), y.into()))).to_vec()
        };
        let boundary = square(0, 0, SIDE);
        let layer = placement.obstacles(dice, 2);
        let simplify = dice.pick(&[0.5, 0.0, 2.0]);
        let (map, mut obstacles) = if dice.below(3) == 0 {
            let side = usize::from(SIDE);
            let (mut cells, mut squares) = (vec![0; side * side], Vec::new());
            for _ in 0..dice.below(100) {
                let [x, y] = [(); 2].map(|()| dice.below(SIDE));
                cells[usize::from(y) * side + usize::from(x)] = 100;
                squares.push(Obstacle::Polygon(square(x, y, 1)));
            }
            let grid = Grid::new(side, side, placement.step, placement.origin, cells);
            (grid.unwrap().into(), squares)
        } else {
            let obstacles = placement.obstacles(dice, 8);
            let map = PolygonMap::new(boundary.clone(), obstacles.clone());
            (map.unwrap().into(), obstacles)
        };
        obstacles.extend(layer.iter().cloned());
        Self {
            placement,
            map,
            simplify,
            layer,
            boundary,
            obstacles,
        }
    }
}
