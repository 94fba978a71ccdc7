//! Looks for the loop of walls and narrow gaps that parts two triangles. It visits the obstacles
//! that hang together with those on the line between them, however large the regions are.
//!
//! A loop parts the two if it crosses the line an odd number of times. Gaps are closed narrowest
//! first, so the widest one in the first such loop is the bottleneck.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::way::{Gap, Widest};
use crate::geometry::{Point, TOUCHING};
use crate::mesh::{EdgeId, Mesh, TriangleId, VertexId};
use crate::search::marks::Marks;

#[derive(Debug, Default)]
pub(super) struct Barrier {
    enough: f64,
    /// By triangle, a bit for each side that the line crosses.
    crossed: Marks,
    /// By vertex, its place in `links`.
    nodes: Marks,
    /// A forest of vertices that hang together: each one's parent, and whether the way there
    /// crosses the line an odd number of times.
    links: Vec<(u32, bool)>,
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
        self.links.clear();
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
        let ((a, is_a_odd), (b, is_b_odd)) = (self.root(mesh, from), self.root(mesh, to));
        let crosses = self.crossed.get(side / 3).unwrap_or(0) >> (side % 3) & 1 == 1;
        let is_odd = is_a_odd ^ is_b_odd ^ crosses;
        if a != b {
            self.links[a.max(b) as usize] = (a.min(b), is_odd);
        }
        (a == b && is_odd).then(|| {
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

    /// With the parity of the way there. A vertex that is new offers its sides.
    #[inline]
    fn root(&mut self, mesh: &Mesh, vertex: VertexId) -> (u32, bool) {
        let Some(mut node) = self.nodes.get(vertex) else {
            let node = self.links.len() as u32;
            self.nodes.set(vertex, node);
            self.links.push((node, false));
            for spoke in mesh.fan(vertex) {
                if mesh.edge(spoke).width < self.enough
                    && self.nodes.get(mesh.ends(spoke)[1]).is_none()
                {
                    self.offer(mesh, spoke);
                }
            }
            return (node, false);
        };
        let mut is_odd = false;
        while self.links[node as usize].0 != node {
            let (parent, first) = self.links[node as usize];
            let (grandparent, second) = self.links[parent as usize];
            self.links[node as usize] = (grandparent, first ^ second);
            (node, is_odd) = (grandparent, is_odd ^ first ^ second);
        }
        (node, is_odd)
    }
}
