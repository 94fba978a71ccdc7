//! Builds the graph: lists the free arcs, then finds each one's edges.

use std::f64::consts::{PI, TAU};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::layout::{DirectedArc, Edge, Graph};
use super::table::{ArcId, Regions, VisibilityTable};
use super::tangents::{Candidate, candidates};
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::angle_of;
use crate::geometry::tangent::Tangent;
use crate::mesh::TriangleId;
use crate::parallel::try_map;
use crate::search::arrival::{normal_at, touching};
use crate::search::circle::Circle;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::rolling::free_arcs;
use crate::search::space::ConfigSpace;

/// Among thousands of posts that see each other, the graph grows with the square of their number.
const MAX_BYTES: usize = 256 << 20;
/// Triangles that a build may cross in all, which takes some tens of seconds.
const MAX_STEPS: usize = 1 << 29;

impl Graph {
    /// Ends of paths may only lie in triangles that are `wanted`.
    pub(crate) fn build(
        space: &ConfigSpace,
        wanted: impl Fn(TriangleId) -> bool + Sync,
        threads: usize,
        deadline: &Deadline,
    ) -> Result<Self, PlanError> {
        let arcs = Arcs::of(space);
        let (bytes, steps) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let spend = |total: &AtomicUsize, more| total.fetch_add(more, Ordering::Relaxed) + more;
        let found = try_map(arcs.all.len(), threads, Probe::default, |probe, index| {
            deadline.check()?;
            let arc = &arcs.all[index];
            let seen = candidates(space, arc, &wanted);
            let edges = arcs.edges_from(space, probe, arc, &seen.candidates);
            let size = size_of_val(&edges[..]) + size_of_val(&seen.regions[..]);
            if spend(&bytes, size) > MAX_BYTES || spend(&steps, seen.steps) > MAX_STEPS {
                return Err(too_large());
            }
            Ok((edges, seen.regions))
        })?;
        let (edges, regions): (Vec<_>, Vec<Regions>) = found.into_iter().unzip();

        let count = edges.iter().map(Vec::len).sum();
        let mut graph = Self {
            radius: space.radius,
            history: space.mesh.history.clone(),
            arcs: arcs.all,
            edges: Vec::with_capacity(count),
            departures: Vec::with_capacity(count),
            table: VisibilityTable::new(space.mesh, regions),
        };
        for (arc, edges) in graph.arcs.iter_mut().zip(edges) {
            let first = graph.edges.len() as u32;
            arc.edges = first..first + edges.len() as u32;
            graph.departures.extend(edges.iter().map(|edge| edge.0));
            graph.edges.extend(edges.into_iter().map(|edge| edge.1));
        }
        for index in 0..count {
            let Edge { arc, position, .. } = graph.edges[index];
            graph.edges[index].onwards = graph.onwards(arc, position);
        }
        Ok(graph)
    }
}

fn too_large() -> PlanError {
    let message = format!(
        "too many corners see each other: a tangent graph may take {} MB and cross {MAX_STEPS} \
         triangles",
        MAX_BYTES >> 20
    );
    PlanError::new(PlanErrorKind::NotFound, message)
}

struct Arcs {
    all: Vec<DirectedArc>,
    /// By vertex, its first arc.
    starts: Vec<ArcId>,
}

impl Arcs {
    fn of(space: &ConfigSpace) -> Self {
        let (mut all, mut starts) = (Vec::new(), vec![0]);
        for vertex in 0..space.mesh.vertices.len() as u32 {
            if space.mesh.is_corner(vertex) {
                for free in free_arcs(space, vertex) {
                    all.extend([1.0, -1.0].map(|sense| DirectedArc {
                        pivot: Circle::new(vertex, sense).pivot(space),
                        free,
                        edges: 0..0,
                    }));
                }
            }
            starts.push(all.len() as ArcId);
        }
        Self { all, starts }
    }

    /// Each with the position at which it leaves, in that order.
    fn edges_from(
        &self,
        space: &ConfigSpace,
        probe: &mut Probe,
        from: &DirectedArc,
        candidates: &[Candidate],
    ) -> Vec<(f64, Edge)> {
        let checked = (candidates.iter()).filter_map(|to| self.edge(space, probe, from, to));
        let mut edges = Vec::from_iter(checked);
        edges.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        if !from.free.is_round {
            return edges;
        }
        // Round a post, the edges ahead of any position must lie together. A little more than two
        // turns are listed, since rounding may put an edge just before position 0.
        let turned = [-TAU, 0.0, TAU].into_iter().flat_map(|turn| {
            edges.iter().cloned().map(move |(departure, edge)| {
                let weight = edge.weight + space.radius * turn;
                (departure + turn, Edge { weight, ..edge })
            })
        });
        let is_needed =
            |(departure, _): &(f64, Edge)| (departure - from.sense() * PI).abs() < TAU + 0.1;
        turned.filter(is_needed).collect()
    }

    /// Makes the exact search's checks of a tangent.
    fn edge(
        &self,
        space: &ConfigSpace,
        probe: &mut Probe,
        from: &DirectedArc,
        &Candidate { circle, spoke }: &Candidate,
    ) -> Option<(f64, Edge)> {
        let to = circle.pivot(space);
        let tangent = Tangent::between(from.pivot, to);
        let heading = angle_of(tangent.heading);
        let departure = from.position_at(heading)?;
        let [first, end] = [0, 1].map(|next| self.starts[circle.corner() as usize + next]);
        let (arc, position) = (first + u32::from(to.offset < 0.0)..end)
            .step_by(2)
            .find_map(|arc| Some((arc, self.all[arc as usize].position_at(heading)?)))?;
        let (spoke, triangle) = touching(space, spoke, normal_at(to, tangent.heading))?;
        let edge = Edge {
            weight: tangent.length + space.radius * departure,
            point: to.touched_at(tangent.heading),
            position,
            arc,
            spoke,
            onwards: 0..0,
        };
        (probe.is_clear(space, triangle, &tangent)).then_some((departure, edge))
    }
}
