//! A plain 8-connected A* on the inflated grid, as grid planners work.

use cdt_planner::{Grid, MapOptions, Point, internals};
use nalgebra::Isometry2;
use pathfinding::prelude::astar;

const STRAIGHT: u32 = 1000;
const DIAGONAL: u32 = 1414;

/// From a grid's own frame, in metres, to the world.
pub fn frame(grid: &Grid) -> Isometry2<f64> {
    let (_, _, [x, y, yaw], _) = internals::grid_parts(grid);
    Isometry2::new([x, y].into(), yaw)
}

pub fn is_blocked(cell: i8) -> bool {
    cell.cast_unsigned() >= MapOptions::default().occupied_threshold
}

pub struct Inflated {
    /// With a border of blocked cells, so that no step needs a bounds check.
    pub blocked: Vec<bool>,
    pub width: i32,
    frame: Isometry2<f64>,
    pub resolution: f64,
}

impl Inflated {
    /// Blocks each cell whose centre is within the clearance of a blocked cell's.
    pub fn new(grid: &Grid, clearance: f64) -> Self {
        let ([columns, rows], resolution, _, cells) = internals::grid_parts(grid);
        let (width, height) = (columns + 2, rows + 2);
        let mut solid = vec![true; width * height];
        for (y, row) in cells.chunks(columns).enumerate() {
            let padded = solid[(y + 1) * width + 1..].iter_mut();
            padded
                .zip(row)
                .for_each(|(to, &cell)| *to = is_blocked(cell));
        }
        let is_free = |index: usize| solid.get(index) == Some(&false);
        let borders_free = |at: usize| {
            [1, width]
                .into_iter()
                .any(|step| is_free(at + step) || is_free(at.wrapping_sub(step)))
        };
        let radius = clearance / resolution;
        let mut blocked = solid.clone();
        for index in (0..solid.len()).filter(|&index| solid[index] && borders_free(index)) {
            let (x, y) = (index % width, index / width);
            for row in y.saturating_sub(radius as usize)..height.min(y + radius as usize + 1) {
                let reach = (radius.powi(2) - (row.abs_diff(y) as f64).powi(2)).sqrt() as usize;
                blocked[row * width..][x.saturating_sub(reach)..width.min(x + reach + 1)]
                    .fill(true);
            }
        }
        Self {
            blocked,
            width: width as i32,
            frame: frame(grid),
            resolution,
        }
    }

    pub fn cell_at(&self, point: Point) -> i32 {
        let cell = self.frame.inverse_transform_point(&point) / self.resolution;
        (cell.y as i32 + 1) * self.width + cell.x as i32 + 1
    }

    pub fn length(&self, start: Point, goal: Point) -> Option<f64> {
        let width = self.width;
        let [start, goal] = [start, goal].map(|end| self.cell_at(end));
        let straight = [1, -1, width, -width].map(|step| (step, STRAIGHT));
        let diagonal = [width + 1, width - 1, 1 - width, -1 - width].map(|step| (step, DIAGONAL));
        let steps = [straight, diagonal].concat();
        let neighbours = |&cell: &i32| {
            let all = steps.iter().map(move |&(step, cost)| (cell + step, cost));
            all.filter(|&(next, _)| !self.blocked[next as usize])
        };
        let octile = |&cell: &i32| {
            let across = (cell % width).abs_diff(goal % width);
            let up = (cell / width).abs_diff(goal / width);
            STRAIGHT * across.abs_diff(up) + DIAGONAL * across.min(up)
        };
        let (_, cost) = astar(&start, neighbours, octile, |&cell| cell == goal)?;
        Some(f64::from(cost) / f64::from(STRAIGHT) * self.resolution)
    }
}
