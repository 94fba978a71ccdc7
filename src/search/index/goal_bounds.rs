//! The landmarks' lower bounds on the distance to one goal.

use std::collections::VecDeque;

use super::landmarks::{LANDMARKS, Landmarks, Row};
use crate::geometry::{between, cross, distance};
use crate::mesh::{EdgeId, History, Mesh, next, previous, sides};
use crate::search::space::MeshPoint;

#[derive(Clone, Copy)]
pub(crate) struct GoalBounds<'a> {
    landmarks: &'a Landmarks,
    mesh: &'a Mesh,
    goal: MeshPoint,
    /// The range of the goal's distance from each landmark.
    least: Row,
    most: Row,
    /// The budget that it was tightened with.
    tightness: usize,
}

/// What tightening has found for one goal, to be used again.
#[derive(Debug)]
pub(in crate::search) struct Tightened {
    /// Names the table: its mesh, and the gaps that it closes.
    table: (History, f64),
    ranges: [Row; 2],
    tightness: usize,
}

impl<'a> GoalBounds<'a> {
    /// `mesh` is the one that was indexed, and holds `goal`.
    pub(super) fn new(landmarks: &'a Landmarks, mesh: &'a Mesh, goal: MeshPoint) -> Option<Self> {
        landmarks.row(3 * goal.triangle)?;
        let mut bounds = Self {
            landmarks,
            mesh,
            goal,
            least: [0; LANDMARKS],
            most: [u16::MAX; LANDMARKS],
            tightness: 0,
        };
        for spoke in sides(goal.triangle) {
            bounds.see(spoke);
        }
        Some(bounds)
    }

    /// The goal is as far from a landmark as a vertex in its sight, give or take their distance.
    #[inline(always)]
    fn see(&mut self, spoke: EdgeId) {
        let apart = distance(self.mesh.tail(spoke), self.goal.point);
        // Two units more, for the rounding of both rows that are compared.
        let apart = (apart / self.landmarks.unit + 3.0) as u16;
        if let Some(row) = self.landmarks.row(spoke) {
            for ((least, most), known) in self.least.iter_mut().zip(&mut self.most).zip(row) {
                *least = known.saturating_sub(apart).max(*least);
                *most = known.saturating_add(apart).min(*most);
            }
        }
    }

    /// Tighter bounds, from the vertices that the goal sees in the nearest `budget` triangles.
    pub(in crate::search) fn tightened(mut self, mut budget: usize) -> Self {
        if budget <= self.tightness {
            return self;
        }
        self.tightness = budget;
        let (mesh, goal) = (self.mesh, self.goal);
        let ray = |spoke| between(goal.point, mesh.tail(spoke));
        let first = sides(goal.triangle).map(|side| (side, ray(next(side)), ray(side)));
        let mut views = VecDeque::from(first);
        while budget > 0
            && let Some((side, left, right)) = views.pop_front()
        {
            if mesh.edge(side).width < self.landmarks.min_gap {
                continue;
            }
            budget -= 1;
            let entry = mesh.edge(side).twin;
            let apex = ray(previous(entry));
            match (cross(apex, left) > 0.0, cross(right, apex) > 0.0) {
                (true, true) => {
                    self.see(previous(entry));
                    views.extend([(previous(entry), left, apex), (next(entry), apex, right)]);
                }
                (true, false) => views.push_back((previous(entry), left, right)),
                (false, true) => views.push_back((next(entry), left, right)),
                (false, false) => {}
            }
        }
        self
    }

    /// Leaves the tighter of these bounds and the `kept` ones in both.
    #[inline]
    pub(in crate::search) fn share_with(&mut self, kept: &mut Option<Tightened>) {
        let (history, min_gap) = (&self.mesh.history, self.landmarks.min_gap);
        match kept {
            Some(kept)
                if kept.table.0.is_same(history)
                    && kept.table.1 == min_gap
                    && kept.tightness >= self.tightness =>
            {
                ([self.least, self.most], self.tightness) = (kept.ranges, kept.tightness);
            }
            _ if self.tightness > 0 => {
                *kept = Some(Tightened {
                    table: (history.clone(), min_gap),
                    ranges: [self.least, self.most],
                    tightness: self.tightness,
                });
            }
            _ => {}
        }
    }

    /// No path to the goal from the tail of a half-edge of the indexed mesh is shorter.
    #[inline(always)]
    pub(in crate::search) fn at(&self, spoke: EdgeId) -> f64 {
        let Some(row) = self.landmarks.row(spoke) else {
            return 0.0;
        };
        let ranges = self.least.iter().zip(&self.most);
        let gaps = (row.iter().zip(ranges)).map(|(&apart, (&least, &most))| {
            apart.saturating_sub(most) | least.saturating_sub(apart)
        });
        f64::from(gaps.fold(0, u16::max)) * self.landmarks.unit
    }
}
