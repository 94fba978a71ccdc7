//! Picks the method by the number of stops.

use super::{held_karp, local_search};
use crate::error::PlanError;
use crate::search::deadline::Deadline;

/// Stops, with both ends, that are ordered optimally. That takes about 3 million steps.
const MOST_EXACT: usize = 16;

/// All `count` stops, from 0 to the last, in the order of least total cost. `cost` is `None` between
/// stops with no path, and as few of those are used as can be.
pub(super) fn best_order(
    count: usize,
    cost: impl Fn(usize, usize) -> Option<f64>,
    deadline: &Deadline,
) -> Result<Vec<usize>, PlanError> {
    if count <= 3 {
        return Ok((0..count).collect());
    }
    let pairs = (0..count).flat_map(|from| (0..count).map(move |to| (from, to)));
    let greatest = pairs
        .filter_map(|(from, to)| cost(from, to))
        .fold(0.0, f64::max);
    let penalty = count as f64 * greatest + 1.0;
    let row = |from| Vec::from_iter((0..count).map(|to| cost(from, to).unwrap_or(penalty)));
    let costs = Vec::from_iter((0..count).map(row));
    match count <= MOST_EXACT {
        true => Ok(held_karp::solve(&costs)),
        false => local_search::solve(&costs, 1e-10 * penalty, deadline),
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn total(costs: &[Vec<f64>], order: &[usize]) -> f64 {
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        assert!(sorted.into_iter().eq(0..costs.len()));
        assert_eq!([order[0], order[order.len() - 1]], [0, costs.len() - 1]);
        order.windows(2).map(|leg| costs[leg[0]][leg[1]]).sum()
    }

    /// Distances in a square. With a `wind`, going east costs more.
    fn scattered(rng: &mut Rng, count: usize, wind: f64) -> Vec<Vec<f64>> {
        let points = Vec::from_iter((0..count).map(|_| [rng.f64(), rng.f64()]));
        let cost = |a: &[f64; 2], b: &[f64; 2]| {
            (a[0] - b[0]).hypot(a[1] - b[1])
                * (1.0 + wind * a[1] * f64::from(u8::from(b[0] > a[0])))
        };
        let row = |a| Vec::from_iter(points.iter().map(|b| cost(a, b)));
        points.iter().map(row).collect()
    }

    fn by_brute_force(costs: &[Vec<f64>], at: usize, left: &[usize]) -> f64 {
        let through = |&next: &usize| {
            let rest = Vec::from_iter(left.iter().copied().filter(|&stop| stop != next));
            costs[at][next] + by_brute_force(costs, next, &rest)
        };
        (left.iter().map(through).reduce(f64::min)).unwrap_or(costs[at][costs.len() - 1])
    }

    fn order_of(costs: &[Vec<f64>]) -> Vec<usize> {
        let cost = |from: usize, to: usize| Some(costs[from][to]).filter(|cost| cost.is_finite());
        best_order(costs.len(), cost, &Deadline::start(None, None)).unwrap()
    }

    #[test]
    fn a_few_stops_get_the_optimum_also_where_legs_are_missing() {
        for seed in 0..120 {
            let (rng, count) = (&mut Rng::with_seed(seed), 2 + seed as usize % 8);
            let mut costs = scattered(rng, count, 3.0);
            for _ in 0..rng.usize(..2 * count) {
                costs[rng.usize(..count)][rng.usize(..count)] = f64::INFINITY;
            }
            let best = by_brute_force(&costs, 0, &Vec::from_iter(1..count - 1));
            let found = total(&costs, &order_of(&costs));
            assert!(
                found == best || (found - best).abs() < 1e-9,
                "{seed}: {found} for {best}"
            );
        }
    }

    #[test]
    fn local_search_matches_the_dynamic_programme() {
        for seed in 0..30 {
            let costs = scattered(&mut Rng::with_seed(seed), 14, (seed % 3) as f64);
            let order = local_search::solve(&costs, 1e-12, &Deadline::start(None, None)).unwrap();
            let best = total(&costs, &held_karp::solve(&costs));
            assert!(total(&costs, &order) <= 1.005 * best, "{seed}");
        }
    }

    #[test]
    fn hundreds_of_stops_on_a_lattice_are_within_two_percent() {
        for seed in 0..3 {
            let mut points = Vec::from_iter((0..400).map(|at| [at % 20, at / 20].map(f64::from)));
            Rng::with_seed(seed).shuffle(&mut points);
            points.push(points[0]);
            let row = |a: &[f64; 2]| {
                Vec::from_iter(points.iter().map(|b| (a[0] - b[0]).hypot(a[1] - b[1])))
            };
            let costs = Vec::from_iter(points.iter().map(row));
            let found = total(&costs, &order_of(&costs));
            assert!(found < 1.02 * 400.0, "{seed}: {found}");
        }
    }
}
