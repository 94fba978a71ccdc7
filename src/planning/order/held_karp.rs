//! The optimal order, by dynamic programming over the sets of stops visited.

/// `costs` is by start, then by goal. The first and the last stop stay.
pub(super) fn solve(costs: &[Vec<f64>]) -> Vec<usize> {
    let (last, inner) = (costs.len() - 1, costs.len() - 2);
    let members = |set: usize| (0..inner).filter(move |stop| set >> stop & 1 == 1);
    // By set of inner stops and the one visited last, the least cost from the first stop.
    let mut least = vec![f64::INFINITY; inner << inner];
    // The best way through a set and on to a stop: its cost, and the set's last member.
    let best_to = |least: &[f64], set: usize, to: usize| {
        let ways = members(set).map(|from| (least[set * inner + from] + costs[from + 1][to], from));
        ways.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    for set in 1..1 << inner {
        for stop in members(set) {
            let way = best_to(&least, set ^ 1 << stop, stop + 1);
            least[set * inner + stop] = way.map_or(costs[0][stop + 1], |(cost, _)| cost);
        }
    }
    let (mut order, mut set) = (vec![last], (1 << inner) - 1);
    while let Some((_, stop)) = best_to(&least, set, order[order.len() - 1]) {
        order.push(stop + 1);
        set ^= 1 << stop;
    }
    order.push(0);
    order.reverse();
    order
}
