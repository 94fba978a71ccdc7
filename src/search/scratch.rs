//! The memory that one planner's queries reuse.

use std::sync::Arc;

use super::exact::{ExactSearch, GoalCache};
use super::fast::{CorridorSearch, Funnel};
use super::graph::{Graph, GraphSearch};
use super::probe::Probe;
use super::widest::WidestFlood;

#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub(crate) probe: Probe,
    /// Searches use it while it describes their mesh and their disc.
    pub(crate) graph: Option<Arc<Graph>>,
    pub(super) goals: GoalCache,
    pub(super) searches: Searches,
}

#[derive(Debug, Default)]
pub(super) struct Searches {
    pub(super) widest: WidestFlood,
    pub(super) exact: ExactSearch,
    pub(super) reverse: ExactSearch,
    pub(super) graph: GraphSearch,
    pub(super) corridor: CorridorSearch,
    pub(super) funnel: Funnel,
}
