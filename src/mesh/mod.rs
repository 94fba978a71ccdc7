//! A triangulation in flat half-edge arrays, in the roadmap's local frame (metres).

pub(crate) mod locate;

use locate::Hints;

use crate::geometry::Point;

/// Half-edges `3t`, `3t + 1` and `3t + 2` run anticlockwise round triangle `t`.
pub(crate) type EdgeId = u32;
pub(crate) type TriangleId = u32;
pub(crate) type VertexId = u32;

/// The twin of a half-edge on the mesh's outer hull.
pub(crate) const NONE: u32 = u32::MAX;
/// The `width` of a constrained side.
pub(crate) const WALL: f64 = -1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct HalfEdge {
    pub(crate) origin: VertexId,
    pub(crate) twin: EdgeId,
    /// The side's length, or [`WALL`], so that one comparison tells whether a disc passes.
    pub(crate) width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vertex {
    pub(crate) point: Point,
    /// Where free space spans more than half a turn round the vertex, so that a path can bend
    /// there: the unit directions of the two walls that bound that span (equal at the end of a thin
    /// wall, zero at a post). NaN everywhere else, Steiner points included.
    pub(crate) corner: [[f32; 2]; 2],
}

/// Covers the map, blocked parts too. A side between a free and a blocked triangle is a wall, and
/// every vertex of a free triangle is a point of an obstacle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) edges: Vec<HalfEdge>,
    /// By triangle. A slot that an edit left unused is not free.
    pub(crate) free: Vec<bool>,
    /// By vertex.
    pub(crate) kinds: Vec<Kind>,
    /// By vertex: one half-edge that begins there.
    pub(crate) spokes: Vec<EdgeId>,
    /// By triangle: whether a layer has reshaped it. Empty without layers.
    pub(crate) reshaped: Vec<bool>,
    pub(crate) unused_triangles: Vec<TriangleId>,
    pub(crate) unused_vertices: Vec<VertexId>,
    pub(crate) hints: Hints,
    /// Points this near each other or a wall differ only by rounding.
    pub(crate) rounding: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Obstacle,
    /// Added by refinement, within a straight wall.
    Steiner,
    /// A corner of the box round everything.
    Hull,
    Unused,
}

pub(crate) const NO_CORNER: [[f32; 2]; 2] = [[f32::NAN; 2]; 2];

/// A triangle's three half-edges.
#[inline(always)]
pub(crate) fn sides(triangle: TriangleId) -> [EdgeId; 3] {
    [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
}

#[inline(always)]
pub(crate) fn next(edge: EdgeId) -> EdgeId {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline(always)]
pub(crate) fn previous(edge: EdgeId) -> EdgeId {
    if edge.is_multiple_of(3) {
        edge + 2
    } else {
        edge - 1
    }
}

impl Mesh {
    #[inline(always)]
    pub(crate) fn edge(&self, edge: EdgeId) -> &HalfEdge {
        &self.edges[edge as usize]
    }

    #[inline(always)]
    pub(crate) fn vertex(&self, vertex: VertexId) -> &Vertex {
        &self.vertices[vertex as usize]
    }

    /// Where the half-edge begins.
    #[inline(always)]
    pub(crate) fn tail(&self, edge: EdgeId) -> Point {
        self.vertex(self.edge(edge).origin).point
    }

    /// Where the half-edge ends.
    #[inline(always)]
    pub(crate) fn head(&self, edge: EdgeId) -> Point {
        self.tail(next(edge))
    }

    #[inline(always)]
    pub(crate) fn is_wall(&self, edge: EdgeId) -> bool {
        self.edge(edge).width < 0.0
    }

    /// No triangle from this one on is free.
    pub(crate) fn free_len(&self) -> usize {
        let last = self.free.iter().rposition(|&free| free);
        last.map_or(0, |last| last + 1)
    }

    /// How far rounding may have put a Steiner point beside its wall. It is well under the distance
    /// between any two vertices, so no direction is lost in it.
    #[inline(always)]
    pub(crate) fn wall_error(&self) -> f64 {
        self.rounding / 8.0
    }

    /// Whether the slot holds the very triangle that it does in the mesh without layers.
    #[inline(always)]
    pub(crate) fn inherited(&self, triangle: TriangleId) -> bool {
        self.reshaped.get(triangle as usize) != Some(&true)
    }

    #[inline(always)]
    pub(crate) fn point(&self, vertex: VertexId) -> Point {
        self.vertex(vertex).point
    }

    #[inline(always)]
    pub(crate) fn twin(&self, edge: EdgeId) -> EdgeId {
        self.edge(edge).twin
    }

    #[inline(always)]
    pub(crate) fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        [self.edge(edge).origin, self.edge(next(edge)).origin]
    }

    /// The vertex of the half-edge's triangle that is not on it.
    #[inline(always)]
    pub(crate) fn apex(&self, edge: EdgeId) -> VertexId {
        self.edge(previous(edge)).origin
    }

    /// Whether free space lies on the half-edge's left.
    #[inline(always)]
    pub(crate) fn borders_free(&self, edge: EdgeId) -> bool {
        self.free[edge as usize / 3]
    }

    #[inline(always)]
    pub(crate) fn kind(&self, vertex: VertexId) -> Kind {
        self.kinds[vertex as usize]
    }

    #[inline(always)]
    pub(crate) fn is_used(&self, triangle: TriangleId) -> bool {
        self.edge(3 * triangle).origin != self.edge(3 * triangle + 1).origin
    }

    #[inline(always)]
    pub(crate) fn has_wall(&self, triangle: TriangleId) -> bool {
        let halves = &self.edges[3 * triangle as usize..][..3];
        (halves[0].width < 0.0) | (halves[1].width < 0.0) | (halves[2].width < 0.0)
    }

    pub(crate) fn triangles(&self) -> impl Iterator<Item = TriangleId> {
        (0..self.free.len() as u32).filter(|&triangle| self.is_used(triangle))
    }

    /// The half-edges that begin at a vertex inside the hull, anticlockwise.
    #[inline(always)]
    pub(crate) fn fan(&self, vertex: VertexId) -> impl Iterator<Item = EdgeId> {
        self.spokes_from(self.spokes[vertex as usize])
    }

    /// The half-edges that begin where `first` does, anticlockwise from it.
    #[inline(always)]
    pub(crate) fn spokes_from(&self, first: EdgeId) -> impl Iterator<Item = EdgeId> {
        let mut ahead = first;
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let edge = (ahead != NONE).then_some(ahead)?;
                let turned = self.twin(previous(edge));
                ahead = if turned == first { NONE } else { turned };
                Some(edge)
            },
        )
    }

    #[inline]
    pub(crate) fn edge_between(&self, from: VertexId, to: VertexId) -> Option<EdgeId> {
        self.fan(from)
            .find(|&edge| self.edge(next(edge)).origin == to)
    }

    pub(crate) fn count(&self, wanted: Kind) -> usize {
        self.kinds.iter().filter(|&&kind| kind == wanted).count()
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        fn bytes<T>(items: &Vec<T>) -> usize {
            items.capacity() * size_of::<T>()
        }
        let by_vertex = bytes(&self.vertices) + bytes(&self.kinds) + bytes(&self.spokes);
        let by_triangle = bytes(&self.edges) + bytes(&self.free) + bytes(&self.reshaped);
        by_vertex + by_triangle + bytes(&self.hints.triangles)
    }
}
