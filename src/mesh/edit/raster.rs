//! The cells of a grid as its mesh shows them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::keepout::Keepout;
use super::retrace::Window;
use crate::map::{Grid, MapOptions};
use crate::outline::{Bitmap, Budget, CellRule, Cells, RowBits, Shortfall, Span, Specks};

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
        let (rule, mut specks) = (CellRule::for_map(options), Specks::new(grid, options));
        if let Some(specks) = &mut specks {
            specks.update(grid, rule, &mut Vec::from_iter(0..grid.height));
        }
        let (mut bitmap, mut row) = (Bitmap::new(grid.width, grid.height, true), Vec::new());
        let cells = Cells::read(
            grid,
            rule,
            specks.as_ref(),
            source.budget,
            0,
            |y, blocked| {
                let span = Span::row(grid, y);
                let Some(keepout) = source.keepout else {
                    return bitmap.set(&span, blocked);
                };
                blocked.clone_into(&mut row);
                keepout.block(&span, &mut row);
                bitmap.set(&span, &row);
            },
        )?;
        Ok(Self {
            cells: Arc::new(cells),
            bitmap,
            specks,
        })
    }

    /// Follows a change to these cells, and returns boxes round the bitmap's cells that changed.
    pub(super) fn update(
        &mut self,
        source: GridSource,
        mut spans: Vec<Span>,
    ) -> Result<Vec<Window>, Shortfall> {
        let (grid, rule) = (source.grid, CellRule::for_map(source.options));
        if let Some(specks) = &mut self.specks {
            let mut rows = spans.iter().map(|span| span.y).collect();
            specks.update(grid, rule, &mut rows);
            spans = rows.into_iter().map(|y| Span::row(grid, y)).collect();
        }
        let (cells, mut bits, mut bytes) = (Arc::make_mut(&mut self.cells), RowBits::default(), 0);
        let (mut windows, mut scratch, mut before) = (BTreeMap::new(), Vec::new(), Vec::new());
        for span in &spans {
            bits.read(grid, span, rule);
            if let Some(specks) = &self.specks {
                specks.clear_row(span.y, &mut bits);
            }
            bytes += cells.set(span, &bits, &mut scratch);
            source.budget.check(bytes, bytes)?;
            if let Some(keepout) = source.keepout {
                keepout.block(span, &mut bits.blocked);
            }
            self.bitmap.words(span).clone_into(&mut before);
            self.bitmap.set(span, &bits.blocked);
            let now = self.bitmap.words(span);
            let changes = before.iter().zip(now).map(|(before, now)| before ^ now);
            for (word, bits) in span
                .words
                .clone()
                .zip(changes)
                .filter(|&(_, bits)| bits != 0)
            {
                let left = (64 * word + bits.trailing_zeros() as usize) as i32;
                let right = (64 * word + 64 - bits.leading_zeros() as usize) as i32;
                let (tile, y) = ((span.y / TILE_ROWS, word), span.y as i32);
                let [low, high] = windows.entry(tile).or_insert([[left, y], [right, y + 1]]);
                *low = [low[0].min(left), low[1].min(y)];
                *high = [high[0].max(right), high[1].max(y + 1)];
            }
        }
        Ok(joined(windows.into_values()))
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
