//! The search's loop.

use std::ops::Range;

use super::approach::Approaches;
use super::stops::{Stop, Stops};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{angle_of, distance};
use crate::mesh::NONE;
use crate::path::Segment;
use crate::search::learnt::{GoalWeb, Graph, Web};
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::queue::Queue;
use crate::search::task::{Progress, Task};

/// What waits for its turn.
#[derive(Clone, Copy, Debug)]
enum Lead {
    /// From the start.
    First {
        knot: u32,
    },
    Hop {
        parent: u32,
        hop: u32,
        cost: f64,
    },
    Goal {
        parent: u32,
        sweep: f64,
    },
}

#[derive(Debug, Default)]
pub(in crate::search) struct GraphSearch {
    queue: Queue,
    leads: Vec<Lead>,
    approaches: Approaches,
    stops: Stops,
    /// By knot, where its glimpses of the goal's triangle begin.
    onlookers: Marks,
}

/// What one run of the search reads.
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
        self.onlookers.reset(graph.ramps.len());
        for (place, knot) in web.towards(task.goal).knots().enumerate().rev() {
            self.onlookers.set(knot, place as u32);
        }
        self.approaches.gather(task, web, graph);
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
        let setting = &Setting {
            task,
            web,
            graph,
            towards: web.towards(task.goal),
        };
        for _ in 0..steps {
            if f64::from(self.approaches.least) < self.queue.least() {
                self.approaches.release(|key, knot| {
                    self.queue.push(key, self.leads.len() as u32);
                    self.leads.push(Lead::First { knot });
                });
            }
            let Some((key, lead)) = self.queue.pop() else {
                return Progress::Exhausted;
            };
            match self.leads[lead as usize] {
                Lead::First { knot } => self.approach(setting, key, knot),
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
                        self.look_on(setting, key, index, to.knot, to.onwards.clone());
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

    fn approach(&mut self, setting: &Setting, key: f64, knot: u32) {
        let Setting { task, graph, .. } = setting;
        let tangent =
            Tangent::between(Pivot::point(task.start.point), setting.web.pivot_back(knot));
        let (ramp, heading) = (graph.ramps[knot as usize], angle_of(tangent.heading));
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
                self.look_on(setting, key, index, track.knot, graph.onwards(id, progress));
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
    fn look_on(&mut self, setting: &Setting, key: f64, parent: u32, knot: u32, hops: Range<u32>) {
        let (task, stop) = (setting.task, self.stops.all[parent as usize]);
        if let Some(place) = self.onlookers.get(knot) {
            self.try_goal(setting, parent, place);
        }
        let radius = task.space.radius;
        let before = stop.cost - radius * stop.progress;
        let to = &setting.graph.hops[hops.start as usize..hops.end as usize];
        for (hop, to) in hops.zip(to) {
            let cost = before + to.weight;
            if to.onwards.is_empty() && self.onlookers.get(to.knot).is_none()
                || self.stops.beat(&task.space, to.track, to.progress, cost)
            {
                continue;
            }
            let mut rest = distance(to.point, task.goal.point);
            if !task.may_touch_near_an_end(to.point) {
                rest = rest.max(task.bound_at(to.spoke) - radius);
            }
            self.push(key.max(cost + rest), Lead::Hop { parent, hop, cost });
        }
    }

    fn try_goal(&mut self, setting: &Setting, parent: u32, place: u32) {
        let stop = &self.stops.all[parent as usize];
        let track = &setting.graph.tracks[stop.track as usize];
        if !setting
            .towards
            .may_be_seen(place as usize, track.knot, track.pivot)
        {
            return;
        }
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
