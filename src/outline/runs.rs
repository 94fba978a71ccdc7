//! The runs of cells in each row of a grid, in a tree whose copies share all that they leave alone.

use std::ops::Range;
use std::sync::Arc;

use super::row_bits::{RowBits, append_bounds};
use super::span::Span;

/// The rows of a band, and the bands of a block.
const FAN_OUT: usize = 16;

/// Which of a row's two lists.
pub(super) const BLOCKED: usize = 0;
pub(super) const UNKNOWN: usize = 1;

/// For each row, the columns where its blocked runs begin and end, then those of its unknown runs.
#[derive(Clone)]
struct Band {
    bounds: Vec<u32>,
    /// Where each list of bounds begins, and the last one ends.
    starts: [u32; 2 * FAN_OUT + 1],
}

impl Default for Band {
    fn default() -> Self {
        Self {
            bounds: Vec::new(),
            starts: [0; 2 * FAN_OUT + 1],
        }
    }
}

impl Band {
    fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    fn list(&self, list: usize) -> &[u32] {
        &self.bounds[self.range(list)]
    }

    fn replace(&mut self, list: usize, part: Range<usize>, bounds: &[u32]) {
        let (first, length) = (self.starts[list] as usize, self.bounds.len());
        let (from, new_length) = (first + part.start, length - part.len() + bounds.len());
        self.bounds.resize(length.max(new_length), 0);
        self.bounds
            .copy_within(first + part.end..length, from + bounds.len());
        self.bounds[from..][..bounds.len()].copy_from_slice(bounds);
        self.bounds.truncate(new_length);
        for start in &mut self.starts[list + 1..] {
            *start = *start - part.len() as u32 + bounds.len() as u32;
        }
    }

    fn blocks_all_of(&self, earlier: &Self) -> bool {
        (0..FAN_OUT).all(|row| {
            let [now, before] = [self, earlier].map(|band| band.list(2 * row + BLOCKED));
            now == before || covers(now.as_chunks().0, before.as_chunks().0)
        })
    }
}

fn covers(now: &[[u32; 2]], before: &[[u32; 2]]) -> bool {
    let mut runs = now.iter().peekable();
    before.iter().all(|&[from, to]| {
        runs.next_if_eq(&&[from, to]).is_some() || {
            while runs.next_if(|&&[_, end]| end < to).is_some() {}
            runs.peek().is_some_and(|&&[start, _]| start <= from)
        }
    })
}

#[derive(Clone)]
pub(super) struct Runs {
    blocks: Vec<Arc<[Arc<Band>]>>,
}

impl Runs {
    /// Empty beyond the last row.
    pub(super) fn bounds(&self, y: usize, kind: usize) -> &[u32] {
        let block = self.blocks.get(y / FAN_OUT / FAN_OUT);
        let band = block.and_then(|bands| bands.get(y / FAN_OUT % FAN_OUT));
        band.map_or(&[], |band| band.list(y % FAN_OUT * 2 + kind))
    }

    /// Returns the bytes that this took.
    pub(super) fn set(&mut self, span: &Span, bits: &RowBits, scratch: &mut Vec<u32>) -> usize {
        let [left, right] = [span.words.start, span.words.end].map(|word| 64 * word as u32);
        let (y, mut bytes) = (span.y, 0);
        for (kind, words) in [(BLOCKED, &bits.blocked), (UNKNOWN, &bits.unknown)] {
            let old = self.bounds(y, kind);
            if old.is_empty() && words.iter().all(|&word| word == 0) {
                continue;
            }
            let from = old.partition_point(|&bound| bound < left);
            let to = old.partition_point(|&bound| bound <= right);
            scratch.clear();
            append_bounds(words, left, [from % 2 == 1, to % 2 == 1], scratch);
            if !old[from..to].iter().eq(&*scratch) {
                let block = Arc::make_mut(&mut self.blocks[y / FAN_OUT / FAN_OUT]);
                let band = Arc::make_mut(&mut block[y / FAN_OUT % FAN_OUT]);
                band.replace(y % FAN_OUT * 2 + kind, from..to, scratch);
                bytes += 2 * size_of_val(&scratch[..]);
            }
        }
        bytes
    }

    /// Whether every cell is blocked that is in an `earlier` state of the same grid. `proven` holds
    /// rows for which that is known, and gains those for which it is found.
    pub(super) fn blocks_all_of(&self, earlier: &Self, proven: &mut Self) -> bool {
        let blocks = self.blocks.iter().zip(&earlier.blocks);
        blocks
            .zip(&mut proven.blocks)
            .all(|((now, before), proven)| {
                if Arc::ptr_eq(now, proven) {
                    return true;
                }
                let mut bands = now.iter().zip(&**before).zip(&**proven);
                let holds = bands.all(|((now, before), proven)| {
                    Arc::ptr_eq(now, proven) || now.blocks_all_of(before)
                });
                if holds {
                    *proven = now.clone();
                }
                holds
            })
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let bands = self.blocks.iter().flat_map(|bands| bands.iter());
        bands
            .map(|band| size_of::<Band>() + 4 * band.bounds.capacity())
            .sum()
    }
}

/// Takes a grid's rows in rising order.
#[derive(Default)]
pub(super) struct RunsWriter {
    bands: Vec<Arc<Band>>,
    open: Band,
    rows: usize,
}

impl RunsWriter {
    /// `is_repeat` if the bits are those of the row before. Returns the bytes that this took.
    pub(super) fn push(&mut self, bits: &RowBits, is_repeat: bool) -> usize {
        let (length, band) = (self.open.bounds.len(), &mut self.open);
        for (kind, words) in [(BLOCKED, &bits.blocked), (UNKNOWN, &bits.unknown)] {
            let list = 2 * self.rows + kind;
            match is_repeat && self.rows > 0 {
                true => band.bounds.extend_from_within(band.range(list - 2)),
                false => append_bounds(words, 0, [false; 2], &mut band.bounds),
            }
            band.starts[list + 1] = band.bounds.len() as u32;
        }
        let bytes = 2 * size_of_val(&band.bounds[length..]);
        self.rows += 1;
        if self.rows == FAN_OUT {
            self.close_band();
        }
        bytes
    }

    fn close_band(&mut self) {
        self.open.starts[2 * self.rows..].fill(self.open.bounds.len() as u32);
        self.bands.push(Arc::new(self.open.clone()));
        self.open.bounds.clear();
        self.rows = 0;
    }

    pub(super) fn finish(mut self) -> Runs {
        if self.rows > 0 {
            self.close_band();
        }
        let blocks = self.bands.chunks(FAN_OUT).map(Arc::from).collect();
        Runs { blocks }
    }
}
