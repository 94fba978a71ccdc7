//! A part of a way without corners, and what shaping makes of it.

use crate::path::Segment;
use crate::search::router::Router;
use crate::search::space::MeshPoint;

/// Segments as they are driven, and their closest approach to an obstacle.
#[derive(Debug)]
pub(in crate::planning) struct Shape {
    pub(in crate::planning) segments: Vec<Segment>,
    pub(in crate::planning) clearance: f64,
}

pub(super) struct Stretch {
    pub(super) segments: Vec<Segment>,
    /// Each with its clearance.
    pub(super) ends: [(MeshPoint, f64); 2],
    /// The clearance that it is known to keep.
    pub(super) least: f64,
}

impl Stretch {
    /// `None` without segments.
    pub(super) fn new(router: &mut Router, segments: Vec<Segment>, least: f64) -> Option<Self> {
        let (space, probe) = (router.space, &mut router.scratch.probe);
        let mut end = |point| {
            let place = space.place(point)?;
            Some((
                place,
                probe.point_clearance(space.mesh, place, f64::INFINITY),
            ))
        };
        let (first, last) = (segments.first()?, segments.last()?);
        let ends = [end(first.point_at(0.0))?, end(last.point_at(1.0))?];
        Some(Self {
            segments,
            ends,
            least,
        })
    }

    pub(super) fn room_at_ends(&self) -> f64 {
        self.ends[0].1.min(self.ends[1].1)
    }

    /// Measures any segments between its ends.
    pub(super) fn shape_of(&self, router: &mut Router, segments: Vec<Segment>) -> Shape {
        let probe = &mut router.scratch.probe;
        let clearance = probe.path_clearance(&router.space, &segments, self.room_at_ends());
        Shape {
            segments,
            clearance,
        }
    }
}
