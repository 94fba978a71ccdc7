//! Where some edits may have made tangents that were not there before.

use crate::geometry::{Point, distance};
use crate::mesh::{Changes, sides};
use crate::outline::{enclose, grow, meets, overlap};
use crate::search::task::Task;

/// The line between the corners of any new tangent meets one of these boxes, or passes it within
/// the margin.
pub(super) struct Novelties {
    boxes: Vec<([Point; 2], f64)>,
    all: Option<[Point; 2]>,
}

impl Novelties {
    /// Such a tangent has a new corner, was within a radius of a wall that went, or enters a dead
    /// end into which a new wall may press the disc.
    pub(super) fn of(task: &Task, changes: &Changes) -> Self {
        let (mesh, base, width) = (task.space.mesh, task.context.base, 2.01 * task.space.radius);
        let corners = changes
            .vertices
            .iter()
            .filter(|&&vertex| mesh.has_corner(vertex));
        let corners = corners.map(|&corner| ([mesh.point(corner); 2], 0.0));
        let opened = changes.opened.iter().map(|&walls| (walls, width));
        let closed = enclose(changes.closed.iter().flatten().copied());
        let pressing = closed.map(|zone| grow(zone, width + 2.0 * task.context.slack));
        // With no slack, as the kept search may have had, there are most.
        let dead_ends = task.dead_ends.for_gap(task.space.min_gap);
        let doors = (changes.triangles.iter().copied().flat_map(sides))
            .filter(|&side| dead_ends.is_out_of_reach(side))
            .map(|side| [base.tail(side), base.head(side)])
            .filter(|&ends| pressing.is_some_and(|zone| meets(zone, ends)))
            .filter_map(|ends| Some((enclose(ends)?, 0.0)));
        let boxes = corners.chain(opened).chain(doors);
        let boxes: Vec<_> = boxes.collect();
        Self {
            all: enclose(boxes.iter().flat_map(|&(zone, _)| zone)),
            boxes,
        }
    }

    pub(super) fn add_point(&mut self, point: Point) {
        self.boxes.push(([point; 2], 0.0));
        self.all = enclose(self.all.into_iter().flatten().chain([point]));
    }

    /// The centre and the reach of a circle round those that a bend may have met, given a box round
    /// the triangles that it has seen.
    #[inline]
    pub(super) fn within(&self, sight: [Point; 2]) -> Option<(Point, f64)> {
        self.all.filter(|&all| overlap(all, sight))?;
        let met = self.boxes.iter().filter(|&&(zone, _)| overlap(zone, sight));
        let [low, high] = enclose(met.flat_map(|&(zone, margin)| grow(zone, margin)))?;
        Some((nalgebra::center(&low, &high), distance(low, high) / 2.0))
    }
}
