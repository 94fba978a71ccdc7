//! Paths of lines and arcs: their length, and their sampling into points and poses.

pub(crate) mod biarc;
pub(crate) mod cut;
mod drive;
mod footprint;
mod notice;
mod sample;
mod segment;
mod timing;
mod vehicle;

pub(crate) use drive::Drive;
pub use footprint::Footprint;
pub(crate) use notice::Notice;
pub(crate) use sample::polyline_of;
pub use segment::Segment;
pub(crate) use timing::{SpeedLimits, Stretch, Timing};
pub use vehicle::{MotionModel, Vehicle};

use crate::geometry::Point;
pub use crate::geometry::motion::{Gear, Motion};
pub use crate::geometry::pose::Pose;

/// A way from a start to a goal, made of straight lines and circular arcs.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub(crate) start: Point,
    pub(crate) end: Point,
    pub(crate) segments: Vec<Segment>,
    pub(crate) legs: Vec<Leg>,
    pub(crate) min_clearance: f64,
    pub(crate) escape_length: f64,
    pub(crate) goal_offset: f64,
    pub(crate) cost: Option<f64>,
    pub(crate) via_order: Option<Vec<usize>>,
    pub(crate) notice: Option<Notice>,
    pub(crate) timing: Option<Box<Timing>>,
    /// Only for a vehicle.
    pub(crate) drive: Option<Box<Drive>>,
}

/// The part of a path that leads to one via point, or to the goal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Leg {
    pub(crate) target: Point,
    /// Where it ends, which a tolerance may have moved from the target.
    pub(crate) end: Point,
    pub(crate) segments: std::ops::Range<usize>,
    /// The way before it was shaped, in the roadmap's own frame.
    pub(crate) route: Vec<Segment>,
}

impl Path {
    /// The exact length, in metres.
    pub fn length(&self) -> f64 {
        length_of(&self.segments)
    }

    /// The closest approach to an obstacle, in metres, the escape included.
    pub fn min_clearance(&self) -> f64 {
        self.min_clearance
    }

    /// The length of the leading part that is nearer to an obstacle than the clearance.
    pub fn escape_length(&self) -> f64 {
        self.escape_length
    }

    /// How far [`Query::tolerance`](crate::Query::tolerance) moved the goal.
    pub fn goal_offset(&self) -> f64 {
        self.goal_offset
    }

    /// The sum of length times weight. `None` on a roadmap without zones or weights.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// What was given up to answer within the time limit, if anything. The path is safe all the same.
    pub fn notice(&self) -> Option<&str> {
        self.notice.map(Notice::message)
    }

    /// With [`Query::reorder_via`](crate::Query::reorder_via), the given indices of the via points in
    /// the order of the visit.
    pub fn via_order(&self) -> Option<&[usize]> {
        self.via_order.as_deref()
    }

    /// The lines and arcs, in order. There are none when the start is the goal.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// A vehicle's lines, arcs and turns on the spot, with their gears; [`segments`](Self::segments)
    /// is the track of its origin. `None` for a round robot that turns on the spot.
    pub fn motions(&self) -> Option<&[Motion]> {
        self.drive.as_ref().map(|drive| &drive.motions[..])
    }

    /// The motions of any robot. A round one faces the way it goes, and turns on the spot at corners.
    pub fn drive_motions(&self) -> Vec<Motion> {
        (self.motions()).map_or_else(
            || Motion::merged(Segment::motions_of(&self.segments)),
            <[_]>::to_vec,
        )
    }

    /// The seconds from rest to rest. `None` without a [`max_speed`](crate::Query::max_speed).
    pub fn duration(&self) -> Option<f64> {
        self.timing.as_ref().map(|timing| timing.duration)
    }

    /// The speed in m/s, in whichever gear, at each of this path's [`points`](Self::points) or at the
    /// positions of its [`poses`](Self::poses). `None` without a [`max_speed`](crate::Query::max_speed).
    pub fn speeds_at(&self, points: &[Point]) -> Option<Vec<f64>> {
        self.timing.as_ref().map(|timing| timing.speeds_at(points))
    }

    pub(crate) fn standing_at(point: Point) -> Self {
        Self {
            start: point,
            end: point,
            segments: Vec::new(),
            legs: Vec::new(),
            min_clearance: 0.0,
            escape_length: 0.0,
            goal_offset: 0.0,
            cost: None,
            via_order: None,
            notice: None,
            timing: None,
            drive: None,
        }
    }
}

pub(crate) fn length_of(segments: &[Segment]) -> f64 {
    // Not `sum`, which gives -0 for an empty path.
    segments
        .iter()
        .fold(0.0, |total, segment| total + segment.length())
}
