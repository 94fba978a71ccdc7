//! The graph's arrays, laid out so that a search needs no look-ups.
//!
//! A *position* on an arc is an angle that grows as the disc rolls on.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

use super::table::{ArcId, VisibilityTable};
use crate::geometry::tangent::Pivot;
use crate::geometry::{Point, STRAIGHT, within_turn};
use crate::mesh::{EdgeId, History};
use crate::search::rolling::FreeArc;
use crate::search::space::ConfigSpace;

pub(crate) struct Graph {
    pub(super) radius: f64,
    pub(super) history: History,
    pub(super) arcs: Vec<DirectedArc>,
    pub(super) edges: Vec<Edge>,
    /// By edge, the position at which it leaves.
    pub(super) departures: Vec<f64>,
    pub(super) table: VisibilityTable,
}

/// A free arc round a corner, in one sense of turning.
pub(super) struct DirectedArc {
    pub(super) pivot: Pivot,
    pub(super) free: FreeArc,
    /// The edges that leave it, by position. Round a post they are listed for two turns.
    pub(super) edges: Range<u32>,
}

/// A free tangent from one arc to another.
#[derive(Clone)]
pub(super) struct Edge {
    /// Its length, plus that of its first arc from position 0.
    pub(super) weight: f64,
    /// Where it ends, with a half-edge that leaves the corner there.
    pub(super) point: Point,
    pub(super) position: f64,
    pub(super) arc: ArcId,
    pub(super) spoke: EdgeId,
    /// The edges that the disc can roll on to from there.
    pub(super) onwards: Range<u32>,
}

/// The same arc for a path that is driven backwards. Positions on it have the other sign.
#[inline(always)]
pub(super) fn reversed(arc: ArcId) -> ArcId {
    arc ^ 1
}

impl DirectedArc {
    #[inline(always)]
    pub(super) fn sense(&self) -> f64 {
        1f64.copysign(self.pivot.offset)
    }

    /// Where a tangent with a heading of this angle touches the arc, if it does.
    #[inline(always)]
    pub(super) fn position_at(&self, heading: f64) -> Option<f64> {
        let normal = heading - self.sense() * FRAC_PI_2;
        let along = within_turn(within_turn(normal) - self.free.begins);
        (along <= self.free.span).then(|| self.sense() * along)
    }

    /// The inverse, from -π to π.
    #[inline(always)]
    pub(super) fn heading_at(&self, position: f64) -> f64 {
        within_turn(within_turn(self.free.begins) + self.sense() * (position + FRAC_PI_2) - PI) - PI
    }

    /// The angle from one position on to another, if a shortest path may roll it.
    #[inline(always)]
    pub(super) fn sweep(&self, from: f64, to: f64) -> Option<f64> {
        let mut sweep = to - from;
        if self.free.is_round {
            sweep = within_turn(sweep + STRAIGHT) - STRAIGHT;
        }
        (-STRAIGHT..=self.longest_sweep())
            .contains(&sweep)
            .then(|| sweep.max(0.0))
    }

    /// Round a free-standing post, more than half a turn is the long way.
    #[inline(always)]
    fn longest_sweep(&self) -> f64 {
        if self.free.is_round {
            PI + STRAIGHT
        } else {
            TAU
        }
    }
}

impl Graph {
    #[inline]
    pub(in crate::search) fn describes(&self, space: &ConfigSpace) -> bool {
        self.radius == space.radius && self.history.is_same(&space.mesh.history)
    }

    #[inline(always)]
    pub(super) fn arc(&self, arc: ArcId) -> &DirectedArc {
        &self.arcs[arc as usize]
    }

    /// The edges that the disc can roll on to from this position.
    #[inline]
    pub(super) fn onwards(&self, arc: ArcId, position: f64) -> Range<u32> {
        let arc = self.arc(arc);
        let departures = &self.departures[arc.edges.start as usize..arc.edges.end as usize];
        let before = |limit: f64| departures.partition_point(|&departure| departure < limit) as u32;
        let end = match arc.free.is_round {
            true => arc.edges.start + before(position + arc.longest_sweep()),
            false => arc.edges.end,
        };
        arc.edges.start + before(position - STRAIGHT)..end
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        size_of_val(&self.arcs[..])
            + size_of_val(&self.edges[..])
            + size_of_val(&self.departures[..])
            + self.table.memory_bytes()
    }
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (formatter.debug_struct("Graph"))
            .field("arcs", &self.arcs.len())
            .field("edges", &self.edges.len())
            .finish_non_exhaustive()
    }
}
