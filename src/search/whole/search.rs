//! The search's loop.

use std::ops::Range;

use super::bounds::{first_key, least_rest};
use super::stops::{Stop, Stops};
use super::tiers::Tiers;
use crate::geometry::angle_of;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::mesh::NONE;
use crate::path::Segment;
use crate::search::learnt::{GoalWeb, Graph, Ramp, Web};
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::task::{Progress, Task};

/// Set on queue items that are knots which the start may see. The others are leads.
const FIRST: u32 = 1 << 31;
/// A search is short until it has offered so many leads.
const SHORT: usize = 32;

/// A way on from a stop that waits for its turn.
#[derive(Clone, Copy, Debug)]
enum Lead {
    Hop { parent: u32, hop: u32, cost: f64 },
    Goal { parent: u32, sweep: f64 },
}

#[derive(Debug, Default)]
pub(in crate::search) struct GraphSearch {
    queue: Tiers,
    leads: Vec<Lead>,
    stops: Stops,
    /// The knots that may see the goal. A short search asks the web about each instead.
    onlookers: Marks,
    has_onlookers: bool,
    seen: Vec<u32>,
}

/// What the search reads.
struct Setting<'a> {
    task: &'a Task<'a>,
    web: &'a Web,
    graph: &'a Graph,
    towards: GoalWeb<'a>,
}

impl GraphSearch {
    /// The straight line must be blocked, and the task must have no limits.
    pub(in crate::search) fn begin(&mut self, task: &Task, web: &Web, graph: &Graph) {
        self.queue.clear();
        self.leads.clear();
        self.stops.clear(graph);
        self.has_onlookers = false;
        let knots = web.seen_from(task.space.mesh, task.start, &mut self.seen);
        self.queue.fill(knots.iter().map(|&knot| {
            let ramp = &graph.ramps[knot as usize];
            (first_key(task, ramp), knot | FIRST)
        }));
    }

    pub(in crate::search) fn memory_bytes(&self) -> usize {
        self.leads.len() * (size_of::<Lead>() + size_of::<u64>()) + size_of_val(&self.stops.all[..])
    }

    /// The arrivals that it has settled.
    pub(in crate::search) fn effort(&self) -> usize {
        self.stops.all.len()
    }

    /// Takes up to `steps` items from the queue. The web and its graph are those of `begin`.
    pub(in crate::search) fn run(
        &mut self,
        task: &Task,
        (web, graph): (&Web, &Graph),
        probe: &mut Probe,
        steps: usize,
    ) -> Progress<Vec<Segment>> {
        let towards = web.towards(task.space.mesh, task.goal);
        let setting = &Setting {
            task,
            web,
            graph,
            towards,
        };
        for _ in 0..steps {
            let Some((_, item)) = self.queue.pop() else {
                return Progress::Exhausted;
            };
            if item & FIRST != 0 {
                self.approach(setting, graph.ramps[(item & !FIRST) as usize]);
                continue;
            }
            match self.leads[item as usize] {
                Lead::Hop { parent, hop, cost } => {
                    let to = &graph.hops[hop as usize];
                    if !self.stops.beat(&task.space, to.track, to.progress, cost)
                        && self.holds(setting, probe, parent)
                    {
                        let index = self.add(Stop {
                            track: to.track,
                            progress: to.progress,
                            cost,
                            parent,
                            hop,
                            holds: None,
                            earlier: NONE,
                        });
                        self.stops.prove(index);
                        self.look_on(setting, index, to.knot, to.onwards.clone());
                    }
                }
                Lead::Goal { parent, sweep } => {
                    let track = &graph.tracks[self.stops.all[parent as usize].track as usize];
                    let last = Tangent::between(track.pivot, Pivot::point(task.goal.point));
                    if probe.is_clear(&task.space, task.goal.triangle, &last)
                        && self.holds(setting, probe, parent)
                    {
                        let ends = [task.start.point, task.goal.point];
                        return Progress::Found(self.stops.path(graph, ends, parent, sweep));
                    }
                }
            }
        }
        Progress::Paused
    }

    fn approach(&mut self, setting: &Setting, ramp: Ramp) {
        let Setting { task, graph, .. } = setting;
        let tangent = Tangent::between(Pivot::point(task.start.point), ramp.pivot);
        let heading = angle_of(tangent.heading);
        for id in (0..ramp.tracks).map(|arc| ramp.track + 2 * arc) {
            let track = &graph.tracks[id as usize];
            if let Some(progress) = track.progress_at(heading)
                && !self.stops.beat(&task.space, id, progress, tangent.length)
            {
                let index = self.add(Stop {
                    track: id,
                    progress,
                    cost: tangent.length,
                    parent: NONE,
                    hop: NONE,
                    holds: None,
                    earlier: NONE,
                });
                self.look_on(setting, index, track.knot, graph.onwards(id, progress));
            }
        }
    }

    #[inline(always)]
    fn add(&mut self, stop: Stop) -> u32 {
        self.stops.all.push(stop);
        self.stops.all.len() as u32 - 1
    }

    #[inline(always)]
    fn holds(&mut self, setting: &Setting, probe: &mut Probe, index: u32) -> bool {
        let stop = &self.stops.all[index as usize];
        stop.holds
            .unwrap_or_else(|| self.measure(setting, probe, index))
    }

    fn measure(&mut self, setting: &Setting, probe: &mut Probe, index: u32) -> bool {
        let (Setting { task, graph, .. }, stop) = (setting, &mut self.stops.all[index as usize]);
        let pivot = graph.tracks[stop.track as usize].pivot;
        let first = Tangent::between(Pivot::point(task.start.point), pivot);
        let holds = probe.is_clear(&task.space, task.start.triangle, &first);
        stop.holds = Some(holds);
        if holds {
            self.stops.prove(index);
        }
        holds
    }

    #[inline(always)]
    fn look_on(&mut self, setting: &Setting, parent: u32, knot: u32, hops: Range<u32>) {
        let (task, stop) = (setting.task, self.stops.all[parent as usize]);
        if !self.has_onlookers && self.leads.len() + hops.len() > SHORT {
            self.mark_onlookers(setting);
        }
        if self.may_see_goal(setting, knot) {
            self.try_goal(setting, parent);
        }
        let radius = task.space.radius;
        let before = stop.cost - radius * stop.progress;
        let to = &setting.graph.hops[hops.start as usize..hops.end as usize];
        for (hop, to) in hops.zip(to) {
            let cost = before + to.weight;
            if to.onwards.is_empty() && !self.may_see_goal(setting, to.knot)
                || self.stops.beat(&task.space, to.track, to.progress, cost)
            {
                continue;
            }
            let rest = least_rest(task, to.point, to.spoke);
            self.push(cost + rest, Lead::Hop { parent, hop, cost });
        }
    }

    fn mark_onlookers(
        &mut self,
        Setting {
            task, web, graph, ..
        }: &Setting,
    ) {
        self.onlookers.reset(graph.ramps.len());
        for &knot in web.seen_from(task.space.mesh, task.goal, &mut self.seen) {
            self.onlookers.set(knot, 0);
        }
        self.has_onlookers = true;
    }

    #[inline(always)]
    fn may_see_goal(&self, setting: &Setting, knot: u32) -> bool {
        match self.has_onlookers {
            true => self.onlookers.get(knot).is_some(),
            false => setting.towards.may_be_seen_from(knot),
        }
    }

    fn try_goal(&mut self, setting: &Setting, parent: u32) {
        let stop = &self.stops.all[parent as usize];
        let track = &setting.graph.tracks[stop.track as usize];
        let last = Tangent::between(track.pivot, Pivot::point(setting.task.goal.point));
        let departure = track.progress_at(angle_of(last.heading));
        if let Some(sweep) = departure.and_then(|to| track.sweep(stop.progress, to)) {
            let cost = stop.cost + setting.task.space.radius * sweep + last.length;
            self.push(cost, Lead::Goal { parent, sweep });
        }
    }

    #[inline(always)]
    fn push(&mut self, key: f64, lead: Lead) {
        self.queue.push(key, self.leads.len() as u32);
        self.leads.push(lead);
    }
}
