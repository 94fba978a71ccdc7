//! A grid as `map_saver` writes it.

use super::polygons::tidy;
use crate::geometry::Point;
use crate::map::formats::ros_map::UNKNOWN_GREY;
use crate::map::{Grid, MapError, validate_size};

/// A grid to draw on. Its size is checked before memory is taken for it.
pub(crate) fn uniform_grid(
    [width, height]: [usize; 2],
    resolution: f64,
    origin: Point,
    value: i8,
) -> Result<Grid, MapError> {
    validate_size(width, height)?;
    let mut cells = Vec::new();
    cells.try_reserve_exact(width * height).map_err(|_| {
        MapError::too_large(format!(
            "there is not enough memory for {width} x {height} cells"
        ))
    })?;
    cells.resize(width * height, value);
    let origin = tidy(origin);
    Grid::new(width, height, resolution, [origin.x, origin.y, 0.0], cells)
}

/// `image` is the name of the file beside it that holds the [`pgm`].
pub(crate) fn ros_yaml(grid: &Grid, image: &str) -> String {
    let (image, [x, y, yaw]) = (serde_json::Value::from(image), grid.origin);
    format!(
        "image: {image}\nmode: trinary\nresolution: {}\norigin: [{x:?}, {y:?}, {yaw:?}]\nnegate: 0\n\
         occupied_thresh: 0.65\nfree_thresh: 0.196\n",
        grid.resolution
    )
}

/// Cells above 0 are occupied. It works in place, as the largest grids are large.
pub(crate) fn pgm(grid: Grid) -> Vec<u8> {
    let shade = |cell: i8| match cell {
        ..0 => UNKNOWN_GREY,
        0 => 254,
        1.. => 0,
    };
    let mut bytes: Vec<u8> = grid.cells.into_iter().map(shade).collect();
    bytes.reverse();
    bytes.chunks_mut(grid.width).for_each(<[u8]>::reverse);
    let header = format!("P5\n{} {}\n255\n", grid.width, grid.height);
    bytes.reserve_exact(header.len());
    bytes.splice(..0, header.bytes());
    bytes
}
