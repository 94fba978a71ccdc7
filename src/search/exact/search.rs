//! The A* loop: takes an entry from the open list, checks its tangent, and expands the new node.

use super::barrier::hugged_triangle;
use super::curve::{Curve, GENTLE};
use super::expansion::Expansion;
use super::fan;
use super::heuristic_cache::{CachedPath, HeuristicCache};
use super::node::{EdgeState, SearchNode};
use super::open_list::{OpenEntry, OpenItem, OpenList};
use super::perimeter::Perimeter;
use super::successors;
use super::tree::SearchTree;
use crate::geometry::tangent::Tangent;
use crate::mesh::NONE;
use crate::path::Segment;
use crate::search::circle::Circle;
use crate::search::deadline::Deadline;
use crate::search::probe::Probe;
use crate::search::task::{Progress, Task};

/// After so many slight turns in a row, the search looks ahead along their wall.
const CURVE_BEGINS: u16 = 8;
/// The start is fanned out if it leads straight to so many nodes, and those are a third of all.
const FANNED_OUT: usize = 64;
/// A perimeter holds the paths that are at most so many radii longer than the search has got to.
const PERIMETER_HORIZON: f64 = 4.0;
/// Queue items after which a perimeter is given up.
const PERIMETER_STEPS: usize = 1 << 17;

#[derive(Debug, Default)]
pub(in crate::search) struct ExactSearch {
    pub(super) open: OpenList,
    pub(super) tree: SearchTree,
    curve: Curve,
    perimeter: Perimeter,
}

impl ExactSearch {
    /// The caller has found that the straight line to the goal is blocked.
    pub(in crate::search) fn begin(&mut self, task: &Task, goal: Option<&HeuristicCache>) {
        self.perimeter.forget();
        self.open.clear();
        self.tree.reset(&task.space, task.start);
        successors::look(&mut self.expansion(task, goal, 0));
    }

    /// The nodes that it has settled.
    pub(in crate::search) fn effort(&self) -> usize {
        self.tree.nodes.len()
    }

    pub(in crate::search) fn memory_bytes(&self) -> usize {
        self.open.memory_bytes() + size_of_val(self.tree.nodes.as_slice())
    }

    /// Takes up to `steps` items from the open list. The goal's cache records the path that is
    /// found.
    pub(in crate::search) fn run(
        &mut self,
        task: &Task,
        goal: Option<&mut HeuristicCache>,
        probe: &mut Probe,
        steps: usize,
    ) -> Progress<Vec<Segment>> {
        let known = goal.as_deref();
        for _ in 0..steps {
            match self.open.pop() {
                None => return Progress::Exhausted,
                Some((_, OpenItem::Cone(cone))) => {
                    if self.tree.is_alive(cone.node) {
                        successors::advance(&mut self.expansion(task, known, cone.node), cone);
                    }
                }
                Some((_, OpenItem::Entry(entry))) if !self.tree.is_alive(entry.parent) => {}
                Some((key, OpenItem::Entry(entry))) => {
                    let Some(index) = self.settle(task, probe, key, entry) else {
                        continue;
                    };
                    let onwards = known.and_then(|tree| self.cached_path(task, tree, index));
                    if onwards.is_none() && entry.spoke != NONE {
                        self.expand(task, probe, known, index);
                    } else if self.tree.holds(&task.space, probe, index) {
                        return Progress::Found(self.conclude(task, goal, index, onwards));
                    }
                }
            }
        }
        Progress::Paused
    }

    /// Whether the start sees many corners that are nearly as good as each other.
    pub(in crate::search) fn is_fanned_out(&self) -> bool {
        let firsts = self.tree.nodes.iter().filter(|node| node.parent == 0);
        firsts.count() >= FANNED_OUT.max(self.tree.nodes.len() / 3)
    }

    /// Tightens this search's bounds by running another from the goal, two nodes deep. That one
    /// leaves its long tangents unchecked, which can only lower a bound. No side may be forbidden.
    pub(in crate::search) fn find_perimeter(
        &mut self,
        reverse: &mut Self,
        task: &Task,
        probe: &mut Probe,
        deadline: &Deadline,
    ) {
        let space = &task.space;
        let back = &Task {
            longest: self.open.least() + PERIMETER_HORIZON * space.radius,
            ..Task::new(task.context, task.space, task.goal, task.start)
        };
        self.perimeter.begin(space);
        reverse.begin(back, None);
        for step in 0..PERIMETER_STEPS {
            if step % 256 == 0 && deadline.check().is_err() {
                return;
            }
            match reverse.open.pop() {
                None => return self.perimeter.close(back.longest),
                Some((_, OpenItem::Cone(cone))) => {
                    successors::advance(&mut reverse.expansion(back, None, cone.node), cone);
                }
                Some((_, OpenItem::Entry(entry))) if entry.spoke == NONE => {}
                Some((key, OpenItem::Entry(entry))) => {
                    if let Some((node, _)) = reverse.arrival(back, entry) {
                        self.perimeter.add(space, &node);
                    }
                    if entry.parent == 0
                        && let Some(index) = reverse.settle(back, probe, key, entry)
                    {
                        reverse.expand(back, probe, None, index);
                    }
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn expansion<'a>(
        &'a mut self,
        task: &'a Task,
        known: Option<&'a HeuristicCache>,
        index: u32,
    ) -> Expansion<'a> {
        Expansion {
            task,
            tree: &self.tree,
            known: known.filter(|known| !known.is_empty()),
            open: &mut self.open,
            node: &self.tree.nodes[index as usize],
            index,
        }
    }

    #[inline(always)]
    fn arrival(&self, task: &Task, entry: OpenEntry) -> Option<(SearchNode, Tangent)> {
        let (space, parent) = (&task.space, &self.tree.nodes[entry.parent as usize]);
        let pivot = entry.pivot(task);
        let tangent = Tangent::between(parent.pivot, pivot);
        let node = parent.followed_by(entry.parent, pivot, entry.spoke, &tangent, space.radius)?;
        Some((node, tangent))
    }

    /// Makes a node of the entry, unless it is dominated, blocked, or put back with a higher key.
    #[inline]
    fn settle(
        &mut self,
        task: &Task,
        probe: &mut Probe,
        key: f64,
        entry: OpenEntry,
    ) -> Option<u32> {
        let (space, parent) = (&task.space, &self.tree.nodes[entry.parent as usize]);
        let (mut node, tangent) = self.arrival(task, entry)?;
        if let Some(bound) = self.perimeter.bound(space, &node)
            && bound as f32 > key as f32
        {
            self.open.push_entry(bound, entry);
            return None;
        }
        (node.bound, node.is_hidden) = (key, entry.is_hidden);
        (node.blind, node.gentle) = (parent.blind.saturating_sub(1), parent.gentle + 1);

        let mut useful = 0.0;
        node.triangle = task.goal.triangle;
        if !node.is_goal() {
            useful = self.tree.challenge(space, probe, &node)?;
            (node.spoke, node.triangle) = fan::arrival(space, &node)?;
        }
        let parent = &self.tree.nodes[entry.parent as usize];
        let arrival = Tangent {
            from: node.pivot.touched_at(tangent.heading),
            length: 0.0,
            ..tangent
        };
        let line = if entry.is_lazy { &arrival } else { &tangent };
        if !probe.is_clear(space, node.triangle, line) {
            return None;
        }
        if task.passes.is_some() {
            node.triangle = hugged_triangle(task, parent, &node)?;
        }
        if !self.tree.holds(space, probe, entry.parent) {
            return None;
        }

        if entry.is_lazy {
            node.state = EdgeState::Unchecked;
        }
        if !node.is_goal() {
            let free = fan::free_angles_within(space, &node, task.passes);
            node.allow(free, useful);
        }
        if node.max_sweep >= GENTLE || node.blind > 0 || node.gentle > CURVE_BEGINS {
            node.gentle = 0;
        }
        Some(self.tree.add(space, node))
    }

    #[inline]
    fn expand(
        &mut self,
        task: &Task,
        probe: &mut Probe,
        known: Option<&HeuristicCache>,
        index: u32,
    ) {
        let node = &mut self.tree.nodes[index as usize];
        if node.gentle == CURVE_BEGINS {
            node.blind = self.curve.blind_corners(task, probe, node);
        }
        if node.blind > 0 {
            return successors::follow_wall(&mut self.expansion(task, known, index));
        }
        successors::look(&mut self.expansion(task, known, index));
    }

    /// The shortest path on from a node, if an earlier search has found it and this one may take it.
    #[inline]
    fn cached_path(&self, task: &Task, known: &HeuristicCache, index: u32) -> Option<CachedPath> {
        let node = &self.tree.nodes[index as usize];
        if node.is_goal() || task.passes.is_some() {
            return None;
        }
        let circle = Circle::new(node.corner, node.sense());
        known.onwards(known.mark(circle)?, node)
    }

    fn conclude(
        &self,
        task: &Task,
        goal: Option<&mut HeuristicCache>,
        last: u32,
        onwards: Option<CachedPath>,
    ) -> Vec<Segment> {
        let segments = match goal.as_deref().zip(onwards) {
            Some((goal, onwards)) => goal.join(&self.tree, last, onwards),
            None => self.tree.segments_to(last, 0),
        };
        // With sides forbidden, the path that was found need not be the shortest there is.
        if let Some(goal) = goal.filter(|_| task.passes.is_none()) {
            goal.record(&self.tree, last, onwards);
        }
        segments
    }
}
