//! The ALT heuristic: lower bounds from exact distances to a few far-apart vertices, the landmarks.
//!
//! Two places are at least as far apart as their distances from a landmark differ. That holds for a
//! point, and so for any disc, and it still holds when obstacles are added.

use super::distance_field::DistanceField;
use super::sectors::Sectors;
use crate::geometry::distance;
use crate::mesh::{EdgeId, Mesh, NONE};

pub(super) const LANDMARKS: usize = 8;
/// In a smaller part of free space a search is over before bounds could help.
const LEAST_TRIANGLES: usize = 32;

pub(super) type Row = [u16; LANDMARKS];

#[derive(Debug)]
pub(super) struct Landmarks {
    /// By half-edge, the row of its tail; `NONE` in parts that have no landmarks.
    row_ids: Vec<u32>,
    /// Distances from the landmarks of the same part, in units, rounded down.
    rows: Vec<Row>,
    pub(super) unit: f64,
    /// Narrower sides count as walls.
    pub(super) min_gap: f64,
}

impl Landmarks {
    /// Each landmark is the vertex farthest from those before it. `None` if the steps run out.
    pub(super) fn build(mesh: &Mesh, min_gap: f64, steps_left: &mut usize) -> Option<Self> {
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
                // If one landmark takes a third of the steps, all of them cannot fit.
                let most = (field.steps + *steps_left / 3).min(*steps_left);
                field.measure(sectors.spokes[farthest.unwrap_or(part.start)], most);
                if field.steps > most {
                    return None;
                }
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
        *steps_left -= field.steps;
        let longest = exact
            .iter()
            .flatten()
            .fold(f32::MIN_POSITIVE, |longest, &apart| longest.max(apart));
        let unit = f64::from(longest) / f64::from(u16::MAX);
        let rows = exact
            .iter()
            .map(|row| row.map(|apart| (f64::from(apart) / unit) as u16))
            .collect();
        Some(Self {
            row_ids: sectors.ids,
            rows,
            unit,
            min_gap,
        })
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(self.row_ids.as_slice()) + size_of_val(self.rows.as_slice())
    }

    #[inline(always)]
    pub(super) fn row(&self, spoke: EdgeId) -> Option<&Row> {
        self.rows
            .get(*self.row_ids.get(spoke as usize).unwrap_or(&NONE) as usize)
    }
}
