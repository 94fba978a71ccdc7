//! Shortest lengths between many points: one run of Dijkstra's algorithm on the graph for each.

use std::ops::Range;

use super::labels::{Label, Labels};
use super::layout::{Graph, reversed};
use super::table::ArcId;
use crate::error::PlanError;
use crate::geometry::angle_of;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::parallel::try_map;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::queue::Queue;
use crate::search::space::{ConfigSpace, MeshPoint};

/// For each point, the lengths to those after it in the list: infinity where there is no path. The
/// disc must fit at all of them. `on_row` is called as each is done.
pub(crate) fn lengths_between(
    space: &ConfigSpace,
    points: &[MeshPoint],
    threads: usize,
    deadline: &Deadline,
    on_row: impl Fn() + Sync,
) -> Result<Vec<Vec<f64>>, PlanError> {
    let mut has_point = vec![false; space.mesh.free.len()];
    for point in points {
        has_point[point.triangle as usize] = true;
    }
    let graph = &Graph::build(
        space,
        |triangle| has_point[triangle as usize],
        threads,
        deadline,
    )?;
    let departures = try_map(points.len(), threads, Probe::default, |probe, index| {
        deadline.check()?;
        Ok::<_, PlanError>(first_lines(space, graph, probe, points[index]))
    })?;
    // Driven backwards, a first line is a last one.
    let mut exits = vec![Vec::new(); graph.arcs.len()];
    for (target, arrivals) in departures.iter().enumerate() {
        for arrival in arrivals {
            exits[reversed(arrival.arc) as usize].push(Exit {
                target,
                position: -arrival.position,
                length: arrival.cost,
            });
        }
    }
    let tables = &Tables {
        space,
        graph,
        points,
        exits,
    };
    try_map(
        points.len(),
        threads,
        Dijkstra::default,
        |search, source| {
            deadline.check()?;
            let row = search.run(tables, source, &departures[source]);
            on_row();
            Ok(row)
        },
    )
}

#[derive(Clone, Debug)]
struct Arrival {
    arc: ArcId,
    position: f64,
    cost: f64,
    onwards: Range<u32>,
}

/// A free tangent from an arc to one of the points.
#[derive(Clone)]
struct Exit {
    target: usize,
    position: f64,
    length: f64,
}

struct Tables<'a> {
    space: &'a ConfigSpace<'a>,
    graph: &'a Graph,
    points: &'a [MeshPoint],
    /// By arc, sorted by target.
    exits: Vec<Vec<Exit>>,
}

/// Where the free tangents from a point arrive.
fn first_lines(
    space: &ConfigSpace,
    graph: &Graph,
    probe: &mut Probe,
    from: MeshPoint,
) -> Vec<Arrival> {
    let mut arcs = graph
        .table
        .at(space.mesh, from)
        .arcs(&mut Vec::new())
        .to_vec();
    arcs.dedup();
    let arrival = |arc: ArcId| {
        let tangent = Tangent::between(Pivot::point(from.point), graph.arc(arc).pivot);
        let position = graph.arc(arc).position_at(angle_of(tangent.heading))?;
        probe
            .is_clear(space, from.triangle, &tangent)
            .then(|| Arrival {
                arc,
                position,
                cost: tangent.length,
                onwards: graph.onwards(arc, position),
            })
    };
    arcs.into_iter().map(reversed).filter_map(arrival).collect()
}

#[derive(Default)]
struct Dijkstra {
    queue: Queue,
    arrivals: Vec<Arrival>,
    labels: Labels,
    probe: Probe,
}

impl Dijkstra {
    fn run(&mut self, tables: &Tables, source: usize, first: &[Arrival]) -> Vec<f64> {
        let Tables {
            space,
            graph,
            points,
            exits,
        } = tables;
        let from = points[source];
        let straight = |to: &MeshPoint| {
            let line = Tangent::joining(from.point, to.point);
            match self.probe.is_clear(space, from.triangle, &line) {
                true => line.length,
                false => f64::INFINITY,
            }
        };
        let mut lengths = Vec::from_iter(points[source + 1..].iter().map(straight));

        self.arrivals.clear();
        self.labels.clear(graph);
        first.iter().for_each(|arrival| self.push(arrival.clone()));
        while let Some((_, item)) = self.queue.pop() {
            let Arrival {
                arc,
                position,
                cost,
                onwards,
            } = self.arrivals[item as usize].clone();
            if self.labels.dominate(space, arc, position, cost) {
                continue;
            }
            let label = self.labels.add(Label::first(arc, position, cost));
            self.labels.confirm(label);

            let own = &exits[arc as usize];
            for exit in &own[own.partition_point(|exit| exit.target <= source)..] {
                if let Some(sweep) = graph.arc(arc).sweep(position, exit.position) {
                    let length = &mut lengths[exit.target - source - 1];
                    *length = length.min(cost + space.radius * sweep + exit.length);
                }
            }
            let before = cost - space.radius * position;
            for to in &graph.edges[onwards.start as usize..onwards.end as usize] {
                let (arc, position, cost) = (to.arc, to.position, before + to.weight);
                let leads_on = !to.onwards.is_empty() || !exits[arc as usize].is_empty();
                if leads_on && !self.labels.dominate(space, arc, position, cost) {
                    let onwards = to.onwards.clone();
                    self.push(Arrival {
                        arc,
                        position,
                        cost,
                        onwards,
                    });
                }
            }
        }
        lengths
    }

    #[inline(always)]
    fn push(&mut self, arrival: Arrival) {
        self.queue
            .push(arrival.cost.max(0.0), self.arrivals.len() as u32);
        self.arrivals.push(arrival);
    }
}
