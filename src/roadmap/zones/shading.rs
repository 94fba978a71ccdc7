//! The weights that one grid gives, with borders simple enough to search among.

use nalgebra::Isometry2;

use super::bands::{Bands, Palette};
use super::borders;
use crate::geometry::{Point, cross};
use crate::map::Grid;
use crate::outline::CellRule;

/// Borders with this many corners or fewer stay as they are.
const FEW_CORNERS: usize = 200;
/// Corners that may stand in the open, where each is work for the search.
const MOST_OPEN_CORNERS: usize = 1_500;
/// Corners in all, with those beside blocked cells.
const MOST_CORNERS: usize = 40_000;
const MOST_RUNS: usize = 400_000;
/// How far a border may move, in blocks: just enough to make a line of any flight of stairs.
const TOLERANCE: f64 = 1.0;

#[derive(Debug)]
pub(super) struct Shading {
    palette: Palette,
    bands: Bands,
    /// From the grid's frame to the world.
    frame: Isometry2<f64>,
    resolution: f64,
    speck_area: f64,
    /// In the world's frame.
    pub(super) borders: Vec<Vec<Point>>,
}

/// A grid, and what makes weights of its cells.
pub(super) struct Shades<'a> {
    pub(super) grid: &'a Grid,
    pub(super) palette: Palette,
    pub(super) rule: CellRule,
    /// Patches of this many square metres or fewer have no weight.
    pub(super) speck_area: f64,
}

impl Shading {
    /// Takes ever larger blocks of cells, until the borders have few enough corners.
    pub(super) fn new(shades: Shades) -> Self {
        let (grid, mut block) = (shades.grid, 1);
        loop {
            if let Some(bands) = Bands::read(grid, &shades.palette, block, MOST_RUNS)
                && let Some(borders) = shades.borders(&bands)
            {
                return Self {
                    palette: shades.palette,
                    bands,
                    frame: grid.frame(),
                    resolution: grid.resolution,
                    speck_area: shades.speck_area,
                    borders,
                };
            }
            block *= 2;
        }
    }

    /// Whether the grid still gives these weights, as it does when only obstacles come and go.
    pub(super) fn shows(&self, shades: &Shades) -> bool {
        let grid = shades.grid;
        let read = || Bands::read(grid, &self.palette, self.bands.block, MOST_RUNS);
        (self.frame, self.resolution) == (grid.frame(), grid.resolution)
            && (&self.palette, self.speck_area) == (&shades.palette, shades.speck_area)
            && read().is_some_and(|bands| bands == self.bands)
    }

    /// The band of the block at a point of the world.
    pub(super) fn band_at(&self, world: Point) -> usize {
        let side = self.resolution * self.bands.block as f64;
        let block = self.frame.inverse_transform_point(&world) / side;
        match block.x >= 0.0 && block.y >= 0.0 {
            true => self.bands.band_at(block.x as u32, block.y as usize).into(),
            false => 0,
        }
    }

    /// By band.
    pub(super) fn weights(&self) -> &[f64] {
        &self.palette.weights
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let borders = self.borders.iter().map(|line| size_of_val(&line[..]));
        self.bands.memory_bytes() + borders.sum::<usize>()
    }
}

impl Shades<'_> {
    /// `None` if they have too many corners.
    fn borders(&self, bands: &Bands) -> Option<Vec<Vec<Point>>> {
        let side = self.grid.resolution * bands.block as f64;
        let mut lines = borders::trace(bands);
        lines.retain(|line| !is_speck(bands, line, self.speck_area / (side * side)));
        if lines.iter().map(Vec::len).sum::<usize>() > FEW_CORNERS {
            for line in &mut lines {
                *line = borders::simplified(line, TOLERANCE);
            }
        }
        let corners = || lines.iter().flatten();
        let open = corners().filter(|&&corner| self.is_open(corner * bands.block as f64));
        if corners().count() > MOST_CORNERS || open.count() > MOST_OPEN_CORNERS {
            return None;
        }
        let frame = self.grid.frame();
        for corner in lines.iter_mut().flatten() {
            *corner = frame * (*corner * side);
        }
        Some(lines)
    }

    /// Whether no cell at this corner of the grid's cells is blocked.
    fn is_open(&self, corner: Point) -> bool {
        let Grid { width, height, .. } = *self.grid;
        let near = |at: f64, count: usize| {
            [(at as usize).saturating_sub(1), at as usize].map(|index| index.min(count - 1))
        };
        let is_free = |x: usize, y: usize| !self.rule.blocks(self.grid.cells[y * width + x]);
        (near(corner.y, height).into_iter())
            .all(|y| near(corner.x, width).into_iter().all(|x| is_free(x, y)))
    }
}

/// Whether the line is a loop round a weighted patch of at most `area` blocks.
fn is_speck(bands: &Bands, line: &[Point], area: f64) -> bool {
    let sides = line.windows(2);
    let twice: f64 = sides
        .map(|ends| cross(ends[0].coords, ends[1].coords))
        .sum();
    // A loop begins at the lower-left corner of a block inside it.
    let inside = bands.band_at(line[0].x as u32, line[0].y as usize);
    line.first() == line.last() && inside != 0 && twice.abs() <= 2.0 * area * (1.0 + 1e-9)
}
