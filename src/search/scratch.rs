//! The memory that one planner's queries reuse.

use super::chart::Chart;
use super::exact::{Goals, TangentSearch};
use super::fast::{CorridorSearch, Funnel};
use super::learnt::{Pace, Pupil};
use super::probe::Probe;
use super::watch::Watch;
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
    pub(crate) fn study(&mut self, chart: Chart, watch: &Watch) {
        (self.searches.pupil).study(&chart.learnt.webs, chart, &mut self.probe, watch);
    }
}
