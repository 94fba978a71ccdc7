//! Drops corners from a traced border by filling its hollows, one triangle at a time.
//!
//! Each triangle is judged against the cells alone, so errors do not add up, and borders can be
//! simplified in any order without ever meeting.

use super::bitmap::Bitmap;
use super::trace::Corner;

pub(crate) struct Simplifier<'a> {
    bitmap: &'a Bitmap,
    tolerance: f64,
    /// The cells, nearest first, that have all of cell (0, 0)'s lower-left quarter within reach.
    covering: Vec<[i32; 2]>,
    /// How far a side may be from the border that it stands for, in cells.
    max_depth: f64,
    /// The corners so far, each with the depth of the side that arrives at it.
    kept: Vec<(Corner, f64)>,
}

impl<'a> Simplifier<'a> {
    /// Adds no point that is farther than `tolerance` cells from a blocked cell.
    pub(crate) fn new(bitmap: &'a Bitmap, tolerance: f64) -> Self {
        let gap = |offset: i32| f64::from(offset).max(-0.5 - f64::from(offset)).max(0.0);
        let farthest = |[x, y]: [i32; 2]| (gap(x).powi(2) + gap(y).powi(2)).sqrt();
        let range = -(tolerance as i32) - 1..=tolerance as i32;
        let mut covering: Vec<_> = (range.clone())
            .flat_map(|x| range.clone().map(move |y| [x, y]))
            .filter(|&cell| cell != [0, 0] && farthest(cell) <= tolerance)
            .collect();
        covering.sort_by(|&a, &b| farthest(a).total_cmp(&farthest(b)));
        Self {
            bitmap,
            tolerance,
            covering,
            max_depth: 4.0 * tolerance + 2.0,
            kept: Vec::new(),
        }
    }

    /// How many cells away from a side a cell can be, and still matter to it.
    pub(crate) fn reach(&self) -> f64 {
        self.max_depth + self.tolerance + 1.0
    }

    /// What remains of a stretch of border, with both its ends.
    pub(crate) fn stretch(&mut self, corners: &[Corner]) -> impl Iterator<Item = Corner> {
        self.sweep(corners, corners.len());
        self.kept.iter().map(|&(corner, _)| corner)
    }

    /// What remains of a closed border: three corners or more.
    pub(crate) fn ring(&mut self, corners: &[Corner]) -> impl ExactSizeIterator<Item = Corner> {
        // A rectangle has nothing to gain, and a free one would lose half its room.
        let spare = if corners.len() > 4 {
            corners.len() - 3
        } else {
            0
        };
        let mut spare = self.sweep(corners, spare);
        let (mut first, mut kept) = (0, std::mem::take(&mut self.kept));
        while spare > 0 {
            let last = kept.len() - 1;
            if let Some(depth) = self.cut(kept[last - 1].0, kept[last], kept[first]) {
                kept[first].1 = depth;
                kept.pop();
            } else if let Some(depth) = self.cut(kept[last].0, kept[first], kept[first + 1]) {
                first += 1;
                kept[first].1 = depth;
            } else {
                break;
            }
            spare -= 1;
        }
        self.kept = kept;
        self.kept[first..].iter().map(|&(corner, _)| corner)
    }

    /// Drops up to `spare` inner corners, and returns how many more it could have.
    fn sweep(&mut self, corners: &[Corner], mut spare: usize) -> usize {
        self.kept.clear();
        for &corner in corners {
            let mut arriving = (corner, 0.0);
            while spare > 0
                && let [.., (before, _), middle] = self.kept[..]
                && let Some(depth) = self.cut(before, middle, arriving)
            {
                self.kept.pop();
                arriving.1 = depth;
                spare -= 1;
            }
            self.kept.push(arriving);
        }
        spare
    }

    /// The depth of a side from `a` to `c`, if it may replace the two that meet at `b`.
    fn cut(&self, a: Corner, b: (Corner, f64), c: (Corner, f64)) -> Option<f64> {
        let (depth, b, c) = (b.1.max(c.1), b.0, c.0);
        let vector = |to: Corner| [i64::from(to[0] - a[0]), i64::from(to[1] - a[1])];
        let ([bx, by], [cx, cy]) = (vector(b), vector(c));
        let (turn, along, length) = (bx * cy - by * cx, bx * cx + by * cy, cx * cx + cy * cy);
        if turn <= 0 {
            return (turn == 0 && 0 < along && along < length).then_some(depth);
        }
        // Two sides of one free cell, the commonest hollow by far: each quarter is beside one of them.
        let is_step = (length == 2) & (along == 1) & (turn == 1) & (depth == 0.0);
        if is_step & (self.tolerance >= 0.5) {
            return Some(0.5_f64.sqrt());
        }
        // Most others are too deep, and that shows in the middle of the new side.
        let inward = [i32::from(cy < 0), i32::from(cx > 0)];
        if !self.may_fill_quarter(a[0] + c[0] - inward[0], a[1] + c[1] - inward[1]) {
            return None;
        }
        let offset_squared = match along {
            ..0 => (bx * bx + by * by) as f64,
            _ if along > length => ((bx - cx).pow(2) + (by - cy).pow(2)) as f64,
            _ => (turn as f64).powi(2) / length as f64,
        };
        let depth = depth + offset_squared.sqrt();
        (depth <= self.max_depth && self.may_fill([a, b, c]) && self.touches_nothing(a, c))
            .then_some(depth)
    }

    /// Whether every quarter of a cell that the triangle overlaps may be given up.
    fn may_fill(&self, mut triangle: [Corner; 3]) -> bool {
        triangle.sort_unstable_by_key(|corner| corner[1]);
        let [low, middle, high] = triangle.map(|corner| corner.map(|value| 2 * i64::from(value)));
        // The lattice lines on either side of where a side meets height `y`.
        let meet = |from: [i64; 2], to: [i64; 2], y: i64| {
            let (run, rise) = ((to[0] - from[0]) * (y - from[1]), to[1] - from[1]);
            let left = from[0] + run.div_euclid(rise);
            (left, left + i64::from(run % rise != 0))
        };
        (low[1]..high[1]).all(|y| {
            let (from, to) = if y < middle[1] {
                (low, middle)
            } else {
                (middle, high)
            };
            let (left, right) = [
                (low, high, y),
                (low, high, y + 1),
                (from, to, y),
                (from, to, y + 1),
            ]
            .into_iter()
            .map(|(from, to, y)| meet(from, to, y))
            .fold((i64::MAX, i64::MIN), |a, b| (a.0.min(b.0), a.1.max(b.1)));
            (left..right).all(|x| self.may_fill_quarter(x as i32, y as i32))
        })
    }

    fn may_fill_quarter(&self, x: i32, y: i32) -> bool {
        let mirror = |half: i32| 1 - 2 * (half & 1);
        let blocked = |[dx, dy]: [i32; 2]| {
            (self.bitmap).is_blocked((x >> 1) + dx * mirror(x), (y >> 1) + dy * mirror(y))
        };
        !blocked([0, 0]) && self.covering.iter().copied().any(blocked)
    }

    /// Whether the side passes no blocked cell's corner between its ends.
    fn touches_nothing(&self, from: Corner, to: Corner) -> bool {
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        let (mut steps, mut rest) = (dx.abs(), dy.abs());
        while rest != 0 {
            (steps, rest) = (rest, steps % rest);
        }
        (1..steps).all(|step| {
            let (x, y) = (from[0] + dx / steps * step, from[1] + dy / steps * step);
            let cells = [(x, y), (x - 1, y), (x, y - 1), (x - 1, y - 1)];
            !cells.iter().any(|&(x, y)| self.bitmap.is_blocked(x, y))
        })
    }
}
