//! A search that has ended, kept so that it can go on after an edit.

use super::bend::Bend;
use super::frontier::Lead;
use super::search::TangentSearch;
use crate::geometry::Point;
use crate::mesh::{EdgeId, History, NONE, TriangleId, VertexId};
use crate::search::sight::cone::Cone;
use crate::search::task::Task;

/// A larger search is not kept.
const MOST_BYTES: usize = 2 << 20;
/// Each leaves some bends and cones that are of no more use.
const MOST_RESUMPTIONS: u32 = 32;

/// A lead, whose spoke may be gone after an edit.
#[derive(Clone, Copy, Debug)]
pub(super) struct OldLead {
    pub(super) lead: Lead,
    /// Its key, if it still waits.
    pub(super) key: Option<f32>,
    pub(super) corner: VertexId,
    pub(super) centre: Point,
}

#[derive(Debug, Default)]
pub(in crate::search) struct Remains {
    pub(super) history: History,
    pub(super) goal_triangle: TriangleId,
    /// With their corners. The last one ended the search, and has not looked on.
    pub(super) bends: Vec<(Bend, VertexId)>,
    /// All that were proposed.
    pub(super) leads: Vec<OldLead>,
    /// Those that wait, with their keys.
    pub(super) cones: Vec<(f64, Cone)>,
    resumptions: u32,
}

impl Remains {
    /// `None` if nothing is kept.
    pub(in crate::search) fn start(&self) -> Option<Point> {
        self.bends.first().map(|(bend, _)| bend.pivot.centre)
    }

    pub(in crate::search) fn effort(&self) -> usize {
        self.bends.len()
    }

    pub(super) fn forget(&mut self) {
        self.bends.clear();
    }

    /// For a search that was begun to be kept, or `was_resumed`, and has found its way.
    pub(in crate::search) fn keep(
        &mut self,
        search: &TangentSearch,
        task: &Task,
        was_resumed: bool,
    ) {
        self.forget();
        self.resumptions = (self.resumptions + 1) * u32::from(was_resumed);
        if search.memory_bytes() > MOST_BYTES || self.resumptions >= MOST_RESUMPTIONS {
            return;
        }
        let (mesh, frontier) = (task.space.mesh, &search.frontier);
        (self.history, self.goal_triangle) = (mesh.history.clone(), task.goal.triangle);
        let corner_of = |spoke: EdgeId| match spoke {
            NONE => NONE,
            spoke => mesh.edge(spoke).origin,
        };
        let bends = search.tree.bends.iter();
        (self.bends).extend(bends.map(|bend| (*bend, corner_of(bend.spoke))));
        self.leads.clear();
        self.leads
            .extend(frontier.leads().iter().map(|&lead| OldLead {
                lead,
                key: None,
                corner: corner_of(lead.spoke),
                centre: lead.pivot(task).centre,
            }));
        self.cones.clear();
        frontier.show_waiting(
            |key, lead| self.leads[lead].key = Some(key as f32),
            |key, cone| self.cones.push((key, *cone)),
        );
    }
}
