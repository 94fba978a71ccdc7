//! The true world, read and measured without the planner.

use std::collections::VecDeque;
use std::path::Path;

use cdt_planner::navigator::options::{Front, Settings};
use cdt_planner::{Grid, Point};
use fastrand::Rng;

use crate::rig::Rig;

/// The shipped `clearance`.
const CLEARANCE: f64 = 0.22;
/// The longest way between two points of a trip, in metres.
const RANGE: f64 = 40.0;

pub struct Site {
    pub width: usize,
    pub height: usize,
    pub resolution: f64,
    /// Row by row from the bottom, with the origin at zero.
    pub cells: Vec<i8>,
    /// Occupied or unknown.
    solid: Vec<bool>,
    /// The cells whose centres keep the clearance, and a cell more for simplified outlines.
    roomy: Vec<bool>,
}

impl Site {
    pub fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).unwrap();
        let yaml: serde_yaml::Value = serde_yaml::from_str(&text).unwrap();
        let number = |key: &str| yaml[key].as_f64().unwrap_or(0.0);
        let image = path.with_file_name(yaml["image"].as_str().unwrap());
        let image = image::open(image).unwrap().flipv().into_luma8();
        let value = |&shade: &u8| match (1.0 - number("negate") - f64::from(shade) / 255.0).abs() {
            share if share >= number("occupied_thresh") => 100,
            share if share <= number("free_thresh") => 0,
            _ => -1,
        };
        let values: Vec<i8> = (0..=255).map(|shade| value(&shade)).collect();
        let mut site = Self {
            width: image.width() as usize,
            height: image.height() as usize,
            resolution: number("resolution"),
            cells: image
                .iter()
                .map(|&shade| values[usize::from(shade)])
                .collect(),
            solid: Vec::new(),
            roomy: Vec::new(),
        };
        let all = 0..site.cells.len();
        site.solid = site.cells.iter().map(|&cell| cell != 0).collect();
        let room = CLEARANCE + site.resolution;
        let is_roomy = |cell: usize| !site.solid[cell] && site.keeps(site.centre(cell), room);
        site.roomy = all.map(is_roomy).collect();
        site
    }

    /// A navigator with the shipped settings on this map.
    pub fn rig(&self) -> Rig {
        let rig = Rig::with(Settings::shipped(Front::Node));
        let cells = self.cells.clone();
        let grid = Grid::new(self.width, self.height, self.resolution, [0.0; 3], cells);
        rig.send_grid(grid.unwrap(), 0.0);
        rig
    }

    fn beside(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let (width, x, y) = (self.width, cell % self.width, cell / self.width);
        let across = [(x > 0).then(|| cell - 1), (x + 1 < width).then(|| cell + 1)];
        let up = [
            (y > 0).then(|| cell - width),
            (y + 1 < self.height).then(|| cell + width),
        ];
        across.into_iter().chain(up).flatten()
    }

    pub fn centre(&self, cell: usize) -> Point {
        let at = |index: usize| (index as f64 + 0.5) * self.resolution;
        Point::new(at(cell % self.width), at(cell / self.width))
    }

    /// Whether a point is this far from every solid cell and from the map's edge.
    pub fn keeps(&self, point: Point, distance: f64) -> bool {
        let (x, y, reach) = (
            point.x / self.resolution,
            point.y / self.resolution,
            distance / self.resolution,
        );
        if x.min(y) < reach || x + reach >= self.width as f64 || y + reach >= self.height as f64 {
            return false;
        }
        let span = |at: f64| (at - reach) as usize..=(at + reach) as usize;
        let gap = |at: f64, index: usize| ((at - index as f64 - 0.5).abs() - 0.5).max(0.0);
        span(y).all(|row| {
            span(x).all(|column| {
                !self.solid[row * self.width + column] || gap(x, column).hypot(gap(y, row)) >= reach
            })
        })
    }

    /// Places that are joined by a way with room for the robot, at least three metres from the first.
    pub fn joined_places<const COUNT: usize>(&self, random: &mut Rng) -> [Point; COUNT] {
        loop {
            let first = random.usize(..self.cells.len());
            if !self.roomy[first] {
                continue;
            }
            let (mut unseen, mut far) = (self.roomy.clone(), Vec::new());
            let mut queue = VecDeque::from([(first, 0.0)]);
            while let Some((cell, way)) = queue.pop_front().filter(|(_, way)| *way < RANGE) {
                far.extend((way > 3.0).then_some(cell));
                for next in self
                    .beside(cell)
                    .filter(|&next| std::mem::take(&mut unseen[next]))
                {
                    queue.push_back((next, way + self.resolution));
                }
            }
            if !far.is_empty() {
                let mut places = [(); COUNT].map(|()| far[random.usize(..far.len())]);
                places[0] = first;
                return places.map(|cell| self.centre(cell));
            }
        }
    }
}
