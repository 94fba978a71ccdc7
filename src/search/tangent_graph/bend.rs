//! The search's nodes: arrivals on the circle round a corner.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Vector, left_of, scaled};
use crate::path::Segment;
use crate::roadmap::mesh::{EdgeId, NONE};

#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub(super) pivot: Pivot,
    /// A half-edge that leaves the corner; `NONE` at the start and the goal.
    pub(super) spoke: EdgeId,
    pub(super) parent: u32,
    /// The tangent from the parent: its direction, the angle of that, and its length.
    pub(super) heading: Vector,
    pub(super) angle: f64,
    pub(super) length: f64,
    /// The angle turned on the parent's circle before leaving it.
    pub(super) parent_sweep: f64,
    /// The length of the path up to the arrival.
    pub(super) cost: f64,
    /// No path through here is shorter.
    pub(super) bound: f64,
    /// Seen through a closed side, so that tables for this side of it do not apply.
    pub(super) is_hidden: bool,
    /// Once settled: the free angle from the arrival anticlockwise, and clockwise.
    pub(super) free: [f64; 2],
    /// Once settled: the most that it is worth turning here.
    pub(super) max_sweep: f64,
    /// Once settled: the bend that was settled at this corner before.
    pub(super) earlier: u32,
}

impl Bend {
    pub(super) fn start(pivot: Pivot) -> Self {
        Self {
            pivot,
            spoke: NONE,
            parent: NONE,
            heading: Vector::zeros(),
            angle: 0.0,
            length: 0.0,
            parent_sweep: 0.0,
            cost: 0.0,
            bound: 0.0,
            is_hidden: false,
            free: [0.0; 2],
            max_sweep: TAU,
            earlier: NONE,
        }
    }

    pub(super) fn is_goal(&self) -> bool {
        self.spoke == NONE
    }

    /// 1 for a left turn, -1 for a right turn.
    #[inline(always)]
    pub(super) fn sense(&self) -> f64 {
        1f64.copysign(self.pivot.offset)
    }

    /// The unit vector from the corner to the arrival.
    #[inline(always)]
    pub(super) fn normal(&self) -> Vector {
        scaled(left_of(self.heading), -self.sense())
    }

    #[inline(always)]
    pub(super) fn normal_angle(&self) -> f64 {
        self.angle - self.sense() * FRAC_PI_2
    }

    pub(super) fn tangent(&self, parent: &Self) -> Tangent {
        let from = parent.pivot.touched_at(self.heading);
        Tangent {
            from,
            heading: self.heading,
            length: self.length,
        }
    }
}

/// An angle of less than two turns either way, brought into one positive turn.
#[inline(always)]
pub(super) fn within_turn(angle: f64) -> f64 {
    let angle = if angle < 0.0 {
        angle + TAU
    } else {
        angle - TAU
    };
    if angle < 0.0 { angle + TAU } else { angle }
}

/// The lines and arcs from the start to a bend.
pub(super) fn segments_to(bends: &[Bend], last: u32) -> Vec<Segment> {
    let mut segments = Vec::new();
    let mut bend = &bends[last as usize];
    while bend.parent != NONE {
        let parent = &bends[bend.parent as usize];
        let [from, to] = [parent, bend].map(|end| end.pivot.touched_at(bend.heading));
        segments.extend(Segment::line(from, to));
        segments.extend(Segment::turn(parent.pivot, parent.angle, bend.parent_sweep));
        bend = parent;
    }
    segments.reverse();
    segments
}
