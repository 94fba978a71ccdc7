//! Which cells of a grid are blocked, one bit a cell.

use super::span::Span;
use crate::map::MapOptions;

/// Which cell values block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CellRule {
    pub(crate) threshold: u8,
    pub(crate) unknown_blocks: bool,
}

impl CellRule {
    pub(crate) fn for_map(options: &MapOptions) -> Self {
        Self {
            threshold: options.occupied_threshold,
            unknown_blocks: !options.allow_unknown,
        }
    }

    pub(crate) fn for_mask(options: &MapOptions) -> Self {
        Self {
            threshold: options.mask_threshold(),
            unknown_blocks: false,
        }
    }

    pub(crate) fn blocks(self, cell: i8) -> bool {
        u8::try_from(cell).map_or(self.unknown_blocks, |value| value >= self.threshold)
    }

    /// A bit for each cell: whether it blocks, and whether it is unknown.
    #[inline(always)]
    pub(crate) fn classify(self, cells: &[i8; 64]) -> (u64, u64) {
        const ONES: u64 = 0x0101_0101_0101_0101;
        const TOPS: u64 = ONES << 7;
        // The product lines up the top bits of eight bytes in the highest byte.
        let gather = |bytes: u64| ((bytes & TOPS) >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56;

        let eights = cells.as_chunks::<8>().0;
        let bytes = |index: usize| u64::from_le_bytes(eights[index].map(i8::cast_unsigned));
        let first = ONES * u64::from(cells[0].cast_unsigned());
        if (0..8).fold(0, |differing, index| differing | (bytes(index) ^ first)) == 0 {
            let all = |holds: bool| if holds { u64::MAX } else { 0 };
            return (all(self.blocks(cells[0])), all(cells[0] < 0));
        }
        let (mut occupied, mut unknown) = (0, 0);
        let carry = ONES * u64::from(128 - self.threshold);
        for index in 0..8 {
            unknown |= gather(bytes(index)) << (8 * index);
            occupied |= gather((bytes(index) & !TOPS) + carry) << (8 * index);
        }
        match self.unknown_blocks {
            true => (occupied | unknown, unknown),
            false => (occupied & !unknown, unknown),
        }
    }
}

/// Blocked and free cells, on a plane whose other cells are all alike.
#[derive(Clone, Debug)]
pub(crate) struct Bitmap {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) stride: usize,
    /// Set where a cell differs from the outside.
    pub(super) words: Vec<u64>,
    pub(super) outside_is_blocked: bool,
}

impl Bitmap {
    /// Every cell like those outside.
    pub(crate) fn new(width: usize, height: usize, outside_is_blocked: bool) -> Self {
        let stride = width.div_ceil(64);
        Self {
            width,
            height,
            stride,
            words: vec![0; stride * height],
            outside_is_blocked,
        }
    }

    /// Sets a part of a row from its blocked cells.
    #[inline]
    pub(crate) fn set(&mut self, span: &Span, bits: &[u64]) {
        let outside = if self.outside_is_blocked { u64::MAX } else { 0 };
        let row = &mut self.words[span.y * self.stride..][..self.stride];
        for (word, bits) in row[span.words.clone()].iter_mut().zip(bits) {
            *word = bits ^ outside;
        }
        row[self.stride - 1] &= u64::MAX >> (64 * self.stride - self.width);
    }

    /// A bit for each cell that differs from the outside.
    pub(crate) fn words(&self, span: &Span) -> &[u64] {
        &self.words[span.y * self.stride..][span.words.clone()]
    }

    #[inline(always)]
    pub(crate) fn is_blocked(&self, x: i32, y: i32) -> bool {
        // A negative index wraps to a huge one.
        let (x, y) = (x as usize, y as usize);
        let differs = x < self.width
            && y < self.height
            && self.words[y * self.stride + x / 64] >> (x % 64) & 1 == 1;
        differs != self.outside_is_blocked
    }

    /// How many of these rows, from the first on, have the cells in column `x` and the next one
    /// blocked like this. The two must differ.
    #[inline(always)]
    pub(super) fn rows_like(
        &self,
        x: i32,
        rows: impl Iterator<Item = i32>,
        blocked: [bool; 2],
    ) -> i32 {
        let column = |x: i32, is_blocked: bool| {
            let bit = u64::from((x as usize) < self.width) << (x & 63);
            let index = (x as usize / 64).min(self.stride - 1);
            (index, bit, is_blocked != self.outside_is_blocked)
        };
        let columns = [column(x, blocked[0]), column(x + 1, blocked[1])];
        let is_alike = |&y: &i32| {
            let has = |(index, bit, differs): (usize, u64, bool)| {
                (self.words[y as usize * self.stride + index] & bit != 0) == differs
            };
            (y as usize) < self.height && has(columns[0]) & has(columns[1])
        };
        rows.take_while(is_alike).count() as i32
    }

    /// A bit for each of the 64 cells from this one rightwards, set where it is blocked.
    #[inline(always)]
    pub(crate) fn blocked_from(&self, x: i32, y: i32) -> u64 {
        let word = |index: i32| match (index as usize) < self.stride && (y as usize) < self.height {
            true => u128::from(self.words[y as usize * self.stride + index as usize]),
            false => 0,
        };
        let differs = ((word(x >> 6) | word((x >> 6) + 1) << 64) >> (x & 63)) as u64;
        if self.outside_is_blocked {
            !differs
        } else {
            differs
        }
    }
}
