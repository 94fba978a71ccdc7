//! Rooms with obstacles and zones, given or drawn from a seed.

use std::f64::consts::{FRAC_PI_2, TAU};

use cdt_planner::{
    MapOptions, Obstacle, Path, Planner, Point, PolygonMap, Query, Roadmap, RoadmapEditor, Zone,
    Zones,
};
use fastrand::Rng;

#[derive(Clone, Debug)]
pub struct Scene {
    pub boundary: Vec<Point>,
    pub obstacles: Vec<Obstacle>,
    pub zones: Vec<Zone>,
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Vec<Point> {
    [[left, bottom], [right, bottom], [right, top], [left, top]]
        .map(Point::from)
        .to_vec()
}

/// `SEED=n` picks one, and `SEEDS=k` makes them `k` times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let number = |name| {
        std::env::var(name)
            .ok()
            .map(|value| value.parse::<u64>().unwrap())
    };
    number("SEED").map_or(0..count * number("SEEDS").unwrap_or(1), |seed| {
        seed..seed + 1
    })
}

impl Scene {
    /// An empty room of 20 m by 12 m.
    pub fn hall(zones: Vec<Zone>) -> Self {
        Self {
            boundary: rectangle(0.0, 0.0, 20.0, 12.0),
            obstacles: Vec::new(),
            zones,
        }
    }

    /// A room of 10 m by 8 m. If it `is_square`, everything lies on a lattice of half metres, so
    /// that borders run along walls and each other, and through corners.
    pub fn random(rng: &mut Rng, is_square: bool) -> Self {
        let mut drawer = Drawer { rng, is_square };
        let obstacles = (0..drawer.rng.usize(1..7))
            .map(|_| drawer.obstacle())
            .collect();
        let zones = (0..drawer.rng.usize(2..7)).map(|_| drawer.zone()).collect();
        Self {
            boundary: rectangle(0.0, 0.0, 10.0, 8.0),
            obstacles,
            zones,
        }
    }

    pub fn editor(&self) -> RoadmapEditor {
        let map = PolygonMap::new(self.boundary.clone(), self.obstacles.clone()).unwrap();
        let mut editor = RoadmapEditor::new(MapOptions::default());
        editor.set_map(map.into()).unwrap();
        editor
            .set_zones(Zones::new(self.zones.clone()).unwrap())
            .unwrap();
        editor
    }

    pub fn roadmap(&self) -> Roadmap {
        self.editor().commit().unwrap()
    }
}

pub struct Drawer<'a> {
    pub rng: &'a mut Rng,
    pub is_square: bool,
}

impl Drawer<'_> {
    fn number(&mut self, low: f64, high: f64) -> f64 {
        let number = low + (high - low) * self.rng.f64();
        if self.is_square {
            (2.0 * number).ceil() / 2.0
        } else {
            number
        }
    }

    pub fn point(&mut self) -> Point {
        Point::new(self.number(0.0, 10.0), self.number(0.0, 8.0))
    }

    fn angle(&mut self) -> f64 {
        match self.is_square {
            true => FRAC_PI_2 * f64::from(self.rng.u8(..4)),
            false => TAU * self.rng.f64(),
        }
    }

    /// A rectangle, and the direction of its length.
    fn bar(&mut self, length: f64, width: f64) -> (Vec<Point>, f64) {
        let (corner, angle) = (self.point(), self.angle());
        let (length, width) = (self.number(0.3, length), self.number(0.03, width));
        let (sin, cos) = angle.sin_cos();
        let place = |p: Point| {
            Point::new(
                corner.x + cos * p.x - sin * p.y,
                corner.y + sin * p.x + cos * p.y,
            )
        };
        let behind = self.number(0.0, length - 0.5).max(0.0);
        let corners = rectangle(-behind, 0.0, length - behind, width);
        (corners.into_iter().map(place).collect(), angle)
    }

    fn obstacle(&mut self) -> Obstacle {
        match self.rng.u8(..4) {
            0 => Obstacle::Points(vec![self.point(), self.point()]),
            1 => Obstacle::Wall(self.bar(6.0, 2.0).0[..3].to_vec()),
            _ => Obstacle::Polygon(self.bar(4.0, 1.5).0),
        }
    }

    fn zone(&mut self) -> Zone {
        let weights = [0.05, 0.3, 0.5, 0.8, 1.0, 1.3, 2.0, 4.0, 20.0, 1000.0];
        let weight = weights[self.rng.usize(..weights.len())];
        let (polygon, angle) = match self.rng.u8(..8) {
            0 => return Zone::new(self.bar(2.0, 2.0).0).keepout(),
            1 => (
                (0..self.rng.u8(3..6)).map(|_| self.point()).collect(),
                self.angle(),
            ),
            2 | 3 => self.bar(7.0, 6.0),
            _ => self.bar(14.0, 1.5),
        };
        let zone = Zone::new(polygon).weight(weight);
        match self.rng.u8(..6) {
            0 | 1 => zone.direction(angle),
            2 => zone.direction(self.angle()),
            _ => zone,
        }
    }
}

/// The path of a trip at the default clearance.
pub fn plan(roadmap: &Roadmap, start: [f64; 2], goal: [f64; 2]) -> Path {
    Planner::new(roadmap)
        .plan(&Query::new(start, goal))
        .unwrap()
}

#[track_caller]
pub fn assert_costs(path: &Path, least: f64, share: f64) {
    let cost = path.cost().unwrap();
    assert!(
        (cost / least - 1.0).abs() <= share,
        "costs {cost}, not {least}"
    );
}
