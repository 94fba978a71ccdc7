//! A grid's cells in a few bands of weight, kept as runs.

use crate::map::Grid;

/// A mask with more greys than this is banded.
const MAX_BANDS: usize = 8;

/// The band of each cell value, and the weight of each band. Band 0 has weight 1.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Palette {
    /// By the cell's byte.
    band_of: [u8; 256],
    pub(super) weights: Vec<f64>,
}

impl Palette {
    pub(super) fn of_unknown(weight: f64) -> Self {
        Self {
            band_of: std::array::from_fn(|byte| u8::from(byte >= 128)),
            weights: vec![1.0, weight],
        }
    }

    /// Neighbouring greys join, rare and alike ones first, and take the weight of their median.
    /// So the shades that were painted stay exact, and their blurred edges do not count.
    pub(super) fn of_greys(mask: &Grid, mask_weight: f64, threshold: u8) -> Self {
        let mut counts = [0_usize; 256];
        for run in mask.cells.chunk_by(|a, b| a == b) {
            counts[usize::from(run[0].cast_unsigned())] += run.len();
        }
        let weight = |grey: usize| 1.0 + (mask_weight - 1.0) * grey as f64 / 100.0;
        let size = |band: &[usize]| band.iter().map(|&grey| counts[grey]).sum::<usize>();
        let median = |band: &[usize]| {
            let (half, mut seen) = (size(band).div_ceil(2), 0);
            let mut greys = band.iter().copied();
            let found = greys.find(|&grey| {
                seen += counts[grey];
                band[0] == 0 || seen >= half
            });
            weight(found.unwrap_or(0))
        };
        let greys = (0..usize::from(threshold)).filter(|&grey| grey == 0 || counts[grey] > 0);
        let mut bands: Vec<Vec<usize>> = greys.map(|grey| vec![grey]).collect();
        while bands.len() > MAX_BANDS + 1 {
            let harm = |upper: usize| {
                let [a, b] = [&bands[upper - 1], &bands[upper]];
                (median(b) / median(a)).ln() * (size(a).min(size(b)) as f64).sqrt()
            };
            let upper = (1..bands.len()).min_by(|&a, &b| harm(a).total_cmp(&harm(b)));
            let upper = upper.unwrap_or(1);
            let joining = bands.remove(upper);
            bands[upper - 1].extend(joining);
        }
        let mut band_of = [0; 256];
        for (band, greys) in bands.iter().enumerate() {
            greys.iter().for_each(|&grey| band_of[grey] = band as u8);
        }
        let weights = bands.iter().map(|band| median(band)).collect();
        Self { band_of, weights }
    }
}

/// The column at which a band begins.
pub(super) type Run = (u32, u8);

/// Square blocks of cells, each in one band. Each row begins in band 0 and returns to it.
#[derive(Debug, PartialEq)]
pub(super) struct Bands {
    /// Cells along a block's side.
    pub(super) block: usize,
    runs: Vec<Run>,
    /// Where each row's runs end.
    row_ends: Vec<usize>,
}

impl Bands {
    /// A block takes the mean band of its cells. `None` past `most_runs`.
    pub(super) fn read(
        grid: &Grid,
        palette: &Palette,
        block: usize,
        most_runs: usize,
    ) -> Option<Self> {
        let (mut runs, mut row_ends) = (Vec::<Run>::new(), Vec::new());
        let band_of = |cell: i8| palette.band_of[usize::from(cell.cast_unsigned())];
        let mut row = vec![0_u8; grid.width.div_ceil(block) + 1];
        let mut sums = vec![0_usize; row.len() - 1];
        for cells in grid.cells.chunks(block * grid.width) {
            if block == 1 {
                (row.iter_mut().zip(cells)).for_each(|(band, &cell)| *band = band_of(cell));
            } else {
                for line in cells.chunks(grid.width) {
                    for (sum, part) in sums.iter_mut().zip(line.chunks(block)) {
                        let bands = part.iter().map(|&cell| usize::from(band_of(cell)));
                        *sum += bands.sum::<usize>();
                    }
                }
                for (column, (band, sum)) in row.iter_mut().zip(&mut sums).enumerate() {
                    let count = cells.len() / grid.width * block.min(grid.width - column * block);
                    *band = ((std::mem::take(sum) + count / 2) / count) as u8;
                }
            }
            let (mut column, mut band) = (0, 0);
            while let Some(skipped) = row[column..].iter().position(|&other| other != band) {
                column += skipped;
                band = row[column];
                runs.push((column as u32, band));
            }
            row_ends.push(runs.len());
            if runs.len() > most_runs {
                return None;
            }
        }
        Some(Self {
            block,
            runs,
            row_ends,
        })
    }

    pub(super) fn height(&self) -> usize {
        self.row_ends.len()
    }

    /// Empty beyond the grid.
    pub(super) fn row(&self, y: usize) -> &[Run] {
        let Some(&end) = self.row_ends.get(y) else {
            return &[];
        };
        &self.runs[y.checked_sub(1).map_or(0, |below| self.row_ends[below])..end]
    }

    pub(super) fn band_at(&self, x: u32, y: usize) -> u8 {
        let row = self.row(y);
        let begun = &row[..row.partition_point(|run| run.0 <= x)];
        begun.last().map_or(0, |run| run.1)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(&self.runs[..]) + size_of_val(&self.row_ends[..])
    }
}
