//! When a planner moves what is learnt on to its mesh. That takes longer than a short search does
//! without it, so the first such search after an edit leaves it where it is.

use super::shared::Learnt;
use crate::mesh::History;
use crate::search::space::ConfigSpace;

/// Edits by which it may fall behind. Once the mesh forgets them, all that was learnt is lost.
const MOST_LAG: u64 = 16;

#[derive(Debug, Default)]
pub(in crate::search) struct Pace {
    searched: History,
    /// The depth of the state that was followed last.
    followed: u64,
}

impl Pace {
    /// For the beginning of a search.
    #[inline]
    pub(in crate::search) fn follow_if_due(&mut self, learnt: &Learnt, space: &ConfigSpace) {
        let history = &space.mesh.history;
        if !self.searched.is_same(history) {
            self.searched = history.clone();
            if history.depth().abs_diff(self.followed) < MOST_LAG {
                return;
            }
        }
        self.follow(learnt, space);
    }

    /// For a search that has turned out long. Only once, so that two never fight over it.
    #[inline]
    pub(in crate::search) fn follow(&mut self, learnt: &Learnt, space: &ConfigSpace) {
        self.followed = space.mesh.history.depth();
        learnt.webs.follow(space);
    }
}
