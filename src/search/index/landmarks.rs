//! Lower bounds on the way to a goal, from exact distances to a few far-apart vertices.
//!
//! Two places are at least as far apart as their distances from a landmark differ. That holds for a
//! point, and so for any disc, and it still holds when obstacles are added.

use super::distance_field::DistanceField;
use super::sectors::Sectors;
use crate::geometry::distance;
use crate::roadmap::mesh::{EdgeId, Mesh, NONE};
use crate::search::space::Place;

const LANDMARKS: usize = 12;
/// In a smaller part of free space a search is over before bounds could help.
const LEAST_TRIANGLES: usize = 32;

type Row = [u16; LANDMARKS];

#[derive(Debug)]
pub(super) struct Landmarks {
    /// By half-edge, the row of its tail; `NONE` in parts that have no landmarks.
    row_ids: Vec<u32>,
    /// Distances from the landmarks of the same part, in units, rounded down.
    rows: Vec<Row>,
    unit: f64,
}

impl Landmarks {
    /// Each landmark is the vertex farthest from those before it.
    pub(super) fn build(mesh: &Mesh, min_gap: f64) -> Self {
        let sectors = Sectors::build(mesh, min_gap, LEAST_TRIANGLES);
        let mut field = DistanceField::new(mesh, &sectors);
        let mut exact = vec![[0f32; LANDMARKS]; sectors.count()];
        let mut remoteness = vec![0.0; sectors.count()];
        for part in &sectors.parts {
            let point = |sector: usize| mesh.tail(sectors.spokes[sector]);
            for sector in part.clone() {
                remoteness[sector] = distance(point(part.start), point(sector));
            }
            #[expect(clippy::needless_range_loop, reason = "it names a column, not a row")]
            for landmark in 0..LANDMARKS {
                let farthest = part
                    .clone()
                    .max_by(|&a, &b| remoteness[a].total_cmp(&remoteness[b]));
                field.measure(sectors.spokes[farthest.unwrap_or(part.start)]);
                for sector in part.clone() {
                    let apart = std::mem::replace(&mut field.distances[sector], f64::INFINITY);
                    exact[sector][landmark] = apart as f32;
                    remoteness[sector] = if landmark == 0 {
                        apart
                    } else {
                        apart.min(remoteness[sector])
                    };
                }
            }
        }
        let longest = exact
            .iter()
            .flatten()
            .fold(f32::MIN_POSITIVE, |longest, &apart| longest.max(apart));
        let unit = f64::from(longest) / f64::from(u16::MAX);
        let rows = exact
            .iter()
            .map(|row| row.map(|apart| (f64::from(apart) / unit) as u16))
            .collect();
        Self {
            row_ids: sectors.ids,
            rows,
            unit,
        }
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(self.row_ids.as_slice()) + size_of_val(self.rows.as_slice())
    }

    #[inline(always)]
    fn row(&self, spoke: EdgeId) -> Option<&Row> {
        self.rows
            .get(*self.row_ids.get(spoke as usize).unwrap_or(&NONE) as usize)
    }

    /// The goal's own distances are known only to within its distance from its triangle's corners.
    pub(super) fn bounds_to(&self, mesh: &Mesh, goal: Place) -> Option<GoalBounds<'_>> {
        let (mut least, mut most) = ([0; LANDMARKS], [u16::MAX; LANDMARKS]);
        for spoke in 3 * goal.triangle..3 * goal.triangle + 3 {
            // Two units more, for the rounding of both rows that are compared.
            let apart = (distance(mesh.tail(spoke), goal.point) / self.unit + 3.0) as u16;
            for (landmark, &corner) in self.row(spoke)?.iter().enumerate() {
                least[landmark] = least[landmark].max(corner.saturating_sub(apart));
                most[landmark] = most[landmark].min(corner.saturating_add(apart));
            }
        }
        Some(GoalBounds {
            landmarks: self,
            least,
            most,
        })
    }
}

#[derive(Clone, Copy)]
pub(in crate::search) struct GoalBounds<'a> {
    landmarks: &'a Landmarks,
    /// The range of the goal's distance from each landmark.
    least: Row,
    most: Row,
}

impl GoalBounds<'_> {
    /// No way to the goal from the tail of a half-edge of the indexed mesh is shorter.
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
