//! Finds the empty gaps between corners and walls by starting from the walls.
//!
//! Refinement starts from the corners, which is quicker on real maps. But where a finely drawn curve
//! faces a bare wall, every corner's walk crosses the same fan of sides, in quadratic time.

use super::draft::{Draft, Fault, HashSet};
use super::refine::projects_inside;
use crate::geometry::{Point, between, dot, orientation};
use crate::mesh::{EdgeId, Kind, Mesh, next, previous};

impl Draft {
    /// Splits each wall at the middle one of its gaps, and returns whether any had one.
    pub(super) fn span_gaps_from_walls(&mut self) -> Result<bool, Fault> {
        self.changed.clear();
        for wall in 0..self.mesh.edges.len() as u32 {
            if self.mesh.is_wall(wall)
                && self.mesh.borders_free(wall)
                && let Some(foot) = self.mesh.middle_gap(wall)
            {
                self.split_wall(wall, foot, Kind::Steiner)?;
            }
        }
        Ok(!self.changed.is_empty())
    }
}

impl Mesh {
    fn middle_gap(&self, wall: EdgeId) -> Option<Point> {
        let (tail, head) = (self.tail(wall), self.head(wall));
        let along = |point: Point| dot(between(tail, point), between(tail, head));
        let (mut feet, mut bases, mut seen) = (Vec::new(), vec![wall], HashSet::default());
        while let Some(base) = bases.pop() {
            let (apex, a, b) = (self.apex(base), self.tail(base), self.head(base));
            if self.is_corner(apex) && projects_inside(self.point(apex), a, b) {
                let foot = self.steiner_point(self.point(apex), wall);
                feet.extend(foot.filter(|&foot| {
                    (base == wall || orientation(a, b, foot) <= 0.0)
                        && self.is_empty_gap(base, foot)
                }));
            }
            // A gap runs at a right angle to the wall, within the circumcircles that it crosses.
            for side in [next(base), previous(base)] {
                let (from, to) = (along(self.head(side)), along(self.tail(side)));
                if !self.is_wall(side)
                    && from.max(0.0) < to.min(along(head))
                    && seen.insert(side)
                    && self.circle_reaches(self.twin(side) / 3, tail, head)
                {
                    bases.push(self.twin(side));
                }
            }
        }
        feet.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
        feet.get(feet.len() / 2).copied()
    }
}
