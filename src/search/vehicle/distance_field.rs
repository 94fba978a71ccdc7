//! The rest of the way for the inscribed disc's centre, from anywhere to some sources.
//!
//! An A* spreads from the sources through the sides that the disc passes, and only as far as it is
//! asked. Each side keeps the funnel of the first corridor that reaches it, so the distance of any
//! point behind it is a short climb through the tree of the corners that the funnels share.

use super::estimate::{Estimate, aim_along};
use super::model::VehicleModel;
use crate::geometry::{Point, advance, between, cross, distance, dot, left_of};
use crate::mesh::{EdgeId, Mesh, NONE, TriangleId, next, previous, sides};
use crate::search::marks::Marks;
use crate::search::queue::Queue;

/// Portals between two looks at the clock and the memory.
const ROUND: usize = 4_096;

/// A source, or a vertex at which ways bend. Parents come before their children.
#[derive(Clone, Copy, Debug)]
struct Corner {
    point: Point,
    cost: f64,
    parent: u32,
}

/// A corridor's end: the half-edge by which it enters a triangle, and the corners at its tail,
/// which is on the left, and at its head.
#[derive(Clone, Copy, Debug)]
struct Portal {
    entry: EdgeId,
    corners: [u32; 2],
    /// The narrowest side of the latest narrow place in the corridor.
    bottleneck: EdgeId,
}

/// How a point is best reached so far: from which corner, and through which bottleneck.
struct Reached {
    corner: u32,
    cost: f64,
    bottleneck: EdgeId,
}

#[derive(Debug, Default)]
pub(super) struct DistanceField {
    /// The sources come first, in the order that they were given.
    corners: Vec<Corner>,
    portals: Vec<Portal>,
    /// By half-edge, the first portal that got there.
    entered: Marks,
    /// By triangle, the cheapest source in it.
    sources: Marks,
    queue: Queue,
    min_gap: f64,
    /// A side that is narrower than this is a bottleneck.
    bottleneck_width: f64,
    spreads: usize,
    /// Where most questions will be asked on the way to.
    target: Point,
}

impl DistanceField {
    /// Each source has a cost to begin with. The cheapest come first.
    pub(super) fn begin(
        &mut self,
        model: &VehicleModel,
        sources: impl Iterator<Item = (Point, f64)>,
        target: Point,
    ) {
        let mesh = model.mesh;
        self.min_gap = 2.0 * (model.body.inscribed_radius + model.safe_distance());
        (self.bottleneck_width, self.target) = (self.min_gap + model.grain() / 2.0, target);
        self.portals.clear();
        self.queue.clear();
        self.entered.reset(mesh.edges.len());
        self.sources.reset(mesh.free.len());
        self.corners.clear();
        self.corners.extend(sources.map(|(point, cost)| Corner {
            point,
            cost,
            parent: NONE,
        }));
        for source in 0..self.corners.len() as u32 {
            let triangle = mesh.locate(self.corners[source as usize].point);
            if let Some(triangle) = triangle.filter(|&found| self.sources.get(found).is_none()) {
                self.sources.set(triangle, source);
                let corners = sides(triangle).map(|side| self.add_corner(mesh.tail(side), source));
                for (index, side) in sides(triangle).into_iter().enumerate() {
                    self.leave(mesh, side, [corners[(index + 1) % 3], corners[index]], NONE);
                }
            }
        }
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(&self.corners[..]) + size_of_val(&self.portals[..])
    }

    /// For a point that is reached in a straight line from one that got the estimate `before`. It
    /// aims `look_ahead` along the way. `None` if the disc does not get there, or no farther.
    pub(super) fn estimate(
        &mut self,
        model: &VehicleModel,
        before: Option<(Point, u32)>,
        point: Point,
        look_ahead: f64,
    ) -> Option<Estimate> {
        let mesh = model.mesh;
        let triangle = match before {
            Some((from, triangle)) => self.walk(mesh, triangle, [from, point])?,
            None => mesh.locate(point)?,
        };
        let to_target = distance(point, self.target);
        let mut best = self.best_known(triangle, point);
        while self.queue.least() < best.cost + to_target {
            if self.spread(mesh) == Some(triangle) {
                best = self.best_known(triangle, point);
            }
            self.spreads += 1;
            // The search finds the cause when it next looks for itself.
            let is_over = || {
                model
                    .deadline
                    .check()
                    .and(model.deadline.check_memory(self.memory_bytes()))
                    .is_err()
            };
            if self.spreads.is_multiple_of(ROUND) && is_over() {
                self.queue.clear();
            }
        }
        let first = self.corners.get(best.corner as usize)?;
        let bends =
            std::iter::successors(Some(first), |bend| self.corners.get(bend.parent as usize));
        Some(Estimate {
            rest: best.cost,
            aim: aim_along(point, bends.map(|bend| bend.point), look_ahead),
            weight: 1.0,
            sees_root: (first.parent == NONE).then_some(best.corner),
            bottleneck: (best.bottleneck != NONE).then_some(best.bottleneck),
            mark: triangle,
        })
    }

    /// The triangle at the line's end, unless it crosses a side that the disc cannot.
    #[inline]
    fn walk(
        &self,
        mesh: &Mesh,
        mut triangle: TriangleId,
        [from, to]: [Point; 2],
    ) -> Option<TriangleId> {
        let line = between(from, to);
        let is_left = |edge| cross(line, between(from, mesh.tail(edge))) >= 0.0;
        let is_beyond = |side| {
            let tail = mesh.tail(side);
            cross(between(tail, mesh.head(side)), between(tail, to)) < 0.0
        };
        let first = sides(triangle)
            .into_iter()
            .find(|&side| !is_left(side) && is_left(next(side)));
        let Some(mut exit) = first else {
            // The line is a point, or it grazes the triangle.
            return mesh.walk(triangle, to);
        };
        for _ in 0..mesh.free.len() {
            if !is_beyond(exit) {
                break;
            }
            if mesh.edge(exit).width < self.min_gap {
                return None;
            }
            let entry = mesh.twin(exit);
            triangle = entry / 3;
            exit = if is_left(previous(entry)) {
                next(entry)
            } else {
                previous(entry)
            };
        }
        Some(triangle)
    }

    #[inline]
    fn best_known(&self, triangle: TriangleId, point: Point) -> Reached {
        let mut best = Reached {
            corner: NONE,
            cost: f64::INFINITY,
            bottleneck: NONE,
        };
        let mut offer = |corner: u32, bottleneck: EdgeId| {
            let cost = self.cost_from(corner, point);
            if cost < best.cost {
                best = Reached {
                    corner,
                    cost,
                    bottleneck,
                };
            }
        };
        if let Some(source) = self.sources.get(triangle) {
            offer(source, NONE);
        }
        for portal in sides(triangle)
            .into_iter()
            .filter_map(|entry| self.entered.get(entry))
        {
            let portal = &self.portals[portal as usize];
            offer(self.last_bend(portal.corners, point), portal.bottleneck);
        }
        best
    }

    /// Goes on through the best portal, and tells which triangle that newly entered.
    fn spread(&mut self, mesh: &Mesh) -> Option<TriangleId> {
        let (_, index) = self.queue.pop()?;
        let Portal {
            entry,
            corners,
            bottleneck,
        } = self.portals[index as usize];
        if self.entered.get(entry).is_some() {
            return None;
        }
        self.entered.set(entry, index);
        let apex = mesh.tail(previous(entry));
        let apex = self.add_corner(apex, self.last_bend(corners, apex));
        self.leave(mesh, previous(entry), [corners[0], apex], bottleneck);
        self.leave(mesh, next(entry), [apex, corners[1]], bottleneck);
        Some(entry / 3)
    }

    /// Queues the way out through a side, under the least cost that it can have at the target.
    #[inline(always)]
    fn leave(&mut self, mesh: &Mesh, side: EdgeId, corners: [u32; 2], mut bottleneck: EdgeId) {
        let (entry, width) = (mesh.twin(side), mesh.edge(side).width);
        if width < self.min_gap || self.entered.get(entry).is_some() {
            return;
        }
        let [left, right] = corners.map(|corner| self.corners[corner as usize].point);
        let onwards = left_of(between(left, right));
        let behind = dot(onwards, between(left, self.target)).min(0.0);
        let target = advance(self.target, onwards, -2.0 * behind / (width * width));
        let key = self.cost_from(self.last_bend(corners, target), target);
        self.queue.push(key, self.portals.len() as u32);
        let is_new_place = || distance(left, mesh.tail(bottleneck)) > 2.0 * self.bottleneck_width;
        if width < self.bottleneck_width
            && (bottleneck == NONE || width <= mesh.edge(bottleneck).width + 1e-9 || is_new_place())
        {
            bottleneck = entry;
        }
        self.portals.push(Portal {
            entry,
            corners,
            bottleneck,
        });
    }

    /// The last corner on the way through a funnel to a point beyond its portal.
    #[inline(always)]
    fn last_bend(&self, mut ends: [u32; 2], point: Point) -> u32 {
        while ends[0] != ends[1] {
            let hand = usize::from(ends[1] > ends[0]);
            let corner = &self.corners[ends[hand] as usize];
            let parent = self.corners[corner.parent as usize].point;
            let leftness = cross(between(parent, corner.point), between(corner.point, point));
            if (leftness > 0.0) == (hand == 0) {
                return ends[hand];
            }
            ends[hand] = corner.parent;
        }
        ends[0]
    }

    #[inline(always)]
    fn cost_from(&self, corner: u32, point: Point) -> f64 {
        let corner = &self.corners[corner as usize];
        corner.cost + distance(corner.point, point)
    }

    #[inline(always)]
    fn add_corner(&mut self, point: Point, parent: u32) -> u32 {
        let cost = self.cost_from(parent, point);
        self.corners.push(Corner {
            point,
            cost,
            parent,
        });
        self.corners.len() as u32 - 1
    }
}
