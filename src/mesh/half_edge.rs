//! The parts of a mesh, and how they are numbered.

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
