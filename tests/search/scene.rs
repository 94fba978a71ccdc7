//! Seeded random scenes, and distances in them by brute force.

use cdt_planner::{Map, MapOptions, Obstacle, Point, PolygonMap, Roadmap};
use fastrand::Rng;

pub const SIZE: f64 = 10.0;

#[derive(Clone, Debug)]
pub struct Scene {
    pub boundary: Vec<Point>,
    pub obstacles: Vec<Obstacle>,
    /// Every side of every shape. A post is a side of no length.
    pub sides: Vec<[Point; 2]>,
}

pub fn points(coordinates: &[[f64; 2]]) -> Vec<Point> {
    coordinates.iter().map(|&pair| pair.into()).collect()
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Vec<Point> {
    points(&[[left, bottom], [right, bottom], [right, top], [left, top]])
}

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub fn nearest_on_side(point: Point, [a, b]: [Point; 2]) -> Point {
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    let along = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy);
    let along = if along.is_nan() {
        0.0
    } else {
        along.clamp(0.0, 1.0)
    };
    Point::new(a.x + along * dx, a.y + along * dy)
}

pub fn apart(a: Point, b: Point) -> f64 {
    ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)).sqrt()
}

pub fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

pub fn to_side(point: Point, side: [Point; 2]) -> f64 {
    apart(point, nearest_on_side(point, side))
}

pub fn side_to_side([a, b]: [Point; 2], [c, d]: [Point; 2]) -> f64 {
    // Rounding makes collinear sides seem to cross; a real crossing that slight has a near end.
    let splits = |p, q, r, s| {
        turn(p, q, r).min(turn(p, q, s)) < -1e-12 && turn(p, q, r).max(turn(p, q, s)) > 1e-12
    };
    if splits(a, b, c, d) && splits(c, d, a, b) {
        return 0.0;
    }
    to_side(a, [c, d])
        .min(to_side(b, [c, d]))
        .min(to_side(c, [a, b]))
        .min(to_side(d, [a, b]))
}

fn ring_sides(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
}

fn winds_round(ring: &[Point], point: Point) -> bool {
    let crossing = |[a, b]: [Point; 2]| match (a.y <= point.y, b.y <= point.y) {
        (true, false) if turn(a, b, point) > 0.0 => 1,
        (false, true) if turn(a, b, point) < 0.0 => -1,
        _ => 0,
    };
    ring_sides(ring).map(crossing).sum::<i32>() != 0
}

impl Scene {
    pub fn new(boundary: Vec<Point>, obstacles: Vec<Obstacle>) -> Self {
        let mut sides: Vec<_> = ring_sides(&boundary).collect();
        for obstacle in &obstacles {
            match obstacle {
                Obstacle::Polygon(ring) => sides.extend(ring_sides(ring)),
                Obstacle::Wall(line) => {
                    sides.extend(line.windows(2).map(|pair| [pair[0], pair[1]]))
                }
                Obstacle::Points(posts) => sides.extend(posts.iter().map(|&post| [post; 2])),
                _ => unreachable!(),
            }
        }
        Self {
            boundary,
            obstacles,
            sides,
        }
    }

    pub fn room(obstacles: Vec<Obstacle>) -> Self {
        Self::new(rectangle(0.0, 0.0, SIZE, SIZE), obstacles)
    }

    /// Mixed shapes or rough chains of posts and walls, on random reals or on the integer lattice.
    pub fn random(rng: &mut Rng) -> Self {
        let (on_lattice, is_rough) = (rng.u8(..3) == 0, rng.u8(..3) == 0);
        let size = between(rng, 2.0, 6.0);
        let snap = |value: f64| if on_lattice { value.round() } else { value };
        let mut obstacles: Vec<Obstacle> = (0..rng.usize(3..10))
            .map(|_| {
                let mut at = Point::new(between(rng, 0.0, SIZE), between(rng, 0.0, SIZE));
                let mut heading = between(rng, 0.0, 6.3);
                let (count, step, wander) = if is_rough && !on_lattice {
                    (rng.usize(3..8), 0.8, 0.9)
                } else {
                    (rng.usize(2..5), size, 2.5)
                };
                let chain: Vec<Point> = (0..count)
                    .map(|_| {
                        heading += between(rng, -wander, wander);
                        at += nalgebra::Vector2::new(heading.cos(), heading.sin())
                            * between(rng, 0.05, step);
                        at.map(snap)
                    })
                    .collect();
                match rng.u8(..3) {
                    0 if count > 2 => Obstacle::Polygon(chain),
                    1 => Obstacle::Points(chain),
                    _ => Obstacle::Wall(chain),
                }
            })
            .collect();
        // Walls from two opposite edges leave one way between the halves, often a narrow one.
        if rng.bool() {
            for (edge, reach) in [(0.0, 4.0..5.0), (SIZE, 5.0..6.0)] {
                let ends = [edge, between(rng, reach.start, reach.end)];
                obstacles.push(Obstacle::Wall(
                    ends.map(|y| Point::new(between(rng, 4.0, 6.0), y).map(snap))
                        .into(),
                ));
            }
        }
        Self::room(obstacles)
    }

    /// A point that all but touches each obstacle's side, most of them at its corner.
    pub fn twins(&self, rng: &mut Rng) -> Vec<Point> {
        let twin = |side: &[Point; 2]| {
            let along = if rng.u8(..3) == 0 { rng.f64() } else { 0.0 };
            side[0]
                .lerp(&side[1], along)
                .map(|value| value + between(rng, -1.0, 1.0) * 10f64.powi(-rng.i32(7..14)))
        };
        self.sides[4..].iter().map(twin).collect()
    }

    pub fn roadmap(&self) -> Roadmap {
        let map = PolygonMap::new(self.boundary.clone(), self.obstacles.clone()).unwrap();
        Roadmap::build(&Map::Polygons(map), &MapOptions::default()).unwrap()
    }

    /// 0 in an obstacle and off the map.
    pub fn clearance_at(&self, point: Point) -> f64 {
        let is_in = |obstacle: &Obstacle| matches!(obstacle, Obstacle::Polygon(ring) if winds_round(ring, point));
        if !winds_round(&self.boundary, point) || self.obstacles.iter().any(is_in) {
            return 0.0;
        }
        self.sides
            .iter()
            .map(|&side| to_side(point, side))
            .fold(f64::INFINITY, f64::min)
    }

    /// A point whose clearance is in the range. Every fourth is on the half-integer lattice.
    pub fn point_with(&self, rng: &mut Rng, clearance: std::ops::Range<f64>) -> Option<Point> {
        let on_lattice = rng.u8(..4) == 0;
        (0..400)
            .map(|_| Point::new(between(rng, 0.0, SIZE), between(rng, 0.0, SIZE)))
            .map(|point| {
                if on_lattice {
                    point.map(|value| (2.0 * value).round() / 2.0)
                } else {
                    point
                }
            })
            .find(|&point| clearance.contains(&self.clearance_at(point)))
    }

    /// A point at which the disc fits; half of them barely, where the search has it hardest.
    pub fn free_point(&self, rng: &mut Rng, clearance: f64) -> Option<Point> {
        let most = if rng.bool() {
            1.1 * clearance + 0.02
        } else {
            f64::INFINITY
        };
        self.point_with(rng, clearance.max(1e-3)..most)
    }
}

/// Runs the seeds from 0. `SEEDS=20` runs twenty times as many, and `SEED=7` only that one.
pub fn for_seeds(count: u64, mut check: impl FnMut(&mut Rng)) {
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let seeds = setting("SEED").map_or(0..count * setting("SEEDS").unwrap_or(1), |seed| {
        seed..seed + 1
    });
    let fails = |&seed: &u64| {
        let run = std::panic::AssertUnwindSafe(|| check(&mut Rng::with_seed(seed)));
        std::panic::catch_unwind(run).is_err()
    };
    let failed: Vec<u64> = seeds.filter(fails).take(10).collect();
    assert!(failed.is_empty(), "failed with SEED in {failed:?}");
}
