//! A vehicle's outline, with the discs inside and round it.

use crate::geometry::motion::Motion;
use crate::geometry::polygon::{box_round, inner_disc, sides_of};
use crate::geometry::pose::Pose;
use crate::geometry::tangent::Tangent;
use crate::geometry::{Point, distance};
use crate::path::Footprint;

/// In the vehicle's own frame. Without a footprint it is one corner at the origin.
#[derive(Debug)]
pub(crate) struct Body {
    pub(crate) corners: Vec<Point>,
    pub(super) sides: Vec<Tangent>,
    pub(super) bounds: [Point; 2],
    /// The centre of the inscribed disc, which is the largest disc inside the outline.
    pub(crate) centre: Point,
    pub(crate) inscribed_radius: f64,
    /// From the centre to the farthest corner.
    pub(crate) circumscribed_radius: f64,
    /// From the origin to the farthest corner.
    pub(crate) reach: f64,
}

impl Body {
    pub(crate) fn new(footprint: Option<&Footprint>) -> Self {
        let origin = Point::origin();
        let corners = footprint.map_or(vec![origin], |footprint| footprint.corners().to_vec());
        let (centre, inscribed_radius) = footprint.map_or((origin, 0.0), |_| inner_disc(&corners));
        let farthest_from = |point| {
            let distances = corners.iter().map(|&corner| distance(point, corner));
            distances.fold(0.0, f64::max)
        };
        Self {
            sides: (sides_of(&corners).map(|[a, b]| Tangent::joining(a, b))).collect(),
            bounds: box_round(corners.iter().copied()),
            centre,
            inscribed_radius,
            circumscribed_radius: farthest_from(centre),
            reach: farthest_from(origin),
            corners,
        }
    }

    #[inline(always)]
    pub(crate) fn centre_at(&self, pose: Pose) -> Point {
        if self.is_centred() {
            pose.position
        } else {
            pose.carry(self.centre)
        }
    }

    /// The corners of the outline at a pose.
    pub(crate) fn outline_at(&self, pose: Pose) -> Vec<Point> {
        (self.corners.iter().map(|&corner| pose.carry(corner))).collect()
    }

    /// Whether the centre stays where it is in a turn on the spot.
    #[inline(always)]
    pub(crate) fn is_centred(&self) -> bool {
        self.centre.x == 0.0 && self.centre.y == 0.0
    }

    /// No point of the outline goes farther than this.
    #[inline(always)]
    pub(crate) fn sweep_of(&self, motion: &Motion) -> f64 {
        motion.travel.abs() + self.reach * motion.turn.abs()
    }
}
