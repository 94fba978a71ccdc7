//! `Search::Fast`: A* over the triangles' sides, which finds a good corridor but not always the
//! best. The funnel algorithm then pulls the path taut, as in Demyen and Buro's TA* (2006).
//!
//! Most sides are crossed once. Only forks wait in the queue: a run of triangles with one way on is
//! followed to its end at once.

mod estimate;
mod funnel;

pub(super) use funnel::Funnel;

use estimate::{ShortFunnel, passable_ends};

use super::marks::Marks;
use super::queue::Queue;
use super::task::{Progress, Task};
use crate::mesh::{EdgeId, NONE, next, previous};

/// By what share of the whole length a later path must be better to cross a side again.
const LEAST_GAIN: f64 = 0.02;

/// Triangles after which a run takes its turn in the queue again. It might be going in a circle.
const LONGEST_RUN: usize = 64;

/// A path that is about to cross a side.
#[derive(Clone, Copy, Debug)]
struct Crossing {
    /// `NONE` for the path that has arrived at the goal.
    side: EdgeId,
    parent: u32,
    funnel: ShortFunnel,
}

#[derive(Debug, Default)]
pub(super) struct CorridorSearch {
    queue: Queue,
    crossings: Vec<Crossing>,
    /// By half-edge: its place in `end_costs`, or `NONE` once no other way may cross it.
    crossed: Marks,
    /// The shortest paths so far to the two ends of each long side.
    end_costs: Vec<[f64; 2]>,
    /// Once found: the half-edges from the start to the goal.
    pub(super) sides: Vec<EdgeId>,
}

impl CorridorSearch {
    pub(super) fn begin(&mut self, task: &Task) {
        self.queue.clear();
        self.crossings.clear();
        self.end_costs.clear();
        self.crossed.reset(task.space.mesh.edges.len());
        let (first, funnel) = (3 * task.start.triangle, ShortFunnel::from(task.start.point));
        if task.start.triangle == task.goal.triangle {
            return self.arrive(task, NONE, funnel);
        }
        for side in (first..first + 3).filter(|&side| task.leads_on(side)) {
            self.offer(task, NONE, funnel, side);
        }
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.crossings.len() * (size_of::<Crossing>() + size_of::<u64>())
            + size_of_val(self.end_costs.as_slice())
    }

    /// Takes up to `steps` items from the queue. What it finds is the corridor's estimated length.
    pub(super) fn run(&mut self, task: &Task, steps: usize) -> Progress<f64> {
        for _ in 0..steps {
            let Some((length, index)) = self.queue.pop() else {
                return Progress::Exhausted;
            };
            let crossing = &self.crossings[index as usize];
            if crossing.side == NONE {
                self.retrace(task, crossing.parent);
                return Progress::Found(length);
            }
            if self.is_worth_crossing(task, index, length) {
                self.follow(task, index);
            }
        }
        Progress::Paused
    }

    /// The first path to a side always is. A later one may still be better for one end of it.
    #[inline]
    fn is_worth_crossing(&mut self, task: &Task, index: u32, length: f64) -> bool {
        let Crossing { side, funnel, .. } = &self.crossings[index as usize];
        let (known, gain) = (self.crossed.get(*side), LEAST_GAIN * length);
        if known == Some(NONE) || task.space.mesh.edge(*side).width < gain {
            self.crossed.set(*side, NONE);
            return known.is_none();
        }
        let costs = passable_ends(&task.space, *side).map(|end| funnel.cost_to(end));
        let Some(best) = known.map(|slot| &mut self.end_costs[slot as usize]) else {
            self.crossed.set(*side, self.end_costs.len() as u32);
            self.end_costs.push(costs);
            return true;
        };
        let is_better = costs[0] + gain < best[0] || costs[1] + gain < best[1];
        if is_better {
            *best = [best[0].min(costs[0]), best[1].min(costs[1])];
        }
        is_better
    }

    /// Crosses the side, and goes on to the next fork or the goal.
    fn follow(&mut self, task: &Task, index: u32) {
        let space = &task.space;
        let Crossing {
            mut side,
            mut funnel,
            ..
        } = self.crossings[index as usize];
        for steps in 1.. {
            let entry = space.mesh.edge(side).twin;
            if entry / 3 == task.goal.triangle {
                return self.arrive(task, index, funnel);
            }
            let exits = [previous(entry), next(entry)];
            side = match [task.leads_on(exits[0]), task.leads_on(exits[1])] {
                [false, false] => return,
                [true, true] => {
                    self.offer(task, index, funnel, exits[0]);
                    return self.offer(task, index, funnel, exits[1]);
                }
                [is_left, _] => exits[usize::from(!is_left)],
            };
            if steps == LONGEST_RUN {
                return self.offer(task, index, funnel, side);
            }
            funnel.pass(space, side);
        }
    }

    #[inline]
    fn offer(&mut self, task: &Task, parent: u32, mut funnel: ShortFunnel, side: EdgeId) {
        if self.crossed.get(side) != Some(NONE) {
            funnel.pass(&task.space, side);
            self.wait(funnel.key(task, side), side, parent, funnel);
        }
    }

    fn arrive(&mut self, task: &Task, parent: u32, funnel: ShortFunnel) {
        self.wait(funnel.cost_to(task.goal.point), NONE, parent, funnel);
    }

    #[inline(always)]
    fn wait(&mut self, key: f64, side: EdgeId, parent: u32, funnel: ShortFunnel) {
        self.queue.push(key, self.crossings.len() as u32);
        self.crossings.push(Crossing {
            side,
            parent,
            funnel,
        });
    }

    /// Lists the sides of each run again, from the last run to the first.
    fn retrace(&mut self, task: &Task, mut index: u32) {
        let space = &task.space;
        self.sides.clear();
        let mut end = task.goal.triangle;
        while let Some(crossing) = self.crossings.get(index as usize) {
            let (first, mut side) = (self.sides.len(), crossing.side);
            loop {
                self.sides.push(side);
                let entry = space.mesh.edge(side).twin;
                if entry / 3 == end {
                    break;
                }
                side = if task.leads_on(next(entry)) {
                    next(entry)
                } else {
                    previous(entry)
                };
            }
            self.sides[first..].reverse();
            (index, end) = (crossing.parent, crossing.side / 3);
        }
        self.sides.reverse();
    }
}
