//! Follows the border between free and blocked cells, with the free cells on the left.

use super::bitmap::Bitmap;
use super::memory::Budget;
use crate::limits::MAX_VERTICES;
use crate::map::MapError;

/// A point where cells meet, in cells from the grid's lower-left corner.
pub(crate) type Corner = [i32; 2];

/// What a corner takes while its ring is traced and simplified, which may be the only ring.
const CORNER_BYTES: usize = 48;

/// East, north, west and south.
const HEADINGS: [[i32; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
/// By heading, the cell on the left of a step. That on its right comes one before.
const LEFT_CELLS: [[i32; 2]; 4] = [[0, 0], [-1, 0], [-1, -1], [0, -1]];

/// One side of a cell, as part of a border.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) from: Corner,
    heading: usize,
}

impl Step {
    #[inline(always)]
    fn is_blocked_on(self, bitmap: &Bitmap, quarter_turns: usize) -> bool {
        let [x, y] = LEFT_CELLS[(self.heading + quarter_turns) % 4];
        bitmap.is_blocked(self.from[0] + x, self.from[1] + y)
    }

    /// The steps of borders that begin at a corner: two where blocked cells touch there.
    fn all_from(bitmap: &Bitmap, from: Corner) -> impl Iterator<Item = Self> {
        (0..4)
            .map(move |heading| Self { from, heading })
            .filter(|step| !step.is_blocked_on(bitmap, 0) && step.is_blocked_on(bitmap, 3))
    }

    /// A step or more of each straight that begins in a box of corners or runs through it.
    pub(crate) fn samples_in(bitmap: &Bitmap, [low, high]: [Corner; 2], steps: &mut Vec<Self>) {
        for y in low[1]..=high[1] {
            for x in (low[0]..=high[0]).step_by(64) {
                let cells = |[dx, dy]: [i32; 2]| bitmap.blocked_from(x + dx, y + dy);
                let (a, b) = (cells(LEFT_CELLS[0]), cells(LEFT_CELLS[1]));
                let (c, d) = (cells(LEFT_CELLS[2]), cells(LEFT_CELLS[3]));
                let (upright, level) = ((a ^ b) | (c ^ d), (a ^ d) | (b ^ c));
                // One that runs through crosses the lowest row or the leftmost column.
                let first_row = if y == low[1] { u64::MAX } else { 0 };
                let first_column = u64::from(x == low[0]);
                let inside = u64::MAX >> (63 - (high[0] - x).min(63));
                let mut places = (upright & (level | first_row) | level & first_column) & inside;
                while places != 0 {
                    steps.extend(Self::all_from(
                        bitmap,
                        [x + places.trailing_zeros() as i32, y],
                    ));
                    places &= places - 1;
                }
            }
        }
    }

    /// Among the first steps after a ring's corners, [`rings`] begins with the least of these.
    pub(crate) fn rank(self) -> (bool, i32, i32) {
        (self.heading != 0, self.from[1], self.from[0])
    }

    /// The first step of the border that a side between two of its corners stands for.
    pub(crate) fn along(bitmap: &Bitmap, [from, to]: [Corner; 2]) -> Option<Self> {
        // Of two borders, it is the one whose free cell the side points into.
        Self::all_from(bitmap, from).max_by_key(|step| {
            let [x, y] = LEFT_CELLS[step.heading];
            (2 * x + 1) * (to[0] - from[0]) + (2 * y + 1) * (to[1] - from[1])
        })
    }

    /// Turning left wherever it can joins the blocked cells that touch at a corner.
    #[inline(always)]
    fn next(self, bitmap: &Bitmap) -> Self {
        let [x, y] = HEADINGS[self.heading];
        let from = [self.from[0] + x, self.from[1] + y];
        let ahead = Self { from, ..self };
        let (left, right) = (
            ahead.is_blocked_on(bitmap, 0),
            ahead.is_blocked_on(bitmap, 3),
        );
        let turn = [3, 0, 1, 1][2 * usize::from(left) + usize::from(right)];
        let heading = (self.heading + turn) % 4;
        Self { from, heading }
    }

    /// The first step after the border's next corner.
    #[inline(always)]
    pub(crate) fn after_corner(mut self, bitmap: &Bitmap) -> Self {
        loop {
            let next = self.next(bitmap);
            if next.heading != self.heading {
                return next;
            }
            let [mut x, mut y] = next.from;
            let cells = |x, y| bitmap.blocked_from(x, y);
            // On to the last step of the straight, or of the 64 cells that one word shows.
            match self.heading {
                0 => x += (!cells(x, y) & cells(x, y - 1)).trailing_ones() as i32 - 1,
                2 => x -= (cells(x - 64, y) & !cells(x - 64, y - 1)).leading_ones() as i32 - 1,
                1 => y += bitmap.rows_like(x - 1, y + 1.., [false, true]),
                _ => y -= bitmap.rows_like(x - 1, (i32::MIN..y - 1).rev(), [true, false]),
            }
            self.from = [x, y];
        }
    }
}

/// Calls `visit` with the corners of each closed border.
pub(crate) fn rings(
    bitmap: &Bitmap,
    budget: &Budget,
    mut visit: impl FnMut(&[Corner]) -> Result<(), MapError>,
) -> Result<(), MapError> {
    // Every ring has straights to the east. The first step of those not yet walked, a bit each:
    let stride = bitmap.stride;
    let word = |index: usize| bitmap.words.get(index).copied().unwrap_or(0);
    let mut eastward = vec![0; bitmap.words.len() + stride];
    // Each has a corner at either end, so a hopeless grid is refused untraced.
    let mut runs = 0;
    for (y, row) in eastward.chunks_mut(stride).enumerate() {
        let mut carry = 0;
        for (firsts, index) in row.iter_mut().zip(y * stride..) {
            let (above, below) = (word(index), word(index.wrapping_sub(stride)));
            let steps = (above ^ below)
                & if bitmap.outside_is_blocked {
                    above
                } else {
                    below
                };
            if steps != 0 {
                *firsts = steps & !(steps << 1 | carry);
                runs += firsts.count_ones() as usize;
            }
            carry = steps >> 63;
        }
    }
    if runs > 2 * MAX_VERTICES {
        return Err(super::shapes::too_many_vertices());
    }

    budget.check(2 * runs * CORNER_BYTES, 2 * runs * CORNER_BYTES)?;

    let mut corners = Vec::new();
    for index in 0..eastward.len() {
        while eastward[index] != 0 {
            let x = index % stride * 64 + eastward[index].trailing_zeros() as usize;
            let first = Step {
                from: [x as i32, (index / stride) as i32],
                heading: 0,
            };
            corners.clear();
            let mut step = first;
            while step != first || corners.is_empty() {
                if step.heading == 0 {
                    let [x, y] = step.from.map(|value| value as usize);
                    eastward[y * stride + x / 64] &= !(1 << (x % 64));
                }
                step = step.after_corner(bitmap);
                corners.push(step.from);
            }
            visit(&corners)?;
        }
    }
    Ok(())
}
