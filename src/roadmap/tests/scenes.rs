//! Seeded maps and obstacles.

use fastrand::Rng;
use nalgebra::{Isometry2, Vector2};

use super::oracle::{Segment, winds_round};
use crate::geometry::Point;
use crate::map::{Grid, Map, MapOptions, Obstacle, PolygonMap};
use crate::roadmap::Roadmap;

pub(super) const SIZE: f64 = 12.0;

/// How a scene's coordinates are drawn.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// On whole numbers, which gives exact ties, overlaps and touching.
    pub(super) lattice: bool,
    /// Moves each point by up to this much, which turns ties into near misses.
    pub(super) jitter: f64,
    pub(super) placement: Isometry2<f64>,
}

impl Style {
    pub(super) fn plain(lattice: bool) -> Self {
        Self {
            lattice,
            jitter: 0.0,
            placement: Isometry2::identity(),
        }
    }

    /// A lattice whose ties rounding has broken.
    pub(super) fn nearly_degenerate(rng: &mut Rng) -> Self {
        let offset = [
            Vector2::zeros(),
            Vector2::new(0.1, 30.3),
            Vector2::new(5e5, 5.6e6),
        ];
        Self {
            lattice: true,
            jitter: if rng.bool() {
                0.0
            } else {
                10_f64.powi(rng.i32(-15..-8))
            },
            placement: Isometry2::new(
                offset[rng.usize(..3)],
                if rng.bool() { 0.0 } else { rng.f64() * 6.0 },
            ),
        }
    }

    pub(super) fn any(rng: &mut Rng) -> Self {
        match rng.u8(..3) {
            0 => Self::nearly_degenerate(rng),
            kind => Self::plain(kind == 1),
        }
    }

    fn point(&self, at: [f64; 2], rng: &mut Rng) -> Point {
        let at = at.map(|value| if self.lattice { value.round() } else { value });
        self.placement * Point::from(at.map(|value| value + self.jitter * (rng.f64() - 0.5)))
    }

    pub(super) fn room(&self, rng: &mut Rng) -> Vec<Point> {
        [[0.0, 0.0], [SIZE, 0.0], [SIZE, SIZE], [0.0, SIZE]]
            .map(|at| self.point(at, rng))
            .to_vec()
    }

    /// It may cross itself and the room's walls.
    pub(super) fn obstacle(&self, rng: &mut Rng) -> Obstacle {
        let (centre, reach) = (
            [rng.f64() * SIZE, rng.f64() * SIZE],
            [3.0, 5.0, 12.0][rng.usize(..3)],
        );
        let points = (0..rng.usize(1..=5))
            .map(|_| self.point(centre.map(|value| value + reach * (rng.f64() - 0.5)), rng))
            .collect();
        [Obstacle::Polygon, Obstacle::Wall, Obstacle::Points][rng.usize(..3)](points)
    }

    pub(super) fn obstacles(&self, most: usize, rng: &mut Rng) -> Vec<Obstacle> {
        (0..rng.usize(..=most))
            .map(|_| self.obstacle(rng))
            .collect()
    }
}

pub(super) fn points(coordinates: &[[f64; 2]]) -> Vec<Point> {
    coordinates.iter().copied().map(Point::from).collect()
}

pub(super) fn rectangle([left, bottom, right, top]: [f64; 4]) -> Vec<Point> {
    points(&[[left, bottom], [right, bottom], [right, top], [left, top]])
}

pub(super) fn polygon_map(boundary: &[Point], obstacles: &[Obstacle]) -> Map {
    Map::Polygons(PolygonMap::new(boundary.to_vec(), obstacles.to_vec()).unwrap())
}

pub(super) fn build(map: &Map) -> Roadmap {
    Roadmap::build(map, &MapOptions::default()).unwrap()
}

pub(super) fn simplified_by(simplify: f64) -> MapOptions {
    MapOptions {
        simplify,
        ..MapOptions::default()
    }
}

/// In the roadmap's local frame, with posts as segments of no length.
pub(super) fn segments(roadmap: &Roadmap, obstacles: &[Obstacle]) -> Vec<Segment> {
    let mut segments = Vec::new();
    for obstacle in obstacles {
        let points = obstacle.points();
        segments.extend(points.iter().enumerate().map(|(i, &point)| match obstacle {
            Obstacle::Polygon(_) => [point, points[(i + 1) % points.len()]],
            Obstacle::Wall(_) if i > 0 => [points[i - 1], point],
            _ => [point, point],
        }));
    }
    let local = |end| roadmap.frame().inverse_transform_point(&end);
    segments.into_iter().map(|ends| ends.map(local)).collect()
}

pub(super) fn is_in_obstacle(obstacles: &[Obstacle], point: Point) -> bool {
    (obstacles.iter())
        .any(|shape| matches!(shape, Obstacle::Polygon(ring) if winds_round(ring, point)))
}

/// Speckle, or discs and slanted bars with ragged edges.
pub(super) fn cells(width: usize, height: usize, rng: &mut Rng) -> Vec<i8> {
    let noise = [0.0, 0.0, 0.02, 0.1, 0.4][rng.usize(..5)];
    let bars: Vec<(Segment, f64)> = (0..rng.usize(..=2 + width * height / 150))
        .map(|_| {
            let from = Point::new(rng.f64() * width as f64, rng.f64() * height as f64);
            let to = from + Vector2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 24.0;
            ([from, to], 0.4 + 2.5 * rng.f64().powi(2))
        })
        .collect();
    (0..width * height)
        .map(|index| {
            let centre = Point::new((index % width) as f64, (index / width) as f64);
            let in_bar = bars
                .iter()
                .any(|&(bar, radius)| super::oracle::distance_to(&[bar], centre) < radius);
            match in_bar != (rng.f64() < noise) {
                true => [100, 65, 127, -1, -128][rng.usize(..5)],
                false => [0, 64][rng.usize(..2)],
            }
        })
        .collect()
}

pub(super) fn grid(most: [usize; 2], rng: &mut Rng) -> Grid {
    let [width, height] = most.map(|most| rng.usize(1..=most));
    let resolution = [1.0, 0.5, 0.3, f64::from(0.05_f32)][rng.usize(..4)];
    let origin = if rng.bool() {
        [0.0; 3]
    } else {
        [-1.3, 0.7, rng.f64() - 0.5]
    };
    Grid::new(width, height, resolution, origin, cells(width, height, rng)).unwrap()
}
