//! The points at which the disc fits that are locally nearest to a given point, nearest first.
//!
//! The edge of the disc's free space is made of circles round corners and parallels to walls. The
//! nearest point of each piece of free space is a projection onto one of those, or a crossing of two.

mod exposure;

use crate::error::PlanError;
use crate::geometry::curve::Curve;
use crate::geometry::tangent::Tangent;
use crate::geometry::{
    Point, Vector, advance, between, distance, dot, left_of, side_distance_squared,
};
use crate::limits::MAX_COORDINATE;
use crate::mesh::{EdgeId, NONE, TriangleId, sides};
use crate::search::marks::Marks;
use crate::search::probe::Probe;
use crate::search::queue::Queue;
use crate::search::router::Router;
use crate::search::space::{ConfigSpace, MeshPoint};

/// Items between two looks at the clock.
const ROUND: usize = 32;
/// An item with its entry in the queue.
const ITEM_BYTES: usize = size_of::<Item>() + size_of::<u64>();
/// The share by which the queue rounds a key.
const KEY_ROUNDING: f64 = f32::EPSILON as f64;
/// The cosine of the widest angle that counts as facing one way.
const FACING: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
enum Item {
    Triangle(TriangleId),
    Corner(EdgeId),
    Wall(EdgeId),
    Point(Point),
}

#[derive(Debug, Default)]
pub(in crate::planning) struct FreePoints {
    target: Point,
    limit: f64,
    /// Only points that lie this way from their obstacle are wanted; zero for all.
    facing: Vector,
    /// The distance of the nearest triangle so far: a flood that begins afar first comes closer.
    nearest_triangle: f64,
    /// Keyed by the least distance that a point from the item can have.
    queue: Queue,
    items: Vec<Item>,
    triangles: Marks,
    corners: Marks,
    /// The obstacles near one corner or wall. A vertex is a side of no length.
    neighbours: Vec<[Point; 2]>,
    last: Option<Point>,
    steps: usize,
}

impl FreePoints {
    /// Looks up to `limit` from `target`, which may be off the mesh. `hint` is any triangle.
    pub(in crate::planning) fn begin(
        &mut self,
        space: &ConfigSpace,
        target: Point,
        limit: f64,
        hint: TriangleId,
    ) {
        (self.target, self.limit, self.last) = (target, limit, None);
        (self.nearest_triangle, self.facing) = (f64::INFINITY, Vector::zeros());
        self.queue.clear();
        self.items.clear();
        self.triangles.reset(space.mesh.free.len());
        self.corners.reset(space.mesh.vertices.len());
        let first = space.mesh.locate(target).unwrap_or(hint);
        // A target that is far off the mesh would be equally far from every side.
        if distance(target, space.mesh.tail(3 * first)) <= limit + 4.0 * MAX_COORDINATE {
            self.push(0.0, Item::Triangle(first));
        }
    }

    /// Leaves out the corners and walls that do not face roughly this way from the target.
    pub(in crate::planning) fn face(&mut self, direction: Vector) {
        self.facing = direction;
    }

    pub(in crate::planning) fn next(
        &mut self,
        router: &mut Router,
    ) -> Result<Option<MeshPoint>, PlanError> {
        let (space, probe) = (&router.space, &mut router.scratch.probe);
        while let Some((_, index)) = self.queue.pop() {
            self.steps += 1;
            if self.steps.is_multiple_of(ROUND) {
                router.deadline.check()?;
                router
                    .deadline
                    .check_memory(self.items.len() * ITEM_BYTES)?;
            }
            match self.items[index as usize] {
                Item::Triangle(triangle) => self.spread(space, triangle),
                Item::Corner(spoke) => self.round_corner(space, probe, spoke),
                Item::Wall(wall) => self.along_wall(space, probe, wall),
                // Both curves of a crossing find it.
                Item::Point(point)
                    if self
                        .last
                        .is_some_and(|last| distance(last, point) < space.slack) => {}
                Item::Point(point) => {
                    self.last = Some(point);
                    if let Some(place) = probe.room_at(space, point) {
                        return Ok(Some(place));
                    }
                }
            }
        }
        Ok(None)
    }

    fn push(&mut self, key: f64, item: Item) {
        if key <= self.limit {
            self.queue.push(key.max(0.0), self.items.len() as u32);
            self.items.push(item);
        }
    }

    fn faces(&self, direction: Vector) -> bool {
        self.facing == Vector::zeros() || dot(self.facing, direction) >= FACING * direction.norm()
    }

    fn spread(&mut self, space: &ConfigSpace, triangle: TriangleId) {
        if !self.triangles.visit(triangle) {
            return;
        }
        let (mesh, radius) = (space.mesh, space.clearance());
        let sides = sides(triangle);
        let apart =
            |side| side_distance_squared(self.target, mesh.tail(side), mesh.head(side)).sqrt();
        let distances = [apart(sides[0]), apart(sides[1]), apart(sides[2])];
        self.nearest_triangle = distances.into_iter().fold(self.nearest_triangle, f64::min);
        for (side, apart) in sides.into_iter().zip(distances) {
            let edge = mesh.edge(side);
            let comes_closer = apart <= self.nearest_triangle * (1.0 + 1e-9);
            if edge.twin != NONE && self.triangles.get(edge.twin / 3).is_none() {
                self.push(
                    if comes_closer { 0.0 } else { apart - radius },
                    Item::Triangle(edge.twin / 3),
                );
            }
            if !mesh.free[triangle as usize] {
                continue;
            }
            let (tail, head) = (mesh.tail(side), mesh.head(side));
            if mesh.is_wall(side) && self.faces(left_of(between(tail, head))) {
                self.push(
                    exposure::of_wall(space, side, self.target),
                    Item::Wall(side),
                );
            }
            let vertex = mesh.vertex(edge.origin);
            if !vertex.corner[0][0].is_nan()
                && self.faces(between(self.target, tail))
                && self.corners.visit(edge.origin)
            {
                self.push(
                    exposure::of_corner(space, side, self.target),
                    Item::Corner(side),
                );
            }
        }
    }

    fn round_corner(&mut self, space: &ConfigSpace, probe: &mut Probe, spoke: EdgeId) {
        let (centre, radius) = (space.mesh.tail(spoke), space.clearance());
        self.gather(space, probe, spoke / 3, |a, b| {
            side_distance_squared(centre, a, b) < 4.0 * radius * radius
        });
        let projection = advance(centre, exposure::outwards(centre, self.target), radius);
        self.offer(space, Curve::Circle(centre, radius), projection, |_| true);
    }

    fn along_wall(&mut self, space: &ConfigSpace, probe: &mut Probe, wall: EdgeId) {
        let (line, radius) = (
            Tangent::joining(space.mesh.tail(wall), space.mesh.head(wall)),
            space.clearance(),
        );
        self.gather(space, probe, wall / 3, |a, b| {
            let (a, b) = (line.coordinates(a), line.coordinates(b));
            (a.x.max(b.x) > -radius && a.x.min(b.x) < line.length + radius)
                && (a.y.max(b.y) > 0.0 && a.y.min(b.y) < 2.0 * radius)
        });
        let first = advance(line.from, left_of(line.heading), radius);
        let along = |point| dot(line.heading, between(first, point));
        let projection = advance(
            first,
            line.heading,
            along(self.target).clamp(0.0, line.length),
        );
        let is_beside = |point| (0.0..=line.length).contains(&along(point));
        self.offer(
            space,
            Curve::Line(first, line.heading),
            projection,
            is_beside,
        );
    }

    fn gather(
        &mut self,
        space: &ConfigSpace,
        probe: &mut Probe,
        from: TriangleId,
        is_near: impl Fn(Point, Point) -> bool,
    ) {
        let mesh = space.mesh;
        self.neighbours.clear();
        probe.flood(mesh, [from], |side, a, b| {
            if mesh.free[side as usize / 3] {
                let is_corner = !mesh.vertex(mesh.edge(side).origin).corner[0][0].is_nan();
                self.neighbours
                    .extend((is_corner && is_near(a, a)).then_some([a, a]));
                self.neighbours
                    .extend((mesh.is_wall(side) && is_near(a, b)).then_some([a, b]));
            }
            is_near(a, b)
        });
        self.neighbours.sort_unstable_by(|p, q| {
            let order = |[a, b]: &[Point; 2]| [a.x, a.y, b.x, b.y].map(f64::to_bits);
            order(p).cmp(&order(q))
        });
        self.neighbours.dedup();
    }

    /// Queues the projection and the curve's crossings with its neighbours' curves, where free.
    fn offer(
        &mut self,
        space: &ConfigSpace,
        curve: Curve,
        projection: Point,
        is_on_curve: impl Fn(Point) -> bool,
    ) {
        let neighbours = std::mem::take(&mut self.neighbours);
        let crossings = neighbours.iter().flat_map(|&[a, b]| {
            let radius = space.clearance();
            curve.crossings(&if a == b {
                Curve::Circle(a, radius)
            } else {
                Curve::beside(a, b, radius)
            })
        });
        let mut culprit = 0;
        for point in crossings
            .flatten()
            .filter(|&point| is_on_curve(point))
            .chain([projection])
        {
            let apart = distance(self.target, point);
            if apart > self.limit {
                continue;
            }
            // What blocked the last point is likely to block this one.
            let blocker = (culprit..neighbours.len())
                .chain(0..culprit)
                .find(|&index| {
                    let [a, b] = neighbours[index];
                    side_distance_squared(point, a, b) < space.safe_distance().powi(2)
                });
            match blocker {
                Some(index) => culprit = index,
                // Ahead of the curves whose bounds differ by no more than their own tolerance: round
                // a finely drawn table those are thousands, each with hundreds of neighbours.
                None => {
                    let lead = 2.0 * exposure::TOLERANCE * space.clearance() + KEY_ROUNDING * apart;
                    self.push(apart - lead, Item::Point(point));
                }
            }
        }
        self.neighbours = neighbours;
    }
}
