//! A triangulation in flat half-edge arrays, in the roadmap's local frame (metres).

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
}
