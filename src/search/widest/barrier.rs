//! Looks for the loop of walls and narrow gaps that parts two triangles. It visits the obstacles
//! that hang together with those on the line between them, however large the regions are.
//!
//! A loop parts the two if it crosses the line an odd number of times. Gaps are closed narrowest
//! first, so the widest one in the first such loop is the bottleneck.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::way::{Gap, Widest};
use crate::geometry::{Point, TOUCHING};
use crate::mesh::{DisjointSets, EdgeId, Mesh, TriangleId, VertexId};
use crate::search::marks::Marks;

#[derive(Debug, Default)]
pub(super) struct Barrier {
    enough: f64,
    /// By triangle, a bit for each side that the line crosses.
    crossed: Marks,
    /// By vertex, the first of its two members of `sets`.
    nodes: Marks,
    /// Vertices that hang together. Each is in it twice, and a side that crosses the line joins the
    /// first of one end to the second of the other. So an odd loop joins a vertex's two members.
    sets: DisjointSets<()>,
    /// The widest gap closed so far.
    level: Option<Gap>,
    /// Walls, and gaps under the level.
    ready: VecDeque<EdgeId>,
    wider: BinaryHeap<Reverse<Gap>>,
}

impl Barrier {
    /// False if the second triangle is too thin to be aimed at.
    pub(super) fn begin(&mut self, mesh: &Mesh, [from, to]: [TriangleId; 2], enough: f64) -> bool {
        (self.enough, self.level) = (enough, None);
        self.crossed.reset(mesh.free.len());
        self.nodes.reset(mesh.vertices.len());
        self.sets.clear();
        self.ready.clear();
        self.wider.clear();
        let [a, b, c] = mesh.corners(to);
        let centre = Point::from((a.coords + b.coords + c.coords) / 3.0);
        let reached = mesh.walk_across(from, centre, |side| {
            for half in [side, mesh.twin(side)] {
                let bits = self.crossed.get(half / 3).unwrap_or(0);
                self.crossed.set(half / 3, bits ^ 1 << (half % 3));
            }
            self.offer(mesh, side);
        });
        reached == Some(to)
    }

    /// Closes one side.
    pub(super) fn step(&mut self, mesh: &Mesh) -> Option<Widest> {
        let next = self.ready.pop_front().or_else(|| {
            let Reverse(gap) = self.wider.pop()?;
            self.level = Some(gap);
            Some(gap.side())
        });
        let Some(side) = next else {
            return Some(Widest::Unlimited);
        };
        let [from, to] = mesh.ends(side);
        let (a, b) = (self.node(mesh, from), self.node(mesh, to));
        let crosses = self.crossed.get(side / 3).unwrap_or(0) >> (side % 3) & 1;
        for copy in [0, 1] {
            self.sets
                .join([a + copy, b + (copy ^ crosses)], |(), ()| ());
        }
        (self.sets.root(a) == self.sets.root(a + 1)).then(|| {
            self.level
                .map_or(Widest::NoWay, |gap| Widest::Through(gap.side()))
        })
    }

    #[inline]
    fn offer(&mut self, mesh: &Mesh, side: EdgeId) {
        let edge = mesh.edge(side);
        if edge.width < self.enough && (mesh.borders_free(side) || mesh.borders_free(edge.twin)) {
            let gap = Gap::of(mesh, side);
            match edge.width <= TOUCHING || Some(gap) <= self.level {
                true => self.ready.push_back(side),
                false => self.wider.push(Reverse(gap)),
            }
        }
    }

    /// A vertex that is new offers its sides.
    #[inline]
    fn node(&mut self, mesh: &Mesh, vertex: VertexId) -> u32 {
        if let Some(node) = self.nodes.get(vertex) {
            return node;
        }
        let [node, _] = [(); 2].map(|()| self.sets.add(()));
        self.nodes.set(vertex, node);
        for spoke in mesh.fan(vertex) {
            if mesh.edge(spoke).width < self.enough && self.nodes.get(mesh.ends(spoke)[1]).is_none()
            {
                self.offer(mesh, spoke);
            }
        }
        node
    }
}
