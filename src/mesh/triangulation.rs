//! A triangulation in flat half-edge arrays, in the roadmap's local frame (metres).

use super::half_edge::{
    EdgeId, HalfEdge, Kind, NONE, TriangleId, Vertex, VertexId, next, previous, sides,
};
use super::hints::Hints;
use super::history::History;
use crate::geometry::{Point, orientation};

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
    /// By triangle: the stamp of the edit that gave it its shape, or 0. Empty until the first edit.
    pub(crate) born: Vec<u32>,
    pub(crate) unused_triangles: Vec<TriangleId>,
    pub(crate) unused_vertices: Vec<VertexId>,
    pub(crate) hints: Hints,
    pub(crate) history: History,
    /// Points this near each other or a wall differ only by rounding.
    pub(crate) rounding: f64,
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

    /// Whether there is such a slot, with a triangle in it.
    #[inline(always)]
    pub(super) fn holds(&self, triangle: TriangleId) -> bool {
        (triangle as usize) < self.free.len() && self.is_used(triangle)
    }

    /// Whether a path can bend round the vertex.
    #[inline(always)]
    pub(crate) fn is_corner(&self, vertex: VertexId) -> bool {
        !self.vertex(vertex).corner[0][0].is_nan()
    }

    /// Whether the vertex stands in free space, and no wall ends at it.
    #[inline(always)]
    pub(crate) fn is_post(&self, vertex: VertexId) -> bool {
        self.vertex(vertex).corner == [[0.0; 2]; 2]
    }

    /// True for one half of each side that borders free space, which is on that half's left.
    #[inline(always)]
    pub(crate) fn stands_for_side(&self, edge: EdgeId) -> bool {
        self.borders_free(edge) && (edge < self.twin(edge) || !self.borders_free(self.twin(edge)))
    }

    #[inline(always)]
    pub(crate) fn corners(&self, triangle: TriangleId) -> [Point; 3] {
        let [a, b, c] = sides(triangle);
        [self.tail(a), self.tail(b), self.tail(c)]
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

    /// Whether the slot holds the very triangle that it does in a mesh without layers from the same
    /// build.
    #[inline(always)]
    pub(crate) fn inherits(&self, other: &Self, triangle: TriangleId) -> bool {
        self.birth(triangle) == other.birth(triangle)
    }

    #[inline(always)]
    pub(super) fn birth(&self, triangle: TriangleId) -> u32 {
        self.born.get(triangle as usize).copied().unwrap_or(0)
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

    /// A triangle, free or not, that contains the point. `None` outside the hull.
    #[inline]
    pub(crate) fn locate(&self, point: Point) -> Option<TriangleId> {
        // The predicates overflow on larger values, and NaN is on no side of any line.
        if !(point.x.abs() < 1e100 && point.y.abs() < 1e100) {
            return None;
        }
        self.walk(self.hints.near(point), point)
    }

    pub(crate) fn walk(&self, from: TriangleId, point: Point) -> Option<TriangleId> {
        self.walk_across(from, point, |_| ())
    }

    /// Also reports each side that it crosses, walls too.
    #[inline(always)]
    pub(crate) fn walk_across(
        &self,
        from: TriangleId,
        point: Point,
        mut cross: impl FnMut(EdgeId),
    ) -> Option<TriangleId> {
        // Hints go stale in the middle of an edit.
        let from = match self.is_used(from) {
            true => from,
            false => self.triangles().next()?,
        };
        let is_beyond = |edge| orientation(self.tail(edge), self.head(edge), point) < 0.0;
        let mut exit = sides(from).into_iter().find(|&edge| is_beyond(edge));
        let mut triangle = from;
        // With walls a fixed choice between two exits can lead in circles; a random one cannot.
        let mut coin = 1_u32;
        while let Some(edge) = exit {
            let entry = self.twin(edge);
            if entry == NONE {
                return None;
            }
            cross(edge);
            triangle = entry / 3;
            coin = coin.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let exits = match coin >> 31 {
                0 => [next(entry), previous(entry)],
                _ => [previous(entry), next(entry)],
            };
            exit = exits.into_iter().find(|&edge| is_beyond(edge));
        }
        Some(triangle)
    }

    pub(crate) fn count(&self, wanted: Kind) -> usize {
        self.kinds.iter().filter(|&&kind| kind == wanted).count()
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        fn bytes<T>(items: &Vec<T>) -> usize {
            items.capacity() * size_of::<T>()
        }
        let by_vertex = bytes(&self.vertices) + bytes(&self.kinds) + bytes(&self.spokes);
        let by_triangle = bytes(&self.edges) + bytes(&self.free) + bytes(&self.born);
        by_vertex + by_triangle + bytes(&self.hints.triangles)
    }
}
