//! A grid's cells in a few bands of weight, kept as runs.

use crate::map::Grid;

/// A mask with more greys than this is banded.
const MAX_BANDS: usize = 8;

/// The band of each cell value, and the weight of each band. Band 0 has weight 1.
pub(super) struct Palette {
    /// By the cell's byte.
    band_of: [u8; 256],
    pub(super) weights: Vec<f64>,
}

impl Palette {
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

    pub(super) fn spans<'a>(&'a self, mask: &'a Grid, y: usize) -> impl Iterator<Item = Span> {
        let band_of = |cell: i8| self.band_of[usize::from(cell.cast_unsigned())];
        let row = &mask.cells[y * mask.width..][..mask.width];
        let runs = row.chunk_by(move |&a, &b| band_of(a) == band_of(b));
        let spans = runs.scan(0, move |end, run| {
            let begins = std::mem::replace(end, *end + run.len() as u32);
            Some(([begins, *end], band_of(run[0])))
        });
        spans.filter(|span| span.1 != 0)
    }
}

/// A range of a row's columns, and its band, which is not 0.
pub(super) type Span = ([u32; 2], u8);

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
    pub(super) fn read<Spans: Iterator<Item = Span>>(
        [width, height]: [usize; 2],
        spans: impl Fn(usize) -> Spans,
        block: usize,
        most_runs: usize,
    ) -> Option<Self> {
        let (mut runs, mut row_ends) = (Vec::<Run>::new(), Vec::new());
        let mut sums = vec![0; width.div_ceil(block)];
        for first in (0..height).step_by(block) {
            let rows = first..height.min(first + block);
            let mut add = |([from, to], band): Span| {
                // Only a run that returned to band 0 can end where this one begins.
                let row_begins = row_ends.last().copied().unwrap_or(0);
                if runs.len() > row_begins && runs.pop_if(|last| last.0 == from).is_some() {
                    runs.extend((runs[runs.len() - 1].1 != band).then_some((from, band)));
                } else {
                    runs.push((from, band));
                }
                runs.push((to, 0));
            };
            if block == 1 {
                spans(first).for_each(add);
            } else {
                for ([from, to], band) in rows.clone().flat_map(&spans) {
                    let (from, to) = (from as usize, to as usize);
                    for (sum, column) in sums[from / block..to.div_ceil(block)]
                        .iter_mut()
                        .zip(from / block..)
                    {
                        *sum += usize::from(band)
                            * (to.min((column + 1) * block) - from.max(column * block));
                    }
                }
                for (column, sum) in sums.iter_mut().enumerate().filter(|(_, sum)| **sum > 0) {
                    let count = rows.len() * block.min(width - column * block);
                    let band = ((std::mem::take(sum) + count / 2) / count) as u8;
                    if band != 0 {
                        add(([column as u32, column as u32 + 1], band));
                    }
                }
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
