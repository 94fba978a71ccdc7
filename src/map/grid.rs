//! Occupancy grids.

use nalgebra::Isometry2;

use super::{MapError, validate_point};
use crate::geometry::{Point, Vector};
use crate::limits::{MAX_GRID_CELLS, MAX_GRID_SIDE, MIN_RESOLUTION};

/// An occupancy grid, laid out as `nav_msgs/OccupancyGrid`.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) resolution: f64,
    /// `[x, y, yaw]` of the lower-left corner.
    pub(crate) origin: [f64; 3],
    /// Row by row from the bottom: 0 to 100, or negative for unknown.
    pub(crate) cells: Vec<i8>,
}

impl Grid {
    /// A grid whose `cells` run row by row from the bottom: 0 to 100, or negative for unknown.
    /// `resolution` is a cell's side in metres, and `origin` is `[x, y, yaw]` of the lower-left
    /// corner.
    ///
    /// Fails if the grid is empty or too large, if `cells` has another length than its size says,
    /// or if a number is not finite.
    ///
    /// ```
    /// let grid = cdt_planner::Grid::new(3, 2, 0.5, [0.0; 3], vec![0, 100, 0, 0, 0, -1])?;
    /// # Ok::<(), cdt_planner::MapError>(())
    /// ```
    pub fn new(
        width: usize,
        height: usize,
        resolution: f64,
        origin: [f64; 3],
        cells: Vec<i8>,
    ) -> Result<Self, MapError> {
        validate_size(width, height)?;
        if cells.len() != width * height {
            return Err(MapError::new(format!(
                "a grid of {width} x {height} needs {} cells, but this one has {}",
                width * height,
                cells.len()
            )));
        }
        if !(resolution.is_finite() && resolution >= MIN_RESOLUTION) {
            return Err(MapError::new(format!(
                "the resolution must be finite and at least {MIN_RESOLUTION} m, not {resolution:?}"
            )));
        }
        let [x, y, yaw] = origin;
        validate_point(Point::new(x, y)).map_err(|error| error.within("the grid's origin"))?;
        if !yaw.is_finite() {
            return Err(MapError::new(format!(
                "the yaw of the grid's origin must be finite, not {yaw}"
            )));
        }
        let (sin, cos) = yaw.sin_cos();
        let (across, up) = (width as f64 * resolution, height as f64 * resolution);
        for (u, v) in [(across, 0.0), (0.0, up), (across, up)] {
            validate_point(Point::new(x + u * cos - v * sin, y + u * sin + v * cos))
                .map_err(|error| error.within("a corner of the grid"))?;
        }
        Ok(Self {
            width,
            height,
            resolution,
            origin,
            cells,
        })
    }

    /// A warning for a grid whose origin has a yaw.
    pub(crate) fn remark_on_yaw(&self) -> Option<String> {
        let yaw = self.origin[2];
        (yaw.abs() > 1e-6).then(|| {
            format!(
                "the origin has a yaw of {yaw:.4} rad, which this planner applies, but AMCL and \
                 Nav2's costmaps ignore; with them, turn the image instead and set the yaw to 0"
            )
        })
    }

    /// From metres along the grid's rows and columns to the world.
    pub(crate) fn frame(&self) -> Isometry2<f64> {
        let [x, y, yaw] = self.origin;
        Isometry2::new(Vector::new(x, y), yaw)
    }
}

/// Needs no cells, so that a size is refused before anything is allocated for it.
pub(super) fn validate_size(width: usize, height: usize) -> Result<(), MapError> {
    if width == 0 || height == 0 {
        return Err(MapError::new(format!(
            "a grid of {width} x {height} is empty"
        )));
    }
    let fault = if width.saturating_mul(height) > MAX_GRID_CELLS {
        format!("is over the limit of {MAX_GRID_CELLS} cells")
    } else if width.max(height) > MAX_GRID_SIDE {
        format!("is over the limit of {MAX_GRID_SIDE} cells a side")
    } else {
        return Ok(());
    };
    Err(MapError::too_large(format!(
        "a grid of {width} x {height} {fault}"
    )))
}
