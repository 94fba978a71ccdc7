//! Free space as cells. A cell is free only if all of it is, so the grid is as safe as its source.

use nalgebra::Isometry2;

use crate::geometry::{Point, Vector, between, left_of};
use crate::map::formats::write::uniform_grid;
use crate::map::{Grid, MapError};
use crate::outline::enclose;
use crate::roadmap::Roadmap;

const OCCUPIED: i8 = 100;
const UNKNOWN: i8 = -1;
/// In cells. An outline that is this near the side of a cell runs along it.
const ROUNDING: f64 = 1e-6;

/// What the edge of the map is.
#[derive(Clone, Copy)]
pub(super) enum Rim<'a> {
    /// A wall, which a localiser must find in the map.
    Wall,
    /// Nothing that a sensor sees.
    Open,
    /// That of a grid, whose unknown cells stay unknown.
    Cells { grid: &'a Grid, threshold: u8 },
}

/// The grid has no yaw, because AMCL and Nav2's costmaps ignore one.
pub(super) fn rasterise(roadmap: &Roadmap, resolution: f64, rim: Rim) -> Result<Grid, MapError> {
    let mut grid = blank(roadmap.bounds(), resolution, rim)?;
    let origin = Point::new(grid.origin[0], grid.origin[1]);
    let in_cells = |point: Point| Point::from((point - origin) / resolution);

    let areas = roadmap.free_areas();
    let rings = areas
        .iter()
        .flat_map(|area| area.holes.iter().chain([&area.outer]));
    let borders: Vec<[Point; 2]> = rings
        .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
        .map(|(&a, &b)| [a, b].map(in_cells))
        .collect();
    free_inside(&mut grid, &borders);
    for [a, b] in borders {
        // Moved into the obstacle, it spares a cell that it only runs along.
        let step = between(a, b).normalize() * ROUNDING;
        let inwards = -left_of(step);
        block_line(
            &mut grid,
            [a + 2.0 * step + inwards, b - 2.0 * step + inwards],
        );
    }
    for line in roadmap
        .thin_walls()
        .chain(roadmap.posts().map(|post| [post; 2]))
    {
        block_line(&mut grid, line.map(in_cells));
    }
    if let Rim::Cells {
        grid: source,
        threshold,
    } = rim
    {
        keep_unknown(&mut grid, source, threshold);
    }
    Ok(grid)
}

/// All occupied. Unless it follows another grid, its cells begin at multiples of their size.
fn blank([low, high]: [Point; 2], resolution: f64, rim: Rim) -> Result<Grid, MapError> {
    let up = |metres: f64| (metres / resolution - ROUNDING).ceil();
    let down = |metres: f64| (metres / resolution + ROUNDING).floor();
    let between = |first: Point, end: Point| (first * resolution, end - first);
    let (origin, size) = match rim {
        Rim::Wall => between(low.map(|at| down(at) - 1.0), high.map(|at| up(at) + 1.0)),
        Rim::Open => between(low.map(up), high.map(down)),
        Rim::Cells { .. } => (low, (high - low).map(up)),
    };
    uniform_grid(
        [size.x as usize, size.y as usize],
        resolution,
        origin,
        OCCUPIED,
    )
}

/// Frees the cells whose centres are inside, by the even-odd rule.
fn free_inside(grid: &mut Grid, borders: &[[Point; 2]]) {
    let first_centre_from = |at: f64, count: usize| ((at - 0.5).ceil() as usize).min(count);
    let mut crossings = vec![Vec::new(); grid.height];
    for &[a, b] in borders {
        let [low, high] = [a.y.min(b.y), a.y.max(b.y)].map(|y| first_centre_from(y, grid.height));
        for (row, crossings) in (low..).zip(&mut crossings[low..high]) {
            crossings.push(first_centre_from(
                x_at([a, b], row as f64 + 0.5),
                grid.width,
            ));
        }
    }
    for (row, mut columns) in grid.cells.chunks_mut(grid.width).zip(crossings) {
        columns.sort_unstable();
        for &[from, to] in columns.as_chunks().0 {
            row[from..to].fill(0);
        }
    }
}

fn block_line(grid: &mut Grid, [a, b]: [Point; 2]) {
    let (low, high) = (a.y.min(b.y), a.y.max(b.y));
    for row in cells_between(low, high, grid.height) {
        let [from, to] = match a.y == b.y {
            true => [a.x, b.x],
            false => [low.max(row as f64), high.min(row as f64 + 1.0)].map(|y| x_at([a, b], y)),
        };
        let columns = cells_between(from.min(to), from.max(to), grid.width);
        grid.cells[row * grid.width..][columns].fill(OCCUPIED);
    }
}

/// A blocked cell over unknown ones, or over none, is unknown unless it holds something occupied.
fn keep_unknown(grid: &mut Grid, source: &Grid, threshold: u8) {
    let [x, y, yaw] = source.origin;
    let frame = Isometry2::new(Vector::new(x, y), yaw);
    let (origin, resolution) = (Vector::new(grid.origin[0], grid.origin[1]), grid.resolution);
    let in_source = |corner: Point| {
        frame.inverse_transform_point(&(corner * resolution + origin)) / source.resolution
    };
    for (index, cell) in grid
        .cells
        .iter_mut()
        .enumerate()
        .filter(|(_, cell)| **cell != 0)
    {
        let first = Point::new((index % grid.width) as f64, (index / grid.width) as f64);
        let (near, far) = (ROUNDING, 1.0 - ROUNDING);
        let corners = [[near, near], [far, near], [far, far], [near, far]];
        let corners = corners.map(|corner| in_source(first + Vector::from(corner)));
        let [low, high] = enclose(corners).unwrap_or_default();
        let columns = cells_between(low.x, high.x, source.width);
        let mut under = cells_between(low.y, high.y, source.height)
            .flat_map(|row| &source.cells[row * source.width..][columns.clone()]);
        let is_seen = under.clone().min().is_some_and(|&least| least >= 0);
        if !is_seen && under.all(|&value| value < threshold.cast_signed()) {
            *cell = UNKNOWN;
        }
    }
}

/// Those of `count` cells in a line that hold any of the values from `low` to `high`.
fn cells_between(low: f64, high: f64, count: usize) -> std::ops::Range<usize> {
    (low as usize).min(count)..((high.floor() + 1.0) as usize).min(count)
}

fn x_at([a, b]: [Point; 2], y: f64) -> f64 {
    a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y))
}
