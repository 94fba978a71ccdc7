//! Bridge pruning. For a wide enough disc, some sides are the only way into what lies behind them,
//! and a search skips those unless its goal is there.

use super::widest_tree::Spanning;
use crate::geometry::{between, cross, dot};
use crate::mesh::{DisjointSets, EdgeId, Mesh, NONE, TriangleId, previous, sides};

#[derive(Debug)]
pub(super) struct DeadEnds {
    /// By half-edge.
    bridges: Vec<Bridge>,
    /// By triangle: its place in a depth-first walk of the widest-way tree.
    numbers: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Bridge {
    /// The narrowest gap on the widest other way to the far side, rounded up.
    bypass: f32,
    /// How deep the empty strip before the side is, at least.
    free_depth: f32,
    /// The numbers of the triangles behind it, a range that may wrap round.
    first: u32,
    count: u32,
}

impl Bridge {
    #[inline(always)]
    fn hides(&self, number: u32) -> bool {
        number.wrapping_sub(self.first) < self.count
    }
}

const NO_BRIDGE: Bridge = Bridge {
    bypass: f32::INFINITY,
    free_depth: 0.0,
    first: 0,
    count: 0,
};

impl DeadEnds {
    pub(super) fn build(mesh: &Mesh, spanning: &Spanning) -> Self {
        let len = mesh.free_len();
        let mut dead_ends = Self {
            bridges: vec![NO_BRIDGE; 3 * len],
            numbers: vec![NONE; len],
        };
        let entries = dead_ends.number(mesh, &spanning.is_branch);

        // Each other side closes a loop. It bypasses those sides of the loop that no wider one has.
        // Bypassed sides are contracted, and each contracted subtree knows its top triangle.
        let mut tops = DisjointSets::new((0..len as u32).collect());
        for &side in &spanning.loops {
            let (edge, mut ends) = (mesh.edge(side), [side / 3, mesh.edge(side).twin / 3]);
            loop {
                ends = ends.map(|end| *tops.value(end));
                if ends[0] == ends[1] {
                    break;
                }
                // The one numbered later is not above the other.
                let is_second =
                    dead_ends.numbers[ends[1] as usize] > dead_ends.numbers[ends[0] as usize];
                let lower = ends[usize::from(is_second)] as usize;
                for half in [entries[lower], mesh.edge(entries[lower]).twin] {
                    dead_ends.bridges[half as usize].bypass = (edge.width as f32).next_up();
                }
                tops.join([lower as u32, entries[lower] / 3], |_, upper| upper);
            }
        }
        dead_ends
    }

    /// Numbers the triangles, makes a bridge of each side of the tree, and returns by triangle the
    /// half-edge that leads down to it.
    fn number(&mut self, mesh: &Mesh, is_branch: &[bool]) -> Vec<EdgeId> {
        let len = self.numbers.len();
        let (mut entries, mut order, mut stack) = (vec![NONE; len], Vec::new(), Vec::new());
        for root in 0..len as u32 {
            stack.extend((self.numbers[root as usize] == NONE).then_some(root));
            while let Some(triangle) = stack.pop() {
                self.numbers[triangle as usize] = order.len() as u32;
                order.push(triangle as usize);
                for side in sides(triangle)
                    .into_iter()
                    .filter(|&side| is_branch[side as usize])
                {
                    let child = mesh.edge(side).twin / 3;
                    if self.numbers[child as usize] == NONE {
                        entries[child as usize] = side;
                        stack.push(child);
                    }
                }
            }
        }
        let mut sizes = vec![1u32; len];
        for &triangle in order
            .iter()
            .rev()
            .filter(|&&triangle| entries[triangle] != NONE)
        {
            let (down, first, size) = (entries[triangle], self.numbers[triangle], sizes[triangle]);
            sizes[down as usize / 3] += size;
            let up = mesh.edge(down).twin;
            for (side, first, count) in
                [(down, first, size), (up, first + size, size.wrapping_neg())]
            {
                self.bridges[side as usize] = Bridge {
                    bypass: 0.0,
                    free_depth: free_depth(mesh, side),
                    first,
                    count,
                };
            }
        }
        entries
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(self.bridges.as_slice()) + size_of_val(self.numbers.as_slice())
    }

    pub(super) fn away_from(&self, goal: TriangleId, gaps: [f64; 2]) -> GoalDeadEnds<'_> {
        GoalDeadEnds {
            bridges: &self.bridges,
            numbers: &self.numbers,
            goal: self.numbers[goal as usize],
            gaps,
        }
    }
}

/// The depth of the rectangle on the side that fits in its own triangle's empty circumcircle.
fn free_depth(mesh: &Mesh, side: EdgeId) -> f32 {
    let apex = mesh.tail(previous(side));
    let (a, b) = (
        between(apex, mesh.tail(side)),
        between(apex, mesh.head(side)),
    );
    // A share less, for what rounding does to a sliver.
    (0.999 * mesh.edge(side).width * dot(a, b) / cross(a, b).max(1e-9)) as f32
}

/// The dead ends for one goal and one disc. Half-edges are those of the indexed mesh.
#[derive(Clone, Copy, Default)]
pub(crate) struct GoalDeadEnds<'a> {
    bridges: &'a [Bridge],
    numbers: &'a [u32],
    goal: u32,
    /// The least and the most that the disc may need.
    gaps: [f64; 2],
}

impl GoalDeadEnds<'_> {
    /// Whether every path through the side to the goal comes back through it.
    #[inline(always)]
    pub(in crate::search) fn is_dead(&self, side: EdgeId) -> bool {
        self.bridges.get(side as usize).is_some_and(|bridge| {
            (f64::from(bridge.bypass) < self.gaps[0]) & !bridge.hides(self.goal)
        })
    }

    /// The first and the last of these sides that every path from a triangle to the goal leads through.
    pub(in crate::search) fn only_ways(
        &self,
        from: TriangleId,
        sides: impl Iterator<Item = EdgeId>,
    ) -> Option<[EdgeId; 2]> {
        self.bridges.first()?;
        let bridges = sides.filter_map(|side| {
            let bridge = self.bridges.get(side as usize)?;
            let is_only = f64::from(bridge.bypass) < self.gaps[0] && bridge.hides(self.goal);
            (is_only && !self.is_behind(side, from)).then_some([(bridge.count, side); 2])
        });
        let ends =
            bridges.reduce(|[first, last], [bridge, _]| [first.max(bridge), last.min(bridge)])?;
        Some(ends.map(|(_, side)| side))
    }

    pub(in crate::search) fn is_behind(&self, side: EdgeId, triangle: TriangleId) -> bool {
        (self.numbers.get(triangle as usize))
            .is_some_and(|&number| self.bridges[side as usize].hides(number))
    }

    /// Whether, also, no obstacle before the side can press the disc against a corner behind it.
    #[inline(always)]
    pub(in crate::search) fn is_out_of_reach(&self, side: EdgeId) -> bool {
        let is_roomy = |bridge: &Bridge| f64::from(bridge.free_depth) >= self.gaps[1];
        self.is_dead(side) & self.bridges.get(side as usize).is_some_and(is_roomy)
    }
}
