//! The search's nodes: arrivals on the circle round a corner.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{STRAIGHT, Vector, angle_of, cross, within_turn};
use crate::mesh::{EdgeId, NONE, TriangleId, VertexId};
use crate::path::Segment;
use crate::search::arrival::normal_at;

/// Whether a settled node's tangent has been checked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search) enum EdgeState {
    Unchecked,
    Free,
    /// It is blocked, or of no use.
    Rejected,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct SearchNode {
    pub(in crate::search) pivot: Pivot,
    /// A half-edge that leaves the corner; `NONE` at the start and the goal.
    pub(in crate::search) spoke: EdgeId,
    pub(in crate::search) parent: u32,
    /// The tangent from the parent: its direction, the angle of that, and its length.
    pub(in crate::search) heading: Vector,
    pub(in crate::search) angle: f64,
    pub(in crate::search) length: f64,
    /// The angle turned on the parent's circle before leaving it.
    pub(in crate::search) parent_sweep: f64,
    /// The length of the path up to the arrival.
    pub(in crate::search) cost: f64,
    /// No path through here is shorter.
    pub(in crate::search) bound: f64,
    /// It was seen through a closed side, so the landmarks' bounds do not apply to it.
    pub(in crate::search) is_hidden: bool,
    /// Once settled: the free angle from the arrival anticlockwise, and clockwise.
    pub(in crate::search) free: [f64; 2],
    /// Once settled: the most that it is worth turning here.
    pub(in crate::search) max_sweep: f64,
    /// Once settled: its corner, or `NONE`, and the node that was settled there before.
    pub(in crate::search) corner: VertexId,
    pub(in crate::search) earlier: u32,
    /// Once settled: a triangle that the disc overlaps at the arrival.
    pub(in crate::search) triangle: TriangleId,
    pub(in crate::search) state: EdgeState,
    /// How many slight turns in a row end with this one.
    pub(in crate::search) gentle: u16,
    /// How many corners, from this one on, lead only along their wall.
    pub(in crate::search) blind: u16,
}

impl SearchNode {
    pub(in crate::search) fn start(pivot: Pivot) -> Self {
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
            corner: NONE,
            earlier: NONE,
            triangle: NONE,
            state: EdgeState::Free,
            gentle: 0,
            blind: 0,
        }
    }

    /// The arrival at the end of a tangent from this node, which is the `index`th. `None` if the
    /// disc may not roll that far round here.
    #[inline(always)]
    pub(in crate::search) fn followed_by(
        &self,
        index: u32,
        pivot: Pivot,
        spoke: EdgeId,
        tangent: &Tangent,
        radius: f64,
    ) -> Option<Self> {
        let turn = self.sense() * cross(self.heading, tangent.heading);
        if self.max_sweep < PI && turn < -STRAIGHT {
            return None;
        }
        let (heading, angle, length) = (tangent.heading, angle_of(tangent.heading), tangent.length);
        let mut parent_sweep = within_turn(self.sense() * (angle - self.angle));
        if self.parent == NONE || parent_sweep > TAU - STRAIGHT {
            parent_sweep = 0.0;
        }
        (parent_sweep <= self.max_sweep).then(|| Self {
            spoke,
            parent: index,
            heading,
            angle,
            length,
            parent_sweep,
            cost: self.cost + radius * parent_sweep + length,
            ..Self::start(pivot)
        })
    }

    /// Takes the angles that are free to roll either way, and the most that is `useful`.
    pub(in crate::search) fn allow(&mut self, free: [f64; 2], useful: f64) {
        self.free = free.map(|angle| angle.max(0.0));
        let ahead = self.free_ahead();
        // Round a free-standing post, more than half a turn is the long way.
        self.max_sweep = useful.min(if ahead.is_finite() {
            ahead
        } else {
            PI + STRAIGHT
        });
    }

    /// The free angle in the sense of the turn.
    pub(in crate::search) fn free_ahead(&self) -> f64 {
        self.free[usize::from(self.pivot.offset < 0.0)]
    }

    pub(in crate::search) fn free_behind(&self) -> f64 {
        self.free[usize::from(self.pivot.offset > 0.0)]
    }

    #[inline(always)]
    pub(in crate::search) fn turns_half_at_most(&self) -> bool {
        self.max_sweep <= PI + STRAIGHT
    }

    /// The arc on the parent's circle, and the line from there.
    pub(in crate::search) fn segments_from(&self, parent: &Self) -> [Option<Segment>; 2] {
        let [from, to] = [parent, self].map(|end| end.pivot.touched_at(self.heading));
        let arc = Segment::turn(parent.pivot, parent.angle, self.parent_sweep);
        [arc, Segment::line(from, to)]
    }

    pub(in crate::search) fn is_goal(&self) -> bool {
        self.spoke == NONE
    }

    /// 1 for a left turn, -1 for a right turn.
    #[inline(always)]
    pub(in crate::search) fn sense(&self) -> f64 {
        1f64.copysign(self.pivot.offset)
    }

    /// The unit vector from the corner to the arrival.
    #[inline(always)]
    pub(in crate::search) fn normal(&self) -> Vector {
        normal_at(self.pivot, self.heading)
    }

    #[inline(always)]
    pub(in crate::search) fn normal_angle(&self) -> f64 {
        self.angle - self.sense() * FRAC_PI_2
    }

    pub(in crate::search) fn tangent(&self, parent: &Self) -> Tangent {
        let from = parent.pivot.touched_at(self.heading);
        Tangent {
            from,
            heading: self.heading,
            length: self.length,
        }
    }
}
