//! Orders items that have two ends, such as the strokes of coverage: the nearest neighbour first,
//! and then Lin's sequential 3-opt moves over lists of candidates, iterated with a kick at each item.
//!
//! A link is priced only once its lower bound says that it could shorten the tour.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use foldhash::fast::RandomState;

use crate::error::PlanError;
use crate::search::deadline::Deadline;

/// An end of an item: `2 * item` is its start and `2 * item + 1` its end. Item 0 is where the tour
/// begins, and it is left by port 1.
pub(super) type Port = usize;

/// Stands after the last item, and costs nothing to reach.
const END: Port = usize::MAX;
/// The nearest neighbour is the best of at most this many links.
const MOST_PRICED: usize = 30;
/// Kicks for each item, and in all.
const KICKS: usize = 1;
const MOST_KICKS: usize = 5_000;
/// A smaller gain is rounding.
const LEAST_GAIN: f64 = 1e-6;

pub(super) trait Costs {
    fn items(&self) -> usize;
    /// Whether every item is reversible, and every link costs the same in both directions.
    fn is_symmetric(&self) -> bool;
    /// Whether the item may be entered by its end. It is not asked of item 0.
    fn is_reversible(&self, item: usize) -> bool;
    /// The ports to which a good tour may join this one.
    fn candidates(&self, port: Port) -> Vec<Port>;
    /// At most the cost, quick to compute, and about the same in both directions.
    fn bound(&self, exit: Port, entry: Port) -> f64;
    /// Finite, also where there is no way.
    fn cost(&mut self, exit: Port, entry: Port) -> Result<f64, PlanError>;
}

/// The port by which each item is entered, in order. The first is 0, and the last may be any.
pub(super) fn tour(costs: &mut impl Costs, deadline: Deadline) -> Result<Vec<Port>, PlanError> {
    let near = |port: Port| {
        let others = (costs.candidates(port).into_iter())
            .filter(|&other| other / 2 != port / 2 && other != 0);
        by_bound(costs, port, others)
    };
    let mut search = Search {
        candidates: (0..2 * costs.items()).map(near).collect(),
        places: vec![END; costs.items()],
        entries: Vec::new(),
        known: HashMap::default(),
        gain: 0.0,
        changed: 0..0,
        costs,
    };
    search.go_to_nearest(deadline)?;
    search.descend((1..search.candidates.len()).collect(), deadline)?;
    let mut best = search.entries.clone();
    let items = search.places.len();
    for kick in (0..KICKS * items).take(MOST_KICKS) {
        (search.gain, search.changed) = (0.0, items..0);
        let ports = search.kick(2 * (kick % items) + 1, kick / items + kick % 3)?;
        search.descend(ports.into(), deadline)?;
        for place in search.changed.clone() {
            match search.gain > 0.0 {
                true => best[place] = search.entries[place],
                false => search.put(place, best[place]),
            }
        }
    }
    Ok(best)
}

fn by_bound(
    costs: &impl Costs,
    port: Port,
    others: impl Iterator<Item = Port>,
) -> Vec<(f64, Port)> {
    let mut bounds = Vec::from_iter(others.map(|other| (costs.bound(port, other), other)));
    bounds.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    bounds.dedup();
    bounds
}

/// Link `i` leads from the item in place `i` to the next one, or to [`END`].
struct Search<'a, C> {
    costs: &'a mut C,
    known: HashMap<[Port; 2], f64, RandomState>,
    /// By port, with their bounds, the least first.
    candidates: Vec<Vec<(f64, Port)>>,
    entries: Vec<Port>,
    /// By item.
    places: Vec<usize>,
    /// What the moves since the last kick have saved, and the places that they have touched.
    gain: f64,
    changed: Range<usize>,
}

/// The places after one link and up to another, and whether they are to be reversed.
type Run = (usize, usize, bool);

impl<C: Costs> Search<'_, C> {
    fn go_to_nearest(&mut self, deadline: Deadline) -> Result<(), PlanError> {
        let mut entry = 0;
        loop {
            deadline.check()?;
            self.places[entry / 2] = self.entries.len();
            self.entries.push(entry);
            if self.entries.len() == self.places.len() {
                return Ok(());
            }
            let exit = entry ^ 1;
            let is_open = |port: Port| {
                self.places[port / 2] == END
                    && (port.is_multiple_of(2) || self.costs.is_reversible(port / 2))
            };
            let mut open = self.candidates[exit].clone();
            open.retain(|&(_, port)| is_open(port));
            if open.is_empty() {
                open = by_bound(
                    self.costs,
                    exit,
                    (2..self.candidates.len()).filter(|&port| is_open(port)),
                );
            }
            let mut least = f64::INFINITY;
            for (bound, port) in open.into_iter().take(MOST_PRICED) {
                if bound < least && self.cost([exit, port])? < least {
                    (least, entry) = (self.cost([exit, port])?, port);
                }
            }
        }
    }

    /// Improves until no move at these ports, or at those that moves touch, helps.
    fn descend(
        &mut self,
        mut waiting: VecDeque<Port>,
        deadline: Deadline,
    ) -> Result<(), PlanError> {
        while let Some(port) = waiting.pop_front() {
            deadline.check()?;
            if port != END {
                waiting.extend(self.improve(port)?);
            }
        }
        Ok(())
    }

    /// Swaps the two runs between three links near a port, whatever that costs. `choice` picks them.
    fn kick(&mut self, mut port: Port, choice: usize) -> Result<Vec<Port>, PlanError> {
        let mut links = vec![self.link_at(port).0];
        while links.len() < 3 {
            let near = self.candidates.get(port).into_iter().flatten();
            let mut others = near
                .map(|&(_, other)| self.link_at(other))
                .filter(|(link, _)| !links.contains(link));
            let Some((link, freed)) = others.nth(choice) else {
                return Ok(Vec::new());
            };
            links.push(link);
            port = freed;
        }
        links.sort_unstable();
        let runs = [(links[1], links[2], false), (links[0], links[1], false)];
        Ok(self.try_move(&runs, f64::NEG_INFINITY)?.unwrap_or_default())
    }

    /// Makes the first move that replaces the port's link by a better one. Returns the ports that it
    /// has given new links.
    fn improve(&mut self, port: Port) -> Result<Vec<Port>, PlanError> {
        let (first, loose) = self.link_at(port);
        let removed = self.link_cost(first)?;
        for (bound, second_port) in self.candidates_within(port, removed) {
            let (second, freed) = self.link_at(second_port);
            if second == first {
                continue;
            }
            let gain = removed - bound + self.link_cost(second)?;
            let (a, b) = (first.min(second), first.max(second));
            if gain > self.bound([freed, loose])
                && let Some(ports) = self.try_move(&[(a, b, true)], LEAST_GAIN)?
            {
                return Ok(ports);
            }
            for (bound, third_port) in self.candidates_within(freed, gain) {
                let (third, last) = self.link_at(third_port);
                if third == first
                    || third == second
                    || gain - bound + self.link_cost(third)? <= self.bound([last, loose])
                {
                    continue;
                }
                let mut links = [first, second, third];
                links.sort_unstable();
                let [a, b, c] = links;
                for runs in [
                    [(b, c, false), (a, b, false)],
                    [(b, c, true), (a, b, false)],
                    [(b, c, false), (a, b, true)],
                    [(a, b, true), (b, c, true)],
                ] {
                    if let Some(ports) = self.try_move(&runs, LEAST_GAIN)? {
                        return Ok(ports);
                    }
                }
            }
        }
        Ok(Vec::new())
    }

    /// Puts adjoining runs in this order, if that is allowed and gains enough.
    fn try_move(&mut self, runs: &[Run], least_gain: f64) -> Result<Option<Vec<Port>>, PlanError> {
        let may_reverse = |&(after, last, _): &Run| {
            self.costs.is_symmetric()
                || last == after + 1 && self.costs.is_reversible(self.entries[last] / 2)
        };
        if !runs.iter().filter(|run| run.2).all(may_reverse) {
            return Ok(None);
        }
        let from = runs.iter().map(|run| run.0).min().unwrap_or(0);
        let to = runs.iter().map(|run| run.1).max().unwrap_or(0);
        let (mut gain, mut ports) = (self.link_cost(to)?, vec![self.link(from)[0]]);
        for &(after, last, is_reversed) in runs {
            gain += self.link_cost(after)?;
            let (head, tail) = (self.entries[after + 1], self.entries[last] ^ 1);
            ports.extend(if is_reversed {
                [tail, head]
            } else {
                [head, tail]
            });
        }
        ports.push(self.link(to)[1]);
        let links = ports.as_chunks::<2>().0;
        gain -= links.iter().map(|&link| self.bound(link)).sum::<f64>();
        for &link in links {
            if gain > least_gain {
                gain -= self.cost(link)? - self.bound(link);
            }
        }
        if gain <= least_gain {
            return Ok(None);
        }
        let mut moved = Vec::new();
        for &(after, last, is_reversed) in runs {
            let run = &self.entries[after + 1..=last];
            match is_reversed {
                true => moved.extend(run.iter().rev().map(|entry| entry ^ 1)),
                false => moved.extend(run),
            }
        }
        for (place, entry) in (from + 1..).zip(moved) {
            self.put(place, entry);
        }
        self.gain += gain;
        self.changed = self.changed.start.min(from + 1)..self.changed.end.max(to + 1);
        Ok(Some(ports))
    }

    fn put(&mut self, place: usize, entry: Port) {
        (self.entries[place], self.places[entry / 2]) = (entry, place);
    }

    fn candidates_within(&self, port: Port, limit: f64) -> Vec<(f64, Port)> {
        let near = self.candidates.get(port).into_iter().flatten().copied();
        let all = [(0.0, END)].into_iter().chain(near);
        all.take_while(|&(bound, _)| bound < limit).collect()
    }

    /// The link that a port has, and the port at its other end.
    fn link_at(&self, port: Port) -> (usize, Port) {
        let link = match self.places.get(port / 2) {
            None => self.entries.len() - 1,
            Some(&place) => place - usize::from(self.entries[place] == port),
        };
        let [exit, entry] = self.link(link);
        (link, if port == exit { entry } else { exit })
    }

    fn link(&self, link: usize) -> [Port; 2] {
        [
            self.entries[link] ^ 1,
            self.entries.get(link + 1).copied().unwrap_or(END),
        ]
    }

    fn link_cost(&mut self, link: usize) -> Result<f64, PlanError> {
        self.cost(self.link(link))
    }

    fn bound(&self, [exit, entry]: [Port; 2]) -> f64 {
        if exit.max(entry) == END {
            0.0
        } else {
            self.costs.bound(exit, entry)
        }
    }

    fn cost(&mut self, mut link: [Port; 2]) -> Result<f64, PlanError> {
        if link[1] == END {
            return Ok(0.0);
        }
        if self.costs.is_symmetric() {
            link.sort_unstable();
        }
        if let Some(&cost) = self.known.get(&link) {
            return Ok(cost);
        }
        let cost = self.costs.cost(link[0], link[1])?;
        self.known.insert(link, cost);
        Ok(cost)
    }
}
