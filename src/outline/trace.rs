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

    /// The steps of borders that begin in a box of corners, or on its edge.
    pub(crate) fn all_in(bitmap: &Bitmap, [low, high]: [Corner; 2]) -> impl Iterator<Item = Self> {
        let stretches = (low[1]..=high[1])
            .flat_map(move |y| (low[0]..=high[0]).step_by(64).map(move |x| [x, y]));
        let on_borders = stretches.flat_map(move |[x, y]| {
            let [a, b, c, d] = LEFT_CELLS.map(|[dx, dy]| bitmap.blocked_from(x + dx, y + dy));
            let mut mixed =
                ((a ^ b) | (b ^ c) | (c ^ d)) & u64::MAX >> (63 - (high[0] - x).min(63));
            std::iter::from_fn(move || {
                let offset = (mixed != 0).then(|| mixed.trailing_zeros())?;
                mixed &= mixed - 1;
                Some([x + offset as i32, y])
            })
        });
        on_borders.flat_map(|corner| Self::all_from(bitmap, corner))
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
        let turn = if ahead.is_blocked_on(bitmap, 0) {
            1
        } else if ahead.is_blocked_on(bitmap, 3) {
            0
        } else {
            3
        };
        let heading = (self.heading + turn) % 4;
        Self { from, heading }
    }

    /// The first step after the border's next corner.
    #[inline(always)]
    fn after_corner(mut self, bitmap: &Bitmap) -> Self {
        loop {
            let next = self.next(bitmap);
            if next.heading != self.heading {
                return next;
            }
            let [mut x, mut y] = next.from;
            let cells = |x, y| bitmap.blocked_from(x, y);
            let is_edge =
                |free, blocked, y| !bitmap.is_blocked(free, y) & bitmap.is_blocked(blocked, y);
            // On to the last step of the straight, or of the 64 cells that one word shows.
            match self.heading {
                0 => x += (!cells(x, y) & cells(x, y - 1)).trailing_ones() as i32 - 1,
                2 => x -= (cells(x - 64, y) & !cells(x - 64, y - 1)).leading_ones() as i32 - 1,
                1 => {
                    while is_edge(x - 1, x, y + 1) {
                        y += 1
                    }
                }
                _ => {
                    while is_edge(x, x - 1, y - 2) {
                        y -= 1
                    }
                }
            }
            self.from = [x, y];
        }
    }

    /// Walks on until `stop` accepts a step, and appends the corners on the way, that step's too.
    #[inline]
    pub(crate) fn follow(
        mut self,
        bitmap: &Bitmap,
        corners: &mut Vec<Corner>,
        mut stop: impl FnMut(Self) -> bool,
    ) {
        loop {
            let next = self.next(bitmap);
            if next.heading != self.heading {
                corners.push(next.from);
            }
            if stop(next) {
                return;
            }
            self = next;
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
