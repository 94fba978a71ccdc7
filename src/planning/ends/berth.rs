//! The distance that an escape keeps from a grid's cells, which their outlines understate.

use crate::geometry::arc::Arc;
use crate::geometry::{Point, TOUCHING, side_distance_squared};
use crate::path::Segment;
use crate::roadmap::Roadmap;

/// Cells are looked at up to this many metres from the start. Beyond, the outlines must do.
const FARTHEST: f64 = 3.0;

/// A start's real distance from the obstacles, and the real walls that a way from there may pass.
#[derive(Debug, Default)]
pub(in crate::planning) struct Berth {
    pub(in crate::planning) distance: f64,
    walls: Vec<[Point; 2]>,
}

impl Berth {
    /// For ways of up to `length` from a start that need keep no more than `clearance`.
    pub(super) fn round(roadmap: &Roadmap, start: Point, clearance: f64, length: f64) -> Self {
        if roadmap.simplify_cost() == 0.0 {
            return Self::default();
        }
        let walls = roadmap.raw_walls_near(start, (clearance + length).min(FARTHEST));
        let nearest = (walls
            .iter()
            .map(|&[a, b]| side_distance_squared(start, a, b)))
        .fold(clearance * clearance, f64::min);
        Self {
            distance: nearest.sqrt(),
            walls,
        }
    }

    /// The way must cross no wall.
    pub(super) fn is_kept_by(&self, way: &[Segment]) -> bool {
        let least = self.distance - TOUCHING;
        way.iter().all(|segment| match *segment {
            Segment::Line { from, to } => self.walls.iter().all(|&[a, b]| {
                let ends = [(from, a, b), (to, a, b), (a, from, to), (b, from, to)];
                (ends.into_iter())
                    .all(|(end, a, b)| side_distance_squared(end, a, b).sqrt() >= least)
            }),
            Segment::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => {
                let arc = Arc::new(centre, radius, start_angle, sweep);
                (self.walls.iter()).all(|&[a, b]| arc.distance_to_side(a, b) >= least)
            }
        })
    }
}
