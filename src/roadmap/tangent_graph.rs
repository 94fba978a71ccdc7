//! The public handle on a tangent graph.

use std::sync::Arc;

use super::snapshot::Roadmap;
use crate::error::PlanError;
use crate::limits::MAX_COORDINATE;
use crate::parallel::cores;
use crate::search::deadline::Deadline;
use crate::search::graph::Graph;
use crate::search::space::ConfigSpace;

/// Every free tangent between a roadmap's corners, for one clearance. It speeds up a long batch of
/// queries on a map that stands still, and changes no length. Clones share it.
///
/// ```
/// use cdt_planner::{Map, MapOptions, Planner, Query, Roadmap, TangentGraph};
///
/// let roadmap = Roadmap::build(&Map::load("maps/demo.yaml")?, &MapOptions::default())?;
/// let graph = TangentGraph::build(&roadmap, 0.2)?;
/// let mut planner = Planner::new(&roadmap);
/// planner.set_tangent_graph(Some(&graph));
/// let path = planner.plan(&Query::new([1.5, 2.0], [10.5, 2.0]).clearance(0.2))?;
/// assert!(path.length() < 9.3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TangentGraph(Arc<Graph>);

impl TangentGraph {
    /// Finds the tangents, on all cores.
    ///
    /// # Errors
    /// If the clearance is out of range, or the graph would be too large. Planners do without one.
    pub fn build(roadmap: &Roadmap, clearance: f64) -> Result<Self, PlanError> {
        Self::build_on(roadmap, clearance, cores())
    }

    pub(crate) fn build_on(
        roadmap: &Roadmap,
        clearance: f64,
        threads: usize,
    ) -> Result<Self, PlanError> {
        if !(0.0..=MAX_COORDINATE).contains(&clearance) {
            return Err(PlanError::invalid(format!(
                "clearance must be from 0 to {MAX_COORDINATE} m, not {clearance}"
            )));
        }
        let space = ConfigSpace::new(roadmap.mesh(), roadmap.context().extent, clearance);
        let graph = Graph::build(&space, |_| true, threads, &Deadline::start(None, None))?;
        Ok(Self(Arc::new(graph)))
    }

    /// Whether so many queries at one clearance save about as much time as building takes.
    pub(crate) fn pays_for(roadmap: &Roadmap, queries: usize) -> bool {
        2 * queries >= roadmap.mesh().vertices.len()
    }

    /// The memory that it holds.
    pub fn memory_bytes(&self) -> usize {
        self.0.memory_bytes()
    }

    pub(crate) fn shared(&self) -> Arc<Graph> {
        self.0.clone()
    }
}
