//! Where a mesh lies in the world.

use nalgebra::Isometry2;

use crate::geometry::Point;
use crate::map::{Grid, Map, PolygonMap};
use crate::outline::{enclose, grow};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Site {
    /// From the local frame to the world.
    pub(crate) frame: Isometry2<f64>,
    /// The box round all that may be free, in the local frame.
    pub(crate) bounds: [Point; 2],
}

impl Site {
    pub(crate) fn of(map: &Map) -> Self {
        match map {
            Map::Grid(grid) => Self::of_grid(grid),
            Map::Polygons(map) => Self::of_polygons(map),
        }
    }

    pub(crate) fn of_grid(grid: &Grid) -> Self {
        let size = Point::new(grid.width as f64, grid.height as f64) * grid.resolution;
        Self {
            frame: grid.frame(),
            bounds: [Point::origin(), size],
        }
    }

    pub(crate) fn of_polygons(map: &PolygonMap) -> Self {
        let outer = map.areas.iter().flat_map(|area| area.outer.iter().copied());
        let [low, high] = enclose(outer).unwrap_or_default();
        // A far map is moved by a whole number so near its coordinates that subtracting is exact.
        let is_far = |value: f64| value.abs() > 4.0 * (high - low).max() + 4.0;
        let shift = low
            .coords
            .map(|value| if is_far(value) { value.round() } else { 0.0 });
        Self {
            frame: Isometry2::translation(shift.x, shift.y),
            bounds: [low - shift, high - shift],
        }
    }

    fn margin(&self) -> f64 {
        ((self.bounds[1] - self.bounds[0]).max() / 16.0).max(1e-3)
    }

    /// Obstacles are cut off at this box.
    pub(crate) fn window(&self) -> [Point; 2] {
        grow(self.bounds, self.margin())
    }

    /// The box that the triangles cover.
    pub(crate) fn hull(&self) -> [Point; 2] {
        grow(self.bounds, 2.0 * self.margin())
    }

    /// Some tens of the last digit of the largest local coordinate.
    pub(crate) fn rounding(&self) -> f64 {
        let [low, high] = self.hull();
        32.0 * f64::EPSILON * low.coords.amax().max(high.coords.amax())
    }
}
