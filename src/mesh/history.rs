//! The latest edits that led to a mesh, so that what depends on it need only follow those.

use std::ops::Range;
use std::sync::Arc;

use super::half_edge::{TriangleId, VertexId};
use super::slot_set::SlotSet;
use crate::geometry::Point;

/// Edits that a mesh remembers.
const REMEMBERED: usize = 64;

/// How one mesh differs from another. Slots that are not listed hold the same in both, but for
/// their twins and spokes in listed triangles.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    /// Each once. Some may lie beyond the end of either mesh.
    pub(crate) triangles: Vec<TriangleId>,
    /// Those that came or went, or whose corner changed, likewise.
    pub(crate) vertices: Vec<VertexId>,
    /// Boxes that hold every wall and post that came.
    pub(crate) closed: Vec<[Point; 2]>,
    /// Boxes that hold every wall and post that went. Without any, free space only shrank.
    pub(crate) opened: Vec<[Point; 2]>,
    /// The buckets of the hints that were written.
    pub(super) hints: Vec<Range<u32>>,
}

/// Names one state of a mesh. The default is a state that is related to no other.
#[derive(Clone, Debug)]
pub(crate) struct History {
    /// Each leads to a state, and names it by its address. Never empty.
    edits: Arc<[Arc<Changes>]>,
    /// Names the build.
    origin: Arc<()>,
    depth: u64,
}

impl Default for History {
    fn default() -> Self {
        Self {
            edits: Arc::new([Arc::default()]),
            origin: Arc::default(),
            depth: 0,
        }
    }
}

impl History {
    /// The state after one more edit. Older ones are forgotten once they list `most` triangles.
    pub(super) fn then(&self, changes: Changes, most: usize) -> Self {
        let mut listed = changes.triangles.len();
        let older = self.edits.iter().rev().take(REMEMBERED);
        let fitting = older.take_while(|edit| {
            listed += edit.triangles.len();
            listed <= most
        });
        let kept = &self.edits[self.edits.len() - fitting.count().max(1)..];
        Self {
            edits: kept.iter().cloned().chain([Arc::new(changes)]).collect(),
            origin: self.origin.clone(),
            depth: self.depth + 1,
        }
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.edits, &other.edits)
    }

    /// The edit that led to this state. Empty for a new build.
    pub(crate) fn latest(&self) -> &Changes {
        &self.edits[self.edits.len() - 1]
    }

    /// Whether edits alone made both of one build, however long ago.
    pub(crate) fn is_related(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.origin, &other.origin)
    }

    /// What differs from an `old` state, which may be an ancestor, a descendant or a cousin. `None`
    /// if the two have no state in common that both remember.
    pub(crate) fn since(&self, old: &Self) -> Option<Arc<Changes>> {
        let mut depth = self.depth.min(old.depth);
        let (done, undone) = loop {
            let (ours, theirs) = (self.edits_from(depth)?, old.edits_from(depth)?);
            if Arc::ptr_eq(&ours[0], &theirs[0]) {
                break (&ours[1..], &theirs[1..]);
            }
            depth = depth.checked_sub(1)?;
        };
        if let ([only], []) = (done, undone) {
            return Some(only.clone());
        }
        let mut all = Changes::default();
        for edit in done {
            all.closed.extend(&edit.closed);
            all.opened.extend(&edit.opened);
        }
        for edit in undone {
            all.closed.extend(&edit.opened);
            all.opened.extend(&edit.closed);
        }
        let (mut triangles, mut vertices) = (SlotSet::default(), SlotSet::default());
        for edit in done.iter().chain(undone) {
            triangles.extend(edit.triangles.iter().copied());
            vertices.extend(edit.vertices.iter().copied());
            all.hints.extend_from_slice(&edit.hints);
        }
        (all.triangles, all.vertices) = (triangles.to_vec(), vertices.to_vec());
        Some(Arc::new(all))
    }

    /// The edit that led to this depth, and those after it.
    fn edits_from(&self, depth: u64) -> Option<&[Arc<Changes>]> {
        let later = usize::try_from(self.depth - depth).ok()?;
        Some(&self.edits[(self.edits.len() - 1).checked_sub(later)?..])
    }
}
