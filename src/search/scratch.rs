//! The memory that one planner's queries reuse.

use super::context::SearchContext;
use super::deadline::Deadline;
use super::exact::{Goals, TangentSearch};
use super::fast::{CorridorSearch, Funnel};
use super::learnt::{Pace, Pupil};
use super::probe::Probe;
use super::whole::GraphSearch;
use super::widest::WidestFlood;

#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub(crate) probe: Probe,
    pub(super) goals: Goals,
    pub(super) searches: Searches,
}

#[derive(Debug, Default)]
pub(super) struct Searches {
    pub(super) widest: WidestFlood,
    pub(super) tangents: TangentSearch,
    pub(super) reverse: TangentSearch,
    pub(super) graph: GraphSearch,
    pub(super) corridor: CorridorSearch,
    pub(super) funnel: Funnel,
    pub(super) pupil: Pupil,
    pub(super) pace: Pace,
}

impl Scratch {
    /// Learns from the searches so far, if it is time to. For the end of a query, whose own searches
    /// then have all of its time.
    #[inline]
    pub(crate) fn study(&mut self, context: SearchContext, deadline: &Deadline) {
        (self.searches.pupil).study(&context.learnt.webs, context, &mut self.probe, deadline);
    }
}
