//! Tells the costs that a layer or a filter has painted from those of Nav2's inflation.
//!
//! Inflation falls exponentially with the distance from an obstacle, so each of its cells has a
//! neighbour that is costlier by a fixed ratio or more. That ratio is read from the costmap itself.
//! A cell is painted unless a chain of such neighbours leads from it up to an obstacle.

use std::collections::VecDeque;
use std::ops::Range;

const INSCRIBED: u8 = 253;
const UNKNOWN: u8 = 255;
const MAX_COST: f64 = 252.0;
/// Steps along a diagonal wall fall 1.41 times as steeply as the others, and may be all there are.
const STEEPNESS_MARGIN: f64 = 0.7;
/// Paint is continued this many cells into the inscribed and lethal cells beside it. Simplifying its
/// border would otherwise leave a cheap lane along the wall.
const UNDER_WALLS: usize = 6;

#[derive(Clone, Debug)]
pub(crate) struct Inflation {
    /// By a cell's cost, the highest that inflation gives to a neighbour further from the obstacle.
    next: [u8; 256],
}

/// The eight round a cell, those that share a side first. `None` at the map's edge.
fn neighbours(cell: usize, width: usize, count: usize) -> Option<[usize; 8]> {
    let x = cell % width;
    let (below, above) = (cell.checked_sub(width)?, cell + width);
    (x > 0 && x + 1 < width && above < count).then(|| {
        [
            cell - 1,
            cell + 1,
            below,
            above,
            below - 1,
            below + 1,
            above - 1,
            above + 1,
        ]
    })
}

/// The cells of costs 1 to 252 in a range. Most of a map has none, and is passed over quickly.
fn graded(costs: &[u8], cells: Range<usize>) -> impl Iterator<Item = usize> {
    let runs = costs[cells.clone()].chunks(16).zip(cells.step_by(16));
    let runs = runs.filter(|(run, _)| **run != [0; 16] && **run != [UNKNOWN; 16]);
    let cells = runs.flat_map(|(run, first)| first..first + run.len());
    cells.filter(|&cell| (1..INSCRIBED).contains(&costs[cell]))
}

impl Inflation {
    pub(crate) fn of_costs(costs: &[u8], width: usize) -> Self {
        Self::fit(costs, width, 1.0)
    }

    /// The painted costs of a costmap that Nav2 has published as an occupancy grid.
    pub(super) fn painted_in_occupancies(cells: &[i8], width: usize) -> Option<Vec<i8>> {
        let cost_of = |&cell: &i8| match cell {
            ..0 => UNKNOWN,
            0..=98 => (cell as usize * 252 / 98) as u8,
            99 => INSCRIBED,
            100.. => INSCRIBED + 1,
        };
        let costs: Vec<u8> = cells.iter().map(cost_of).collect();
        Self::fit(&costs, width, 3.0).painted(&costs, width)
    }

    /// Measures the fall from the first ring round the obstacles to the second. Costs have been
    /// rounded down by up to `rounding`.
    fn fit(costs: &[u8], width: usize, rounding: f64) -> Self {
        let costliest = |cell| {
            let around = neighbours(cell, width, costs.len())?;
            around.into_iter().max_by_key(|&other| costs[other])
        };
        let fall = |cell: usize| {
            let inner = costliest(cell).filter(|&inner| costs[inner] < INSCRIBED)?;
            let (first, second) = (f64::from(costs[inner]), f64::from(costs[cell]));
            let ratio = second / first;
            let is_from_the_top = ratio < 1.0 && (first + rounding) / MAX_COST >= ratio * ratio;
            (is_from_the_top && costs[costliest(inner)?] >= INSCRIBED).then_some(ratio)
        };
        let rows = (0..costs.len()).step_by(5 * width);
        let cells = rows.flat_map(|first| graded(costs, first..first + width));
        let mut falls: Vec<f64> = cells.filter_map(fall).collect();
        let ratio = match falls.len() {
            0 => 0.0,
            count => {
                *falls
                    .select_nth_unstable_by(count * 9 / 10, f64::total_cmp)
                    .1
            }
        };
        let ratio = ratio.powf(STEEPNESS_MARGIN);
        // Inflation goes on behind unknown cells without marking them.
        let next = std::array::from_fn(|cost| match cost as u8 {
            0 => 0,
            INSCRIBED.. => u8::MAX,
            _ => (ratio * (cost as f64 + rounding) + rounding - 1.0) as u8,
        });
        Self { next }
    }

    /// Whether a neighbour that `counts` is costly enough for the cell to be inflation.
    fn has_source(
        &self,
        costs: &[u8],
        width: usize,
        cell: usize,
        counts: impl Fn(usize) -> bool,
    ) -> bool {
        let is_source =
            |other: usize| self.next[usize::from(costs[other])] >= costs[cell] && counts(other);
        // The obstacle may lie beyond the edge.
        neighbours(cell, width, costs.len()).is_none_or(|around| around.into_iter().any(is_source))
    }

    /// Whether none of these cells begins a painted area.
    pub(crate) fn explains(&self, costs: &[u8], width: usize, cells: Range<usize>) -> bool {
        graded(costs, cells).all(|cell| self.has_source(costs, width, cell, |_| true))
    }

    /// Each cell's painted cost in hundredths of the highest, or `None` if there is only inflation.
    pub(crate) fn painted(&self, costs: &[u8], width: usize) -> Option<Vec<i8>> {
        let is_peak = |&cell: &usize| !self.has_source(costs, width, cell, |_| true);
        let mut cells: Vec<usize> = graded(costs, 0..costs.len()).filter(is_peak).collect();
        if cells.is_empty() {
            return None;
        }
        let mut paint = vec![0; costs.len()];
        for &cell in &cells {
            paint[cell] = costs[cell];
        }
        let around = |cell| neighbours(cell, width, costs.len()).into_iter().flatten();

        // Downhill, to the cells whose only sources are painted. A cell is tried again for each.
        let mut next = 0;
        while let Some(&cell) = cells.get(next) {
            next += 1;
            for other in around(cell) {
                if paint[other] == 0
                    && (1..=costs[cell]).contains(&costs[other])
                    && !self.has_source(costs, width, other, |source| paint[source] == 0)
                {
                    paint[other] = costs[other];
                    cells.push(other);
                }
            }
        }
        continue_under_inflation(costs, width, &mut paint, cells);
        let hundredths = |&cost: &u8| ((u16::from(cost) * 100 + 126) / 252) as i8;
        Some(paint.iter().map(hundredths).collect())
    }
}

/// A costmap holds the higher of paint and inflation. Uphill from the painted `cells`, each cell
/// takes the paint of the neighbour to which it falls most steeply.
fn continue_under_inflation(costs: &[u8], width: usize, paint: &mut [u8], cells: Vec<usize>) {
    let falls_to = |cell: usize, lower: usize| {
        let slope = |other: usize| {
            let is_beside = [1, width].contains(&other.abs_diff(cell));
            (i32::from(costs[cell]) - i32::from(costs[other])) * if is_beside { 7 } else { 5 }
        };
        let mut around = neighbours(cell, width, costs.len()).into_iter().flatten();
        around.all(|other| slope(other) <= slope(lower))
    };
    let mut queue: VecDeque<_> = cells.into_iter().map(|cell| (cell, 0)).collect();
    while let Some((cell, depth)) = queue.pop_front() {
        for other in neighbours(cell, width, costs.len()).into_iter().flatten() {
            let (cost, is_wall) = (costs[other], costs[other] >= INSCRIBED);
            if paint[other] != 0 || cost < costs[cell].min(INSCRIBED) || cost == UNKNOWN {
                continue;
            }
            let is_hidden = if is_wall {
                depth < UNDER_WALLS
            } else if cost == costs[cell] {
                // Only paint that shows spreads on the level, or a corridor would carry it far.
                cost == paint[cell] && depth == 0
            } else {
                falls_to(other, cell)
            };
            if is_hidden {
                paint[other] = paint[cell];
                queue.push_back((other, if is_wall { depth + 1 } else { 1 }));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIDE: usize = 100;

    /// Nav2's inflation round random boxes, by brute force. The middle of the map stays clear.
    fn inflated(random: &mut fastrand::Rng, scaling: f64) -> Vec<u8> {
        let (inscribed, radius) = (1.0 + 6.0 * random.f64(), 10.0 + 12.0 * random.f64());
        let boxes = [(); 6].map(|()| {
            let low = [
                random.usize(..15) + 80 * random.usize(..2),
                random.usize(..SIDE),
            ];
            low.map(|at| [at, at + random.usize(..5)])
        });
        let cost = |cell: usize| {
            let gap = |at: usize, [from, to]: [usize; 2]| at.abs_diff(at.clamp(from, to)) as f64;
            let distances = boxes.map(|[x, y]| gap(cell % SIDE, x).hypot(gap(cell / SIDE, y)));
            match distances.into_iter().fold(f64::MAX, f64::min) {
                0.0 => 254,
                apart if apart <= inscribed => INSCRIBED,
                apart if apart > radius => 0,
                apart => (252.0 * (-scaling * 0.05 * (apart - inscribed)).exp()) as u8,
            }
        };
        (0..SIDE * SIDE).map(cost).collect()
    }

    #[test]
    fn inflation_alone_is_no_paint() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let costs = inflated(&mut random, [1.0, 3.0, 5.0, 10.0][seed as usize % 4]);
            let painted = Inflation::of_costs(&costs, SIDE).painted(&costs, SIDE);
            assert!(painted.is_none(), "seed {seed}");
            let published = |&cost: &u8| match cost {
                0 => 0,
                INSCRIBED.. => (cost - 154) as i8,
                _ => (1 + 97 * (usize::from(cost) - 1) / 251) as i8,
            };
            let cells: Vec<i8> = costs.iter().map(published).collect();
            assert!(
                Inflation::painted_in_occupancies(&cells, SIDE).is_none(),
                "seed {seed}"
            );
        }
    }

    #[test]
    fn a_painted_band_is_found_under_the_inflation_too_and_hardly_beyond() {
        for seed in 0..40 {
            let mut random = fastrand::Rng::with_seed(seed);
            let (mut costs, cost) = (inflated(&mut random, 3.0), random.u8(30..253));
            let is_painted = |cell: usize| (20..80).contains(&(cell / SIDE));
            for cell in (0..costs.len()).filter(|&cell| is_painted(cell)) {
                costs[cell] = costs[cell].max(cost);
            }
            let painted = Inflation::of_costs(&costs, SIDE)
                .painted(&costs, SIDE)
                .unwrap();
            let is_wrong = |&cell: &usize| {
                let expected = if is_painted(cell) {
                    f64::from(cost) / 2.52
                } else {
                    0.0
                };
                costs[cell] < INSCRIBED && (f64::from(painted[cell]) - expected).abs() > 1.0
            };
            let wrong = (0..costs.len()).filter(is_wrong).count();
            assert!(wrong < costs.len() / 10, "seed {seed}: {wrong}");
        }
    }
}
