//! A mesh while it is being changed: the few operations that all the others are made of.
//!
//! Most leave it to their caller to [`Draft::restore_delaunay`].

use super::corner::update_corner;
use super::fault::Fault;
use super::journal::{Journal, Slot};
use super::marks::Marks;
use super::predicates::breaks_delaunay;
use crate::geometry::{Point, distance, orientation};
use crate::mesh::slot_set::SlotSet;
use crate::mesh::{
    EdgeId, HalfEdge, Kind, Mesh, NO_CORNER, NONE, TriangleId, Vertex, VertexId, WALL, next,
    previous, sides,
};
use crate::outline::{Budget, VERTEX_BYTES};

const UNUSED_SIDE: HalfEdge = HalfEdge {
    origin: 0,
    twin: NONE,
    width: WALL,
};

pub(crate) struct Draft {
    pub(crate) mesh: Mesh,
    /// Triangles changed since the last reader emptied this, with repeats.
    pub(crate) changed: Vec<TriangleId>,
    pub(crate) journal: Option<Journal>,
    /// Every triangle that an edit has touched. Without a journal, those that only got a new
    /// neighbour are left out.
    pub(crate) written: SlotSet,
    /// The vertices that came or went in an edit, or whose corner changed.
    pub(crate) altered: SlotSet,
    pub(crate) marks: Marks,
    pub(crate) crossings: usize,
    /// The stamp that reshaped triangles get. 0 in a build.
    pub(crate) stamp: u32,
    budget: Budget,
    /// The number of vertices that were allocated before the budget was made.
    pub(crate) paid: usize,
    /// Sides that may not be Delaunay.
    pub(super) suspects: Vec<EdgeId>,
}

impl Draft {
    pub(crate) fn new(mesh: Mesh, budget: &Budget) -> Self {
        Self {
            stamp: 0,
            budget: budget.clone(),
            paid: 0,
            mesh,
            changed: Vec::new(),
            journal: None,
            written: SlotSet::default(),
            altered: SlotSet::default(),
            marks: Marks::default(),
            crossings: 0,
            suspects: Vec::new(),
        }
    }

    /// Fails once crossings and Steiner points have outgrown the memory.
    #[inline]
    pub(super) fn check_size(&self) -> Result<(), Fault> {
        let vertices = self.mesh.vertices.len();
        let [total, fresh] = [vertices, vertices - self.paid].map(|count| count * VERTEX_BYTES);
        self.budget.check(total, fresh).map_err(Fault::TooLarge)
    }

    /// Notes a triangle, before it is changed or relied on.
    #[inline(always)]
    pub(crate) fn touch(&mut self, triangle: TriangleId) {
        if self.journal.is_some() {
            self.journalize(triangle);
        } else if self.stamp != 0 {
            self.written.add(triangle);
        }
    }

    #[inline(always)]
    fn journalize(&mut self, triangle: TriangleId) {
        if (self.journal.as_ref()).is_some_and(|journal| !journal.triangles.has(triangle)) {
            self.save(triangle);
        }
    }

    #[inline(never)]
    fn save(&mut self, triangle: TriangleId) {
        if let Some(journal) = &mut self.journal {
            journal.triangles.add(triangle);
            journal.slots.push(Slot::of(&self.mesh, triangle));
            self.written.add(triangle);
        }
    }

    /// The triangles in the journal.
    pub(crate) fn touched(&self) -> SlotSet {
        self.journal
            .iter()
            .flat_map(|journal| journal.triangles.iter().copied())
            .collect()
    }

    /// Puts back what a journal saved.
    pub(crate) fn restore(&mut self, triangle: TriangleId, slot: &Slot) {
        slot.put(&mut self.mesh, triangle);
        self.written.insert(triangle);
    }

    #[inline(always)]
    pub(crate) fn set_free(&mut self, triangle: TriangleId, free: bool) {
        self.touch(triangle);
        self.mesh.free[triangle as usize] = free;
    }

    /// Makes a side a wall, or opens it.
    pub(crate) fn set_wall(&mut self, edge: EdgeId, wall: bool) {
        let width = if wall {
            WALL
        } else {
            self.suspects.push(edge);
            distance(self.mesh.tail(edge), self.mesh.head(edge))
        };
        for half in [edge, self.mesh.twin(edge)] {
            self.touch(half / 3);
            self.mesh.edges[half as usize].width = width;
            self.changed.push(half / 3);
        }
    }

    /// Fills a slot and points its neighbours at it.
    #[inline(always)]
    pub(super) fn write(&mut self, triangle: TriangleId, halves: [HalfEdge; 3], free: bool) {
        self.set_free(triangle, free);
        for (edge, half) in sides(triangle).into_iter().zip(halves) {
            self.mesh.edges[edge as usize] = half;
            self.mesh.spokes[half.origin as usize] = edge;
            if half.twin != NONE {
                self.journalize(half.twin / 3);
                self.mesh.edges[half.twin as usize].twin = edge;
            }
        }
        if let Some(born) = self.mesh.born.get_mut(triangle as usize) {
            *born = self.stamp;
        }
        self.changed.push(triangle);
    }

    fn new_triangle(&mut self) -> TriangleId {
        let mesh = &mut self.mesh;
        mesh.unused_triangles.pop().unwrap_or_else(|| {
            mesh.edges.extend([UNUSED_SIDE; 3]);
            mesh.free.push(false);
            if !mesh.born.is_empty() {
                mesh.born.push(self.stamp);
            }
            mesh.free.len() as u32 - 1
        })
    }

    fn new_vertex(&mut self, point: Point, kind: Kind) -> VertexId {
        let mesh = &mut self.mesh;
        let corner = NO_CORNER;
        let vertex = mesh.unused_vertices.pop().unwrap_or_else(|| {
            mesh.vertices.push(Vertex { point, corner });
            mesh.kinds.push(kind);
            mesh.spokes.push(NONE);
            mesh.vertices.len() as u32 - 1
        });
        mesh.vertices[vertex as usize] = Vertex { point, corner };
        mesh.kinds[vertex as usize] = kind;
        if let Some(journal) = &mut self.journal {
            journal.new_vertices.push(vertex);
        }
        self.note_vertex(vertex);
        vertex
    }

    #[inline]
    fn note_vertex(&mut self, vertex: VertexId) {
        if self.stamp != 0 {
            self.altered.add(vertex);
        }
    }

    /// Finds again whether a path can bend round the vertex. Tells whether it has become a corner.
    pub(crate) fn update_corner(&mut self, vertex: VertexId) -> bool {
        let (was_corner, old) = (self.mesh.is_corner(vertex), self.mesh.vertex(vertex).corner);
        update_corner(&mut self.mesh, vertex);
        let is_corner = self.mesh.is_corner(vertex);
        if (was_corner || is_corner) && old != self.mesh.vertex(vertex).corner {
            self.note_vertex(vertex);
        }
        is_corner && !was_corner
    }

    pub(crate) fn release_vertex(&mut self, vertex: VertexId) {
        self.mesh.kinds[vertex as usize] = Kind::Unused;
        self.mesh.vertices[vertex as usize].corner = NO_CORNER;
        self.mesh.unused_vertices.push(vertex);
        self.note_vertex(vertex);
    }

    /// The two halves of an open side, given where each will be stored.
    #[inline]
    fn open_side(&self, ends: [VertexId; 2], places: [EdgeId; 2]) -> [HalfEdge; 2] {
        let width = distance(self.mesh.point(ends[0]), self.mesh.point(ends[1]));
        [0, 1].map(|half| HalfEdge {
            origin: ends[half],
            twin: places[1 - half],
            width,
        })
    }

    /// Replaces an open side by the other diagonal of its two triangles, and returns that: it
    /// leads to the apex of `edge`.
    pub(crate) fn flip(&mut self, edge: EdgeId) -> EdgeId {
        let [near, far] = self.exchange_diagonal(edge);
        self.suspects
            .extend([near, near + 1, near + 2, far, far + 1]);
        near + 2
    }

    /// Returns the first half-edge of each new triangle.
    #[inline]
    pub(super) fn exchange_diagonal(&mut self, edge: EdgeId) -> [EdgeId; 2] {
        let twin = self.mesh.twin(edge);
        let (near, far) = (edge / 3, twin / 3);
        let half = |edge| *self.mesh.edge(edge);
        let (bc, ca) = (half(next(edge)), half(previous(edge)));
        let (ad, db) = (half(next(twin)), half(previous(twin)));
        let [dc, cd] = self.open_side([db.origin, ca.origin], [3 * near + 2, 3 * far + 2]);
        self.touch(near);
        self.touch(far);
        let rim = [
            (3 * near, ca),
            (3 * near + 1, ad),
            (3 * far, db),
            (3 * far + 1, bc),
        ];
        if self.journal.is_some() {
            for (_, half) in rim.iter().filter(|(_, half)| half.twin != NONE) {
                self.journalize(half.twin / 3);
            }
        }
        // As two calls of `write` would, in half the steps: flips are most of an edit.
        let Mesh {
            edges,
            spokes,
            born,
            ..
        } = &mut self.mesh;
        let (edges, spokes) = (edges.as_mut_slice(), spokes.as_mut_slice());
        edges.as_chunks_mut().0[near as usize] = [ca, ad, dc];
        edges.as_chunks_mut().0[far as usize] = [db, bc, cd];
        for (edge, half) in rim {
            spokes[half.origin as usize] = edge;
            if let Some(twin) = edges.get_mut(half.twin as usize) {
                twin.twin = edge;
            }
        }
        if !born.is_empty() {
            (born[near as usize], born[far as usize]) = (self.stamp, self.stamp);
        }
        self.changed.extend([near, far]);
        [3 * near, 3 * far]
    }

    /// Flips sides until no triangle's circumcircle holds a vertex that it sees.
    pub(crate) fn restore_delaunay(&mut self) {
        while let Some(edge) = self.suspects.pop() {
            if breaks_delaunay(&self.mesh, edge) {
                let [near, far] = self.exchange_diagonal(edge);
                self.suspects.extend([near, near + 1, far, far + 1]);
            }
        }
    }

    /// The same in half the tests, straight after a split: only sides opposite the new vertex flip.
    pub(crate) fn restore_delaunay_after_split(&mut self) {
        while let Some(edge) = self.suspects.pop() {
            if breaks_delaunay(&self.mesh, edge) {
                let [near, far] = self.exchange_diagonal(edge);
                self.suspects.extend([near + 1, far]);
            }
        }
    }

    /// Replaces the triangles inside a ring of half-edges by a fan round a new vertex.
    fn star<const N: usize>(
        &mut self,
        ring: [EdgeId; N],
        slots: [TriangleId; N],
        centre: VertexId,
        splits_wall: bool,
    ) {
        let outer = ring.map(|edge| (*self.mesh.edge(edge), self.mesh.borders_free(edge)));
        let point = self.mesh.point(centre);
        let widths: [f64; N] = std::array::from_fn(|i| match splits_wall && i % 2 == 0 {
            true => WALL,
            false => distance(point, self.mesh.point(outer[i].0.origin)),
        });
        for i in 0..N {
            let (before, after) = ((i + N - 1) % N, (i + 1) % N);
            let inward = HalfEdge {
                origin: outer[after].0.origin,
                twin: 3 * slots[after] + 2,
                width: widths[after],
            };
            let outward = HalfEdge {
                origin: centre,
                twin: 3 * slots[before] + 1,
                width: widths[i],
            };
            self.write(slots[i], [outer[i].0, inward, outward], outer[i].1);
            if outer[i].0.width != WALL {
                self.suspects.push(3 * slots[i]);
            }
        }
    }

    /// Adds a vertex strictly inside a triangle.
    pub(crate) fn split_triangle(
        &mut self,
        triangle: TriangleId,
        point: Point,
        kind: Kind,
    ) -> VertexId {
        let vertex = self.new_vertex(point, kind);
        let slots = [triangle, self.new_triangle(), self.new_triangle()];
        self.star(sides(triangle), slots, vertex, false);
        vertex
    }

    /// Leads a side through a new vertex on or next to it, unless a triangle would turn over.
    pub(crate) fn split_side(
        &mut self,
        edge: EdgeId,
        point: Point,
        kind: Kind,
    ) -> Option<VertexId> {
        let mesh = &self.mesh;
        let (twin, wall, [from, to]) = (mesh.twin(edge), mesh.is_wall(edge), mesh.ends(edge));
        let ring = [next(edge), previous(edge), next(twin), previous(twin)];
        if (ring.iter()).any(|&side| orientation(mesh.tail(side), mesh.head(side), point) <= 0.0) {
            return None;
        }
        let vertex = self.new_vertex(point, kind);
        let slots = [edge / 3, self.new_triangle(), twin / 3, self.new_triangle()];
        self.star(ring, slots, vertex, wall);
        if wall {
            self.marks.lead_through([from, to], vertex);
        }
        Some(vertex)
    }

    pub(super) fn release_triangle(&mut self, triangle: TriangleId) {
        self.set_free(triangle, false);
        self.mesh.edges[3 * triangle as usize..][..3].fill(UNUSED_SIDE);
        self.mesh.unused_triangles.push(triangle);
    }
}
