//! Where a mesh lies in the world.

use nalgebra::Isometry2;

use super::draft::Fault;
use crate::geometry::{Point, Vector};
use crate::limits::MAX_CROSSINGS;
use crate::map::{Grid, Map, MapError, PolygonMap};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Site {
    /// From the local frame to the world.
    pub(super) frame: Isometry2<f64>,
    /// The box round all that may be free, in the local frame.
    pub(super) bounds: [Point; 2],
}

/// The smallest box round the points.
pub(super) fn enclose(points: impl IntoIterator<Item = Point>) -> Option<[Point; 2]> {
    let boxes = points.into_iter().map(|point| [point, point]);
    boxes.reduce(|[low, high], [point, _]| {
        [
            Point::new(low.x.min(point.x), low.y.min(point.y)),
            Point::new(high.x.max(point.x), high.y.max(point.y)),
        ]
    })
}

pub(super) fn grow([low, high]: [Point; 2], margin: f64) -> [Point; 2] {
    [low - Vector::repeat(margin), high + Vector::repeat(margin)]
}

impl Site {
    pub(super) fn of(map: &Map) -> Self {
        match map {
            Map::Grid(grid) => Self::of_grid(grid),
            Map::Polygons(map) => Self::of_polygons(map),
        }
    }

    pub(super) fn of_grid(grid: &Grid) -> Self {
        let [x, y, yaw] = grid.origin;
        let size = Point::new(grid.width as f64, grid.height as f64) * grid.resolution;
        Self {
            frame: Isometry2::new(Vector::new(x, y), yaw),
            bounds: [Point::origin(), size],
        }
    }

    fn of_polygons(map: &PolygonMap) -> Self {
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
    pub(super) fn window(&self) -> [Point; 2] {
        grow(self.bounds, self.margin())
    }

    /// The box that the triangles cover.
    pub(super) fn hull(&self) -> [Point; 2] {
        grow(self.bounds, 2.0 * self.margin())
    }

    /// Some tens of the last digit of the largest local coordinate.
    pub(super) fn rounding(&self) -> f64 {
        let [low, high] = self.hull();
        32.0 * f64::EPSILON * low.coords.amax().max(high.coords.amax())
    }

    pub(super) fn explain(&self, fault: Fault) -> MapError {
        MapError::new(match fault {
            Fault::TooManyCrossings => {
                format!(
                    "the shapes cross or overlap at more than the limit of {MAX_CROSSINGS} places"
                )
            }
            Fault::Degenerate(point) => {
                let point = self.frame * point;
                format!(
                    "the shapes near ({:.3}, {:.3}) coincide too nearly to be told apart; \
                     round their coordinates",
                    point.x, point.y
                )
            }
        })
    }
}
