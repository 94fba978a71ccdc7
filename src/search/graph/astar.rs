//! A* on the graph. It finds the exact search's paths, and only has to check their first and last
//! lines.

use std::ops::Range;

use super::heuristic::{first_key, least_rest};
use super::labels::{Label, Labels};
use super::layout::{Graph, reversed};
use super::table::{ArcId, Visibility};
use super::tiered_queue::TieredQueue;
use crate::geometry::angle_of;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::path::Segment;
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::task::{Progress, Task};

/// Set on queue items that are arcs which the start may see. The others are entries.
const FIRST: u32 = 1 << 31;
/// With more entries than this, marking the arcs that see the goal is quicker than asking the table.
const SHORT: usize = 32;

/// A step from a label that waits in the open list.
#[derive(Clone, Copy, Debug)]
enum Entry {
    Edge { parent: u32, edge: u32, cost: f64 },
    Goal { parent: u32, sweep: f64 },
}

#[derive(Debug, Default)]
pub(in crate::search) struct GraphSearch {
    queue: TieredQueue,
    entries: Vec<Entry>,
    labels: Labels,
    /// The arcs that may see the goal, once `are_last_arcs_marked`.
    last_arcs: Marks,
    are_last_arcs_marked: bool,
    buffer: Vec<ArcId>,
}

struct Inputs<'a> {
    task: &'a Task<'a>,
    graph: &'a Graph,
    goal: Visibility<'a>,
}

impl GraphSearch {
    /// The straight line must be blocked, and the task must have no limits.
    pub(in crate::search) fn begin(&mut self, task: &Task, graph: &Graph) {
        self.queue.clear();
        self.entries.clear();
        self.labels.clear(graph);
        self.are_last_arcs_marked = false;
        let seen = graph.table.at(task.space.mesh, task.start);
        let arcs = seen.arcs(&mut self.buffer).iter().map(|&arc| reversed(arc));
        (self.queue).fill(arcs.map(|arc| (first_key(task, graph.arc(arc)), arc | FIRST)));
    }

    pub(in crate::search) fn memory_bytes(&self) -> usize {
        self.entries.len() * (size_of::<Entry>() + size_of::<u64>())
            + size_of_val(&self.labels.all[..])
    }

    /// The arrivals that it has settled.
    pub(in crate::search) fn effort(&self) -> usize {
        self.labels.all.len()
    }

    /// Takes up to `steps` items from the queue.
    pub(in crate::search) fn run(
        &mut self,
        task: &Task,
        graph: &Graph,
        probe: &mut Probe,
        steps: usize,
    ) -> Progress<Vec<Segment>> {
        let goal = graph.table.at(task.space.mesh, task.goal);
        let inputs = &Inputs { task, graph, goal };
        for _ in 0..steps {
            let Some((_, item)) = self.queue.pop() else {
                return Progress::Exhausted;
            };
            if item & FIRST != 0 {
                self.leave_start(inputs, item & !FIRST);
                continue;
            }
            match self.entries[item as usize] {
                Entry::Edge { parent, edge, cost } => {
                    let to = &graph.edges[edge as usize];
                    if !self.labels.dominate(&task.space, to.arc, to.position, cost)
                        && self.is_free(inputs, probe, parent)
                    {
                        let index = self.labels.add(Label {
                            parent,
                            edge,
                            ..Label::first(to.arc, to.position, cost)
                        });
                        self.labels.confirm(index);
                        self.expand(inputs, index, to.onwards.clone());
                    }
                }
                Entry::Goal { parent, sweep } => {
                    let arc = graph.arc(self.labels.all[parent as usize].arc);
                    let last = Tangent::between(arc.pivot, Pivot::point(task.goal.point));
                    if probe.is_clear(&task.space, task.goal.triangle, &last)
                        && self.is_free(inputs, probe, parent)
                    {
                        let ends = [task.start.point, task.goal.point];
                        return Progress::Found(self.labels.path(graph, ends, parent, sweep));
                    }
                }
            }
        }
        Progress::Paused
    }

    fn leave_start(&mut self, inputs: &Inputs, arc: ArcId) {
        let Inputs { task, graph, .. } = inputs;
        let tangent = Tangent::between(Pivot::point(task.start.point), graph.arc(arc).pivot);
        if let Some(position) = graph.arc(arc).position_at(angle_of(tangent.heading))
            && !(self.labels).dominate(&task.space, arc, position, tangent.length)
        {
            let index = self.labels.add(Label::first(arc, position, tangent.length));
            self.expand(inputs, index, graph.onwards(arc, position));
        }
    }

    #[inline(always)]
    fn is_free(&mut self, inputs: &Inputs, probe: &mut Probe, index: u32) -> bool {
        let known = self.labels.all[index as usize].is_free;
        known.unwrap_or_else(|| self.check_first_line(inputs, probe, index))
    }

    fn check_first_line(&mut self, inputs: &Inputs, probe: &mut Probe, index: u32) -> bool {
        let (Inputs { task, graph, .. }, label) = (inputs, &mut self.labels.all[index as usize]);
        let first = Tangent::between(Pivot::point(task.start.point), graph.arc(label.arc).pivot);
        let is_free = probe.is_clear(&task.space, task.start.triangle, &first);
        label.is_free = Some(is_free);
        if is_free {
            self.labels.confirm(index);
        }
        is_free
    }

    #[inline(always)]
    fn expand(&mut self, inputs: &Inputs, parent: u32, edges: Range<u32>) {
        let (task, label) = (inputs.task, self.labels.all[parent as usize]);
        if !self.are_last_arcs_marked && self.entries.len() + edges.len() > SHORT {
            self.mark_last_arcs(inputs);
        }
        if self.may_see_goal(inputs, label.arc) {
            self.try_goal(inputs, parent);
        }
        let before = label.cost - task.space.radius * label.position;
        let ends = &inputs.graph.edges[edges.start as usize..edges.end as usize];
        for (edge, to) in edges.zip(ends) {
            let cost = before + to.weight;
            if to.onwards.is_empty() && !self.may_see_goal(inputs, to.arc)
                || self.labels.dominate(&task.space, to.arc, to.position, cost)
            {
                continue;
            }
            let rest = least_rest(task, to.point, to.spoke);
            self.push(cost + rest, Entry::Edge { parent, edge, cost });
        }
    }

    fn mark_last_arcs(&mut self, inputs: &Inputs) {
        self.last_arcs.reset(inputs.graph.arcs.len());
        for &arc in inputs.goal.arcs(&mut self.buffer) {
            self.last_arcs.set(arc, 0);
        }
        self.are_last_arcs_marked = true;
    }

    #[inline(always)]
    fn may_see_goal(&self, inputs: &Inputs, arc: ArcId) -> bool {
        match self.are_last_arcs_marked {
            true => self.last_arcs.get(arc).is_some(),
            false => inputs.goal.includes(arc),
        }
    }

    fn try_goal(&mut self, Inputs { task, graph, .. }: &Inputs, parent: u32) {
        let label = &self.labels.all[parent as usize];
        let arc = graph.arc(label.arc);
        let last = Tangent::between(arc.pivot, Pivot::point(task.goal.point));
        let departure = arc.position_at(angle_of(last.heading));
        if let Some(sweep) = departure.and_then(|to| arc.sweep(label.position, to)) {
            let cost = label.cost + task.space.radius * sweep + last.length;
            self.push(cost, Entry::Goal { parent, sweep });
        }
    }

    #[inline(always)]
    fn push(&mut self, key: f64, entry: Entry) {
        self.queue.push(key, self.entries.len() as u32);
        self.entries.push(entry);
    }
}
