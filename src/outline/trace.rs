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
    pub(crate) fn all_from(bitmap: &Bitmap, from: Corner) -> impl Iterator<Item = Self> {
        (0..4)
            .map(move |heading| Self { from, heading })
            .filter(|step| !step.is_blocked_on(bitmap, 0) && step.is_blocked_on(bitmap, 3))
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
    // Every ring has steps to the east. Those not yet walked, a bit each:
    let stride = bitmap.stride;
    let word = |index: usize| bitmap.words.get(index).copied().unwrap_or(0);
    let mut eastward: Vec<u64> = (0..bitmap.words.len() + stride)
        .map(|index| (word(index), word(index.wrapping_sub(stride))))
        .map(|(above, below)| match bitmap.outside_is_blocked {
            true => above & !below,
            false => below & !above,
        })
        .collect();
    // Each run of them has a corner at either end, so a hopeless grid is refused untraced.
    let runs = eastward.iter().filter(|&&bits| bits != 0);
    let runs: usize = runs
        .map(|bits| (bits & !(bits << 1) & !1).count_ones() as usize)
        .sum();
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
            first.follow(bitmap, &mut corners, |step| {
                if step.heading == 0 {
                    let [x, y] = step.from.map(|value| value as usize);
                    eastward[y * stride + x / 64] &= !(1 << (x % 64));
                }
                step == first
            });
            visit(&corners)?;
        }
    }
    Ok(())
}
