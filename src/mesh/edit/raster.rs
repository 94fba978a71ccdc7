//! The cells of a grid as its mesh shows them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::keepout::Keepout;
use super::retrace::Window;
use crate::map::{Grid, MapOptions};
use crate::outline::{Bitmap, Budget, CellRule, Cells, RowBits, Shortfall, Specks};

/// Changed cells are gathered into one window for each tile of 64 columns and this many rows.
const TILE_ROWS: usize = 32;

/// A grid with all that decides which of its cells block.
#[derive(Clone, Copy)]
pub(crate) struct GridSource<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) options: &'a MapOptions,
    pub(crate) keepout: Option<&'a Keepout>,
    pub(crate) budget: &'a Budget,
}

pub(super) struct Raster {
    /// Of the grid alone.
    pub(super) cells: Arc<Cells>,
    /// With the cells of a mask that lines up.
    pub(super) bitmap: Bitmap,
    specks: Option<Specks>,
}

impl Raster {
    pub(super) fn new(source: GridSource) -> Result<Self, Shortfall> {
        let GridSource { grid, options, .. } = source;
        // Up to four planes of bits, and the cells of one speck in a list that doubles.
        let bytes =
            4 * grid.width.div_ceil(64) * 8 * grid.height + 16 * Specks::most_cells(grid, options);
        source.budget.check(bytes, bytes)?;
        let mut raster = Self {
            cells: Arc::new(Cells::free(grid)),
            bitmap: Bitmap::new(grid.width, grid.height, true),
            specks: Specks::new(grid, options),
        };
        raster.read(source, Vec::from_iter(0..grid.height), |_, _| ())?;
        Ok(raster)
    }

    /// Follows a change to these rows, and returns boxes round the bitmap's cells that changed.
    pub(super) fn update(
        &mut self,
        source: GridSource,
        rows: Vec<usize>,
    ) -> Result<Vec<Window>, Shortfall> {
        let mut windows = BTreeMap::new();
        self.read(source, rows, |y, words| {
            for (word, bits) in words.iter().enumerate().filter(|&(_, &bits)| bits != 0) {
                let left = (64 * word + bits.trailing_zeros() as usize) as i32;
                let right = (64 * word + 64 - bits.leading_zeros() as usize) as i32;
                let (tile, y) = ((y / TILE_ROWS, word), y as i32);
                let [low, high] = windows.entry(tile).or_insert([[left, y], [right, y + 1]]);
                *low = [low[0].min(left), low[1].min(y)];
                *high = [high[0].max(right), high[1].max(y + 1)];
            }
        })?;
        Ok(joined(windows.into_values()))
    }

    /// Reports the bits that change in each row.
    fn read(
        &mut self,
        source: GridSource,
        mut rows: Vec<usize>,
        mut changed: impl FnMut(usize, &[u64]),
    ) -> Result<(), Shortfall> {
        let (grid, rule) = (source.grid, CellRule::for_map(source.options));
        if let Some(specks) = &mut self.specks {
            specks.update(grid, rule, &mut rows);
        }
        let (cells, mut bits, mut bytes) = (Arc::make_mut(&mut self.cells), RowBits::default(), 0);
        for y in rows {
            bits.read(grid, y, rule);
            if let Some(specks) = &self.specks {
                specks.clear_row(y, &mut bits);
            }
            bytes += cells.set_row(y, &mut bits);
            source.budget.check(bytes, bytes)?;
            if let Some(keepout) = source.keepout {
                keepout.block_row(y, &mut bits.blocked);
            }
            self.bitmap.replace_row(y, &mut bits.blocked);
            changed(y, &bits.blocked);
        }
        Ok(())
    }
}

/// Makes one window of those in a row that all but fill the box round them.
fn joined(windows: impl Iterator<Item = Window>) -> Vec<Window> {
    // With the margin that is traced again round each.
    let area =
        |[low, high]: Window| i64::from(high[0] - low[0] + 16) * i64::from(high[1] - low[1] + 16);
    let mut all: Vec<Window> = Vec::new();
    for mut window in windows {
        while let Some(&last) = all.last() {
            let low = [0, 1].map(|axis| last[0][axis].min(window[0][axis]));
            let both = [low, [0, 1].map(|axis| last[1][axis].max(window[1][axis]))];
            if area(both) > area(last) + area(window) {
                break;
            }
            window = both;
            all.pop();
        }
        all.push(window);
    }
    all
}
