//! One line or arc of a path.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Isometry2;

use crate::geometry::arc::Arc;
use crate::geometry::curve::Curve;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::tangent::Pivot;
use crate::geometry::{
    Point, advance, angle_of, between, direction_at, distance, orientation, side_distance_squared,
};

/// Metres or radians.
const NEGLIGIBLE: f64 = 1e-11;
/// A joint that turns by more than this angle is a corner.
const CORNER: f64 = 1e-5;

/// A piece of a [`Path`](crate::Path).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    /// A straight line.
    Line {
        /// Where it begins.
        from: Point,
        /// Where it ends.
        to: Point,
    },
    /// A part of a circle.
    Arc {
        /// The circle's centre.
        centre: Point,
        /// The circle's radius, in metres.
        radius: f64,
        /// The direction from the centre to the arc's first point, in radians.
        start_angle: f64,
        /// The angle turned, in radians: positive to the left.
        sweep: f64,
    },
}

impl Segment {
    /// The length in metres.
    pub fn length(&self) -> f64 {
        match *self {
            Self::Line { from, to } => distance(from, to),
            Self::Arc { radius, sweep, .. } => radius * sweep.abs(),
        }
    }

    /// The point a `fraction` (0 to 1) of the way along.
    pub fn point_at(&self, fraction: f64) -> Point {
        match *self {
            Self::Line { to, .. } if fraction >= 1.0 => to,
            Self::Line { from, to } => advance(from, between(from, to), fraction),
            Self::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => advance(centre, direction_at(start_angle + sweep * fraction), radius),
        }
    }

    /// The direction of travel a `fraction` (0 to 1) of the way along, from -π to π.
    pub fn heading_at(&self, fraction: f64) -> f64 {
        match *self {
            Self::Line { from, to } => angle_of(between(from, to)),
            Self::Arc {
                start_angle, sweep, ..
            } => angle_of(direction_at(
                start_angle + sweep * fraction + FRAC_PI_2.copysign(sweep),
            )),
        }
    }

    /// `None` for a line too short to have a direction.
    pub(crate) fn line(from: Point, to: Point) -> Option<Self> {
        (distance(from, to) > NEGLIGIBLE).then_some(Self::Line { from, to })
    }

    /// The least distance to a straight edge, which is 0 if they cross.
    pub(crate) fn distance_to(&self, [a, b]: [Point; 2]) -> f64 {
        match *self {
            Self::Line { from, to } => {
                let parts = |p, q, r, s| orientation(p, q, r) * orientation(p, q, s) < 0.0;
                if parts(a, b, from, to) && parts(from, to, a, b) {
                    return 0.0;
                }
                let ends = [(from, a, b), (to, a, b), (a, from, to), (b, from, to)];
                let squares = ends.map(|(end, a, b)| side_distance_squared(end, a, b));
                squares.into_iter().fold(f64::INFINITY, f64::min).sqrt()
            }
            Self::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => Arc::new(centre, radius, start_angle, sweep).distance_to_side(a, b),
        }
    }

    /// The arc of a path that arrives on the pivot with this heading and turns by `sweep`.
    pub(crate) fn turn(pivot: Pivot, heading: f64, sweep: f64) -> Option<Self> {
        (sweep > NEGLIGIBLE).then(|| Self::Arc {
            centre: pivot.centre,
            radius: pivot.offset.abs(),
            start_angle: heading - FRAC_PI_2.copysign(pivot.offset),
            sweep: sweep.copysign(pivot.offset),
        })
    }

    /// The track of the vehicle's origin, in the order of travel. `None` for a turn on the spot.
    pub(crate) fn track_of(motion: &Motion) -> Option<Self> {
        if motion.turn == 0.0 || motion.travel == 0.0 {
            return Self::line(motion.from.position, motion.end().position);
        }
        let offset = motion.travel / motion.turn;
        let along = Pose::new(motion.from.position, motion.from.heading + motion.drift);
        Some(Self::Arc {
            centre: along.carry(Point::new(0.0, offset)),
            radius: offset.abs(),
            start_angle: along.heading - FRAC_PI_2.copysign(offset),
            sweep: motion.turn,
        })
    }

    pub(crate) fn tracks_of(motions: &[Motion]) -> Vec<Self> {
        motions.iter().filter_map(Self::track_of).collect()
    }

    /// How a robot that faces the way it goes drives the segments. It turns on the spot at corners.
    pub(crate) fn motions_of(segments: &[Self]) -> Vec<Motion> {
        let mut motions = Vec::<Motion>::with_capacity(segments.len());
        for segment in segments {
            let from = Pose::new(segment.point_at(0.0), segment.heading_at(0.0));
            let arrival = motions.last().map_or(from, Motion::end);
            let corner = wrapped(from.heading - arrival.heading);
            if corner.abs() > CORNER {
                motions.push(Motion::new(arrival, 0.0, corner));
            }
            let turn = match *segment {
                Self::Line { .. } => 0.0,
                Self::Arc { sweep, .. } => sweep,
            };
            motions.push(Motion::new(from, segment.length(), turn));
        }
        motions
    }

    /// The endless line or the whole circle.
    pub(crate) fn curve(&self) -> Curve {
        match *self {
            Self::Line { from, to } => Curve::line(from, to),
            Self::Arc { centre, radius, .. } => Curve::Circle(centre, radius),
        }
    }

    pub(crate) fn transformed(&self, frame: &Isometry2<f64>) -> Self {
        self.moved(frame, frame.rotation.angle())
    }

    pub(crate) fn extend_transformed(all: &mut Vec<Self>, more: &[Self], frame: &Isometry2<f64>) {
        let turn = frame.rotation.angle();
        all.extend(more.iter().map(|segment| segment.moved(frame, turn)));
    }

    /// `turn` is the frame's angle.
    #[inline(always)]
    fn moved(&self, frame: &Isometry2<f64>, turn: f64) -> Self {
        match *self {
            Self::Line { from, to } => Self::Line {
                from: frame * from,
                to: frame * to,
            },
            Self::Arc {
                centre,
                radius,
                start_angle,
                sweep,
            } => Self::Arc {
                centre: frame * centre,
                radius,
                start_angle: start_angle + turn,
                sweep,
            },
        }
    }
}
