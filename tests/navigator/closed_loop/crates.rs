//! Boxes that are put down in the robot's way, and taken away again.

use cdt_planner::Point;
use cdt_planner::navigator::Layer;
use fastrand::Rng;

use super::site::Site;
use crate::rig::{Rig, layer, patch, rectangle, seconds};

pub struct Crate {
    corner: [usize; 2],
    side: usize,
    /// Left, bottom, right and top.
    sides: [f64; 4],
    /// In the time of the trip.
    pub gone_at: f64,
    /// It is reported in patches to the grid, and not as a layer with a lifetime.
    is_patched: bool,
}

impl Crate {
    pub fn new(centre: Point, now: f64, site: &Site, random: &mut Rng) -> Self {
        let side = ((0.3 + 0.5 * random.f64()) / site.resolution) as usize;
        let low = |at: f64, cells: usize| {
            let index = (at / site.resolution) as usize;
            index.saturating_sub(side / 2).min(cells - side)
        };
        let [x, y] = [low(centre.x, site.width), low(centre.y, site.height)];
        Self {
            corner: [x, y],
            side,
            sides: [x, y, x + side, y + side].map(|index| index as f64 * site.resolution),
            gone_at: now + 3.0 + 12.0 * random.f64(),
            is_patched: random.bool(),
        }
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        let [left, bottom, right, top] = self.sides;
        (point.x - point.x.clamp(left, right)).hypot(point.y - point.y.clamp(bottom, top))
    }

    pub fn put_down(&self, now: f64, rig: &Rig) {
        let map = &rig.navigator.map;
        if self.is_patched {
            let cells = vec![100; self.side * self.side];
            return map.patch(patch(self.corner, self.side, cells, 0.0));
        }
        let reported = Layer {
            lifetime: seconds(self.gone_at - now),
            ..layer(rectangle(self.sides), "map", 0.0)
        };
        map.set_layer(&format!("{:?}", self.sides), reported);
    }

    /// Others that it overlapped have to be put down again.
    pub fn take_away(&self, site: &Site, rig: &Rig) {
        let [x, y] = self.corner;
        let row = |y: usize| &site.cells[y * site.width + x..][..self.side];
        let cells = (y..y + self.side).flat_map(row).copied().collect();
        if self.is_patched {
            (rig.navigator.map).patch(patch(self.corner, self.side, cells, 0.0));
        }
    }
}
