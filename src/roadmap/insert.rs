//! Adds points and walls to a mesh, splitting walls where they cross or overlap.
//!
//! Given points stay where they are. A wall that misses a vertex only by rounding is led through
//! it, since there is no room for a triangle in between.

use super::draft::{Draft, Fault, Mark};
use crate::geometry::{
    Point, advance, between, cross, distance_squared, dot, nearest_on_segment, orientation,
};
use crate::limits::MAX_CROSSINGS;
use crate::mesh::{EdgeId, Kind, Mesh, VertexId, next, previous, sides};

/// What ends a straight walk from one vertex towards another.
enum Stop {
    Vertex(VertexId),
    Wall(EdgeId),
}

/// Whether `point` is within `reach` of the segment, and nearer to each end than the other end is.
#[inline(always)]
fn grazes(point: Point, a: Point, b: Point, reach: f64) -> bool {
    let (side, offset) = (between(a, b), between(a, point));
    let length_squared = dot(side, side);
    cross(side, offset).powi(2) <= reach * reach * length_squared
        && dot(offset, offset) < length_squared
        && distance_squared(point, b) < length_squared
}

impl Draft {
    /// The vertex, new or not, at a point. The search for it may begin at a vertex nearby.
    pub(super) fn insert_point(
        &mut self,
        point: Point,
        near: Option<VertexId>,
    ) -> Result<VertexId, Fault> {
        let mesh = &self.mesh;
        let triangle = match near {
            Some(vertex) => mesh.walk(mesh.spokes[vertex as usize] / 3, point),
            None => mesh.locate(point),
        };
        let triangle = triangle.ok_or(Fault::Degenerate(point))?;
        let edges = sides(triangle);
        let is_here =
            |&edge: &EdgeId| distance_squared(mesh.tail(edge), point) <= mesh.rounding.powi(2);
        let is_on_wall = |&edge: &EdgeId| {
            mesh.is_wall(edge) && grazes(point, mesh.tail(edge), mesh.head(edge), mesh.rounding)
        };
        let is_on = |&edge: &EdgeId| orientation(mesh.tail(edge), mesh.head(edge), point) == 0.0;

        let vertex = if let Some(edge) = edges.into_iter().find(is_here) {
            mesh.edge(edge).origin
        } else if let Some(wall) = edges.into_iter().find(is_on_wall) {
            self.split_wall(wall, point, Kind::Obstacle)?
        } else if let Some(edge) = edges.into_iter().find(is_on) {
            (self.split_side(edge, point, Kind::Obstacle)).ok_or(Fault::Degenerate(point))?
        } else {
            self.split_triangle(triangle, point, Kind::Obstacle)
        };
        self.restore_delaunay();
        self.touch(self.mesh.spokes[vertex as usize] / 3);
        Ok(vertex)
    }

    /// The vertex, new or not, at a point of a wall.
    pub(super) fn split_wall(
        &mut self,
        mut wall: EdgeId,
        mut point: Point,
        kind: Kind,
    ) -> Result<VertexId, Fault> {
        let rounding = self.mesh.rounding;
        loop {
            let ends = self.mesh.ends(wall);
            let is_here = |&end: &VertexId| {
                distance_squared(self.mesh.point(end), point) <= rounding * rounding
            };
            if let Some(end) = ends.into_iter().find(is_here) {
                return Ok(end);
            }
            let Some(sliver) = self.mesh.sliver_beside(wall) else {
                if let Some(vertex) = self.split_side(wall, point, kind) {
                    self.restore_delaunay_after_split();
                    return Ok(vertex);
                }
                let vertex = self.split_bundle(wall, point, kind);
                self.restore_delaunay();
                return vertex.ok_or(Fault::Degenerate(point));
            };
            let via = self.bend_wall(sliver);
            self.restore_delaunay();
            self.mesh.update_corner(via);
            let [from, to, middle] = [ends[0], ends[1], via].map(|vertex| self.mesh.point(vertex));
            let end = ends[usize::from(dot(between(middle, point), between(from, to)) > 0.0)];
            wall = (self.mesh.edge_between(via, end)).ok_or(Fault::Degenerate(point))?;
            point = nearest_on_segment(point, middle, self.mesh.point(end));
        }
    }

    /// Splits a wall where other sides run so close to it that the rounded point falls beyond
    /// them. All of them are led through the new vertex.
    fn split_bundle(&mut self, wall: EdgeId, point: Point, kind: Kind) -> Option<VertexId> {
        let mesh = &self.mesh;
        let side_of = |edge: EdgeId| orientation(mesh.tail(edge), mesh.head(edge), point);
        // The halves that face away from the point keep their numbers until their turn comes.
        let mut passed = vec![if side_of(wall) < 0.0 {
            wall
        } else {
            mesh.twin(wall)
        }];
        let vertex = loop {
            let entry = mesh.twin(*passed.last()?);
            if distance_squared(mesh.point(mesh.apex(entry)), point) <= mesh.rounding.powi(2) {
                break mesh.apex(entry);
            }
            match [next(entry), previous(entry)]
                .into_iter()
                .find(|&edge| side_of(edge) <= 0.0)
            {
                None => break self.split_triangle(entry / 3, point, kind),
                Some(edge) if side_of(edge) == 0.0 => break self.split_side(edge, point, kind)?,
                Some(edge) if grazes(point, mesh.tail(edge), mesh.head(edge), mesh.rounding) => {
                    passed.push(edge)
                }
                Some(_) => return None,
            }
        };
        while let Some(behind) = passed.pop() {
            if self.mesh.is_wall(behind) {
                self.bend_wall(self.mesh.twin(behind));
            }
            if !passed.is_empty() {
                self.mesh.is_flippable(behind).then(|| self.flip(behind))?;
            }
        }
        self.mesh.update_corner(vertex);
        Some(vertex)
    }

    /// Leads a wall through the apex of its triangle, and returns that.
    fn bend_wall(&mut self, wall: EdgeId) -> VertexId {
        let (ends, via) = (self.mesh.ends(wall), self.mesh.apex(wall));
        self.set_free(wall / 3, self.mesh.borders_free(self.mesh.twin(wall)));
        self.set_wall(next(wall), true);
        self.set_wall(previous(wall), true);
        self.set_wall(wall, false);
        self.move_marks(ends, via);
        via
    }

    /// Joins two vertices by a wall, in as many pieces as it takes.
    pub(super) fn insert_wall(
        &mut self,
        ends: [VertexId; 2],
        mark: Option<Mark>,
    ) -> Result<(), Fault> {
        let [mut from, mut to] = ends;
        let (mut later, mut crossed) = (Vec::new(), Vec::new());
        loop {
            if from == to {
                let Some(further) = later.pop() else {
                    return Ok(());
                };
                to = further;
                continue;
            }
            let via = match self.mesh.walk_towards(from, to, &mut crossed)? {
                Stop::Vertex(vertex) if vertex == to => {
                    let edge = self.clear_way([from, to], &mut crossed)?;
                    self.set_wall(edge, true);
                    self.restore_delaunay();
                    if let Some(mark) = mark {
                        self.add_mark([from, to], mark);
                    }
                    from = to;
                    continue;
                }
                Stop::Vertex(vertex) => vertex,
                Stop::Wall(wall) => {
                    let point = self.mesh.crossing(wall, [from, to]);
                    self.split_wall(wall, point, Kind::Obstacle)?
                }
            };
            // Counting every detour also bounds the work on walls that overlap many others.
            self.crossings += 1;
            if self.crossings > MAX_CROSSINGS {
                return Err(Fault::TooManyCrossings);
            }
            if via != from && via != to {
                later.push(std::mem::replace(&mut to, via));
            }
        }
    }

    /// Flips away the sides that cross the line between two vertices, and returns the side that
    /// then joins them. `crossed` runs from the first to the second, each half facing the first.
    fn clear_way(
        &mut self,
        ends: [VertexId; 2],
        crossed: &mut Vec<EdgeId>,
    ) -> Result<EdgeId, Fault> {
        let [from, to] = ends.map(|vertex| self.mesh.point(vertex));
        // A flip renumbers only the halves in its own two triangles. So sides behind the current
        // one are held by their near half, and those ahead by their far half.
        let mut ahead = Vec::new();
        let mut passes_left = 8 + crossed.len().pow(2);
        while !crossed.is_empty() {
            ahead.extend(crossed.drain(..).rev().map(|edge| self.mesh.twin(edge)));
            while let Some(far) = ahead.pop() {
                let (mesh, near) = (&self.mesh, self.mesh.twin(far));
                let [behind, beyond] = [near, far].map(|half| mesh.point(mesh.apex(half)));
                if !mesh.is_flippable(near) {
                    crossed.push(near);
                    continue;
                }
                let diagonal = self.flip(near);

                let [behind, beyond] = [behind, beyond].map(|apex| orientation(from, to, apex));
                if behind > 0.0 && beyond < 0.0 {
                    crossed.push(diagonal);
                } else if behind < 0.0 && beyond > 0.0 {
                    crossed.push(self.mesh.twin(diagonal));
                } else {
                    ahead.extend(crossed.pop().map(|edge| self.mesh.twin(edge)));
                }
            }
            passes_left = passes_left.checked_sub(1).ok_or(Fault::Degenerate(from))?;
        }
        (self.mesh.edge_between(ends[0], ends[1])).ok_or(Fault::Degenerate(from))
    }
}

impl Mesh {
    /// Whether the side's two triangles form a strictly convex quadrilateral.
    fn is_flippable(&self, edge: EdgeId) -> bool {
        let [near, far] = [edge, self.twin(edge)].map(|half| self.point(self.apex(half)));
        orientation(near, far, self.tail(edge)) < 0.0
            && orientation(near, far, self.head(edge)) > 0.0
    }

    /// The half of a side whose triangle is no thicker than rounding.
    #[inline]
    fn sliver_beside(&self, edge: EdgeId) -> Option<EdgeId> {
        let (tail, head) = (self.tail(edge), self.head(edge));
        let is_sliver =
            |&half: &EdgeId| grazes(self.point(self.apex(half)), tail, head, self.rounding);
        [edge, self.twin(edge)].into_iter().find(is_sliver)
    }

    /// The point of a wall where the line through two vertices crosses it.
    fn crossing(&self, wall: EdgeId, line: [VertexId; 2]) -> Point {
        let [from, to] = line.map(|vertex| self.point(vertex));
        let (tail, head) = (self.tail(wall), self.head(wall));
        let [near, far] = [tail, head].map(|end| orientation(from, to, end).abs());
        advance(tail, between(tail, head), near / (near + far))
    }

    /// Lists the open sides that the line from one vertex to another crosses before it stops.
    fn walk_towards(
        &self,
        from: VertexId,
        to: VertexId,
        crossed: &mut Vec<EdgeId>,
    ) -> Result<Stop, Fault> {
        crossed.clear();
        if let Some(edge) = self.edge_between(from, to) {
            let sliver = self.sliver_beside(edge);
            return Ok(Stop::Vertex(sliver.map_or(to, |half| self.apex(half))));
        }
        let (start, end) = (self.point(from), self.point(to));
        let is_on_the_way = |point: Point| {
            grazes(point, start, end, self.rounding)
                || (orientation(start, end, point) == 0.0
                    && dot(between(point, start), between(point, end)) < 0.0)
        };
        if let Some(edge) = self.fan(from).find(|&edge| is_on_the_way(self.head(edge))) {
            return Ok(Stop::Vertex(self.ends(edge)[1]));
        }
        // Each crossed half runs from the line's right to its left.
        let mut edge = (self.fan(from).map(next))
            .find(|&edge| {
                orientation(start, end, self.tail(edge)) < 0.0
                    && orientation(start, end, self.head(edge)) > 0.0
            })
            .ok_or(Fault::Degenerate(start))?;
        while !self.is_wall(edge) {
            crossed.push(edge);
            let twin = self.twin(edge);
            let apex = self.apex(twin);
            if apex == to || is_on_the_way(self.point(apex)) {
                return Ok(Stop::Vertex(apex));
            }
            edge = match orientation(start, end, self.point(apex)) > 0.0 {
                true => next(twin),
                false => previous(twin),
            };
        }
        Ok(Stop::Wall(edge))
    }
}
