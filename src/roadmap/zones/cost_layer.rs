//! The weights that one grid gives, with borders simple enough to search among.

use std::sync::Arc;

use nalgebra::Isometry2;

use super::bands::{Bands, Palette, Span};
use super::borders;
use crate::geometry::Point;
use crate::map::Grid;
use crate::outline::Cells;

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
pub(super) struct CostLayer {
    /// By band.
    pub(super) weights: Vec<f64>,
    bands: Bands,
    /// From the grid's frame to the world.
    frame: Isometry2<f64>,
    resolution: f64,
    /// In the world's frame.
    pub(super) borders: Vec<Vec<Point>>,
}

impl CostLayer {
    pub(super) fn of_unknown(old: Option<&Arc<Self>>, cells: &Cells, weight: f64) -> Arc<Self> {
        let spans = |y| cells.unknown_runs(y).iter().map(|&run| (run, 1));
        Self::of(old, cells, &[1.0, weight], spans)
    }

    /// A grey of 100 has `top_weight`. Those from `threshold` on block, and have none.
    pub(super) fn of_greys(
        old: Option<&Arc<Self>>,
        (mask, cells): (&Grid, &Cells),
        top_weight: f64,
        threshold: u8,
    ) -> Arc<Self> {
        let palette = Palette::of_greys(mask, top_weight, threshold);
        Self::of(old, cells, &palette.weights, |y| palette.spans(mask, y))
    }

    /// The `old` one if it still holds, as it does while only obstacles come and go. A new one
    /// takes ever larger blocks of cells, until its borders have few enough corners.
    fn of<Spans: Iterator<Item = Span>>(
        old: Option<&Arc<Self>>,
        cells: &Cells,
        weights: &[f64],
        spans: impl Fn(usize) -> Spans,
    ) -> Arc<Self> {
        let read = |block| Bands::read([cells.width, cells.height], &spans, block, MOST_RUNS);
        if let Some(old) = old
            && (old.frame, old.resolution, &old.weights[..])
                == (cells.frame, cells.resolution, weights)
            && read(old.bands.block).is_some_and(|bands| bands == old.bands)
        {
            return old.clone();
        }
        let mut block = 1;
        loop {
            if let Some(bands) = read(block)
                && let Some(borders) = simple_borders(&bands, cells)
            {
                return Arc::new(Self {
                    weights: weights.to_vec(),
                    bands,
                    frame: cells.frame,
                    resolution: cells.resolution,
                    borders,
                });
            }
            block *= 2;
        }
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

    pub(super) fn memory_bytes(&self) -> usize {
        let borders = self.borders.iter().map(|line| size_of_val(&line[..]));
        self.bands.memory_bytes() + borders.sum::<usize>()
    }
}

/// `None` if they have too many corners.
fn simple_borders(bands: &Bands, cells: &Cells) -> Option<Vec<Vec<Point>>> {
    let mut lines = borders::trace(bands);
    let is_exact = lines.iter().map(Vec::len).sum::<usize>() <= FEW_CORNERS;
    let side = cells.resolution * bands.block as f64;
    for line in &mut lines {
        if !is_exact {
            *line = borders::simplified(line, TOLERANCE);
        }
        for corner in line {
            *corner = cells.frame * (*corner * side);
        }
    }
    let corners = || lines.iter().flatten();
    let open = corners().filter(|&&corner| !cells.blocks_within(corner, 1.5 * cells.resolution));
    (corners().count() <= MOST_CORNERS && open.count() <= MOST_OPEN_CORNERS).then_some(lines)
}
