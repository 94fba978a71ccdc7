//! Names `unknown_speck_area` where a few unknown cells are in the way.

use std::collections::HashSet;

use crate::geometry::{Point, Vector};
use crate::outline::{Cell, Cells};
use crate::roadmap::Roadmap;

/// In square metres. A larger patch is unexplored space.
const LARGEST: f64 = 0.05;
const MOST_CELLS: usize = 1_000;

/// The advice for the largest speck that is beside one of these points in the world.
pub(super) fn advice(roadmap: &Roadmap, points: &[Point]) -> Option<String> {
    let cells = roadmap.terrain().cells()?;
    let areas = points.iter().filter_map(|&point| area_beside(cells, point));
    let area = (areas.reduce(f64::max)? * 1e4 - 1e-3).ceil() / 1e4;
    Some(format!(
        "a speck of unknown cells is in the way, which unknown_speck_area {area} would free"
    ))
}

fn area_beside(cells: &Cells, point: Point) -> Option<f64> {
    let around = |[x, y]: [i32; 2]| (0..9).map(move |step| [x + step % 3 - 1, y + step / 3 - 1]);
    let own = (cells.frame.inverse_transform_point(&point) / cells.resolution).map(f64::floor);
    let is_unknown = |&[x, y]: &[i32; 2]| {
        let middle = own + Vector::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
        cells.at(cells.frame * (middle * cells.resolution)) == Cell::Unknown
    };
    let mut waiting = Vec::from_iter(around([0, 0]).filter(is_unknown));
    let mut patch: HashSet<_> = waiting.iter().copied().collect();
    while let Some(cell) = waiting.pop().filter(|_| patch.len() <= MOST_CELLS) {
        waiting.extend(
            around(cell)
                .filter(is_unknown)
                .filter(|&next| patch.insert(next)),
        );
    }
    let area = patch.len() as f64 * cells.resolution.powi(2);
    ((1..=MOST_CELLS).contains(&patch.len()) && area <= LARGEST).then_some(area)
}
