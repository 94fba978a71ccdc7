//! A search that has ended, kept so that it can go on after an edit.

use super::bend::{Bend, Standing};
use super::frontier::Frontier;
use super::search::TangentSearch;
use crate::geometry::Point;
use crate::mesh::{Changes, History, TriangleId};
use crate::search::context::SearchContext;
use crate::search::task::Task;

/// A larger search is not kept.
const MOST_BYTES: usize = 4 << 20;

#[derive(Debug, Default)]
pub(in crate::search) struct Remains {
    pub(super) history: History,
    pub(super) goal_triangle: TriangleId,
    /// The indexed mesh whose dead ends it has skipped, and the least slack that it gave them.
    index: Option<(History, f64)>,
    /// The last one ended the search, and has not looked on.
    bends: Vec<Bend>,
    frontier: Frontier,
    /// The bends that are not refuted.
    effort: usize,
}

impl Remains {
    /// `None` if nothing is kept.
    pub(in crate::search) fn start(&self) -> Option<Point> {
        self.bends.first().map(|bend| bend.pivot.centre)
    }

    pub(in crate::search) fn effort(&self) -> usize {
        self.effort
    }

    pub(in crate::search) fn forget(&mut self) {
        self.bends.clear();
        self.index = None;
    }

    /// Whether the dead ends that it has skipped are still dead.
    pub(super) fn suits(&self, context: &SearchContext, changes: &Changes) -> bool {
        self.index.as_ref().is_none_or(|(base, slack)| {
            context.index.is_some()
                && context.base.history.is_same(base)
                && (context.slack <= *slack || changes.opened.is_empty())
        })
    }

    /// Takes over a search that was for keeping, and has found its way.
    pub(in crate::search) fn keep(&mut self, search: &mut TangentSearch, task: &Task) {
        let bends = &search.tree.bends;
        self.effort = (bends
            .iter()
            .filter(|bend| bend.standing != Standing::Refuted))
        .count();
        // Each resumption leaves some that are of no more use, until beginning anew is quicker.
        if search.memory_bytes() > MOST_BYTES || bends.len() > 4 * self.effort {
            return self.forget();
        }
        (self.history, self.goal_triangle) = (task.space.mesh.history.clone(), task.goal.triangle);
        let context = &task.context;
        if self.index.is_none() && context.index.is_some() {
            self.index = Some((context.base.history.clone(), context.slack));
        }
        self.index
            .iter_mut()
            .for_each(|(_, slack)| *slack = slack.min(context.slack));
        self.swap(search);
        if self.has_too_much_room() {
            self.frontier.shrink();
            self.bends.shrink_to_fit();
        }
    }

    /// Gives what is kept back to a search, and holds that one's memory meanwhile.
    pub(super) fn hand_back(&mut self, search: &mut TangentSearch) {
        self.swap(search);
        self.bends.clear();
        if self.has_too_much_room() {
            (self.bends, self.frontier) = Default::default();
        }
    }

    fn has_too_much_room(&self) -> bool {
        self.frontier.room_bytes() + self.bends.capacity() * size_of::<Bend>() > MOST_BYTES
    }

    fn swap(&mut self, search: &mut TangentSearch) {
        std::mem::swap(&mut self.bends, &mut search.tree.bends);
        std::mem::swap(&mut self.frontier, &mut search.frontier);
    }
}
