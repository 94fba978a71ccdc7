//! Iterated local search: 2-opt and Or-opt moves among near neighbours, and a random swap of two
//! stretches whenever no move helps. The seed is fixed, so the same stops get the same order.

use fastrand::Rng;

use crate::error::PlanError;
use crate::search::deadline::Deadline;

/// The nearest stops that a move may join one to.
const NEIGHBOURS: usize = 8;
const KICKS_PER_STOP: usize = 25;
const MOST_KICKS: usize = 10_000;
/// The most stops in a stretch that a kick moves.
const LONGEST_KICK: usize = 30;

/// `costs` is by start, then by goal. The first and the last stop stay. Gains under `least_gain`
/// count as rounding.
pub(super) fn solve(
    costs: &[Vec<f64>],
    least_gain: f64,
    deadline: &Deadline,
) -> Result<Vec<usize>, PlanError> {
    let count = costs.len();
    let nearest = |from: usize| {
        let mut others = Vec::from_iter((1..count).filter(|&to| to != from));
        others.sort_by(|&a, &b| costs[from][a].total_cmp(&costs[from][b]));
        others.truncate(NEIGHBOURS);
        others
    };
    let mut tour = Tour {
        costs,
        neighbours: (0..count).map(nearest).collect(),
        least_gain,
        order: nearest_first(costs),
        places: vec![0; count],
        sums: vec![[0.0; 2]; count],
        untried: (0..count).collect(),
    };
    tour.measure(1);
    tour.improve();

    let (mut best, mut least, mut random) = (tour.order.clone(), tour.cost(), Rng::with_seed(0));
    for _ in 0..MOST_KICKS.min(KICKS_PER_STOP * count) {
        deadline.check()?;
        let first = random.usize(..count - 3);
        let second = random.usize(first + 1..(first + LONGEST_KICK).min(count - 2));
        let third = random.usize(second + 1..(second + LONGEST_KICK).min(count - 1));
        tour.kick([first, second, third]);
        tour.improve();
        if tour.cost() <= least + least_gain {
            least = least.min(tour.cost());
            best.clone_from(&tour.order);
        } else {
            tour.order.clone_from(&best);
            tour.measure(1);
        }
    }
    Ok(best)
}

/// Always goes on to the nearest stop that is left.
fn nearest_first(costs: &[Vec<f64>]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..costs.len());
    for place in 1..costs.len() - 1 {
        let cost = |next: &usize| costs[order[place - 1]][order[*next]];
        let nearest = (place..costs.len() - 1).min_by(|a, b| cost(a).total_cmp(&cost(b)));
        order.swap(place, nearest.unwrap_or(place));
    }
    order
}

struct Tour<'a> {
    costs: &'a [Vec<f64>],
    neighbours: Vec<Vec<usize>>,
    least_gain: f64,
    order: Vec<usize>,
    /// By stop, its place in the order.
    places: Vec<usize>,
    /// By place, the cost of the legs up to there: as they are, and each driven backwards.
    sums: Vec<[f64; 2]>,
    /// Stops at which a move may help.
    untried: Vec<usize>,
}

impl Tour<'_> {
    fn cost(&self) -> f64 {
        self.sums[self.order.len() - 1][0]
    }

    /// Between the stops at two places.
    #[inline(always)]
    fn leg(&self, from: usize, to: usize) -> f64 {
        self.costs[self.order[from]][self.order[to]]
    }

    /// Follows a change to the order from this place on.
    fn measure(&mut self, first: usize) {
        for place in first..self.order.len() {
            let [forwards, backwards] = self.sums[place - 1];
            self.sums[place] = [
                forwards + self.leg(place - 1, place),
                backwards + self.leg(place, place - 1),
            ];
            self.places[self.order[place]] = place;
        }
    }

    fn improve(&mut self) {
        while let Some(stop) = self.untried.pop() {
            if let Some([first, last]) = self.good_reversal(stop) {
                self.retry_at(&[first - 1, last]);
                self.order[first..=last].reverse();
                self.measure(first);
            } else if let Some(cuts) = self.good_swap(stop) {
                self.swap(cuts);
            }
        }
    }

    /// A cut lies after the place that names it.
    fn retry_at(&mut self, cuts: &[usize]) {
        for &cut in cuts {
            self.untried.extend_from_slice(&self.order[cut..cut + 2]);
        }
    }

    /// Exchanges the two stretches between three rising cuts.
    fn swap(&mut self, cuts @ [first, second, third]: [usize; 3]) {
        self.retry_at(&cuts);
        self.order[first + 1..=third].rotate_left(second - first);
        self.measure(first + 1);
    }

    /// Two overlapping swaps, so that no single move takes them back.
    fn kick(&mut self, cuts @ [first, _, third]: [usize; 3]) {
        self.swap(cuts);
        if third - first >= 4 {
            let middle = (first + third) / 2;
            self.swap([first, middle - 1, middle]);
        }
    }

    /// The places of a stretch whose reversal puts a neighbour beside the stop, and gains.
    fn good_reversal(&self, stop: usize) -> Option<[usize; 2]> {
        let stretches = self.neighbours[stop].iter().flat_map(|&other| {
            let (a, b) = (self.places[stop], self.places[other]);
            [[a.min(b) + 1, a.max(b)], [a.min(b), a.max(b) - 1]]
        });
        let is_inner =
            |&[first, last]: &[usize; 2]| 0 < first && first < last && last + 1 < self.order.len();
        stretches.filter(is_inner).find(|&[first, last]| {
            let [forwards, backwards] =
                [0, 1].map(|way| self.sums[last][way] - self.sums[first][way]);
            let before = self.leg(first - 1, first) + forwards + self.leg(last, last + 1);
            let after = self.leg(first - 1, last) + backwards + self.leg(first, last + 1);
            before - after > self.least_gain
        })
    }

    /// The cuts of a swap that leads from the stop to a neighbour, and gains. The stop before each
    /// cut is joined to the one after the next.
    fn good_swap(&self, stop: usize) -> Option<[usize; 3]> {
        let a = Some(self.places[stop]).filter(|&place| place + 1 < self.order.len())?;
        let gain = |cut: usize, next: usize| self.leg(cut, cut + 1) - self.leg(cut, next + 1);
        let cuts_from = |cut: usize| {
            (self.neighbours[self.order[cut]].iter()).map(|&other| self.places[other] - 1)
        };
        for b in cuts_from(a).take_while(|&b| gain(a, b) > 0.0) {
            for c in cuts_from(b).take_while(|&c| gain(a, b) + gain(b, c) > 0.0) {
                let is_cyclic = [a < b, b < c, c < a].iter().filter(|&&rises| rises).count() == 2;
                if is_cyclic && gain(a, b) + gain(b, c) + gain(c, a) > self.least_gain {
                    let mut cuts = [a, b, c];
                    cuts.sort_unstable();
                    return Some(cuts);
                }
            }
        }
        None
    }
}
