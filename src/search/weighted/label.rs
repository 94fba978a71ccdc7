//! The search's nodes, and what a pass is asked.

use super::border_segments::BorderSegmentId;
use super::regions::{Regions, Rule};
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, Vector, distance, scaled};
use crate::mesh::{EdgeId, NONE};
use crate::path::Segment;
use crate::search::channel::Channel;
use crate::search::rolling::Passes;
use crate::search::space::{ConfigSpace, MeshPoint};

/// One pass goes from its source to its target: with the robot, or back from the goal.
#[derive(Clone, Copy)]
pub(super) struct PassQuery<'a> {
    pub(super) space: ConfigSpace<'a>,
    pub(super) regions: &'a Regions,
    pub(super) source: MeshPoint,
    pub(super) target: MeshPoint,
    /// 1 with the robot, and -1 against it.
    pub(super) way: f64,
    pub(super) passes: Option<Passes<'a>>,
}

impl PassQuery<'_> {
    pub(super) fn reversed(self) -> Self {
        Self {
            source: self.target,
            target: self.source,
            way: -self.way,
            ..self
        }
    }

    /// The rule as this pass meets it.
    #[inline(always)]
    pub(super) fn met(&self, rule: Rule) -> Rule {
        let flow = scaled(rule.flow, self.way);
        Rule { flow, ..rule }
    }

    /// What the line costs, if it is lawful.
    pub(super) fn cost(&self, from: Point, to: Point) -> Option<f64> {
        let (from, to) = if self.way > 0.0 {
            (from, to)
        } else {
            (to, from)
        };
        self.regions.cost(&Segment::Line { from, to })
    }

    /// Whether a polyline crosses only sides that the query lets it.
    pub(super) fn admits(&self, points: &[Point]) -> bool {
        let (Some(passes), [first, rest @ ..]) = (self.passes, points) else {
            return true;
        };
        self.space.place(*first).is_some_and(|place| {
            let mut channel = Channel::new(place.point, place.triangle);
            (rest.iter()).all(|&point| channel.extend(self.space.mesh, point))
                && channel.crossed.into_iter().all(passes)
        })
    }

    /// No path on from the point costs less.
    #[inline(always)]
    pub(super) fn least_from(&self, point: Point) -> f64 {
        self.regions.least_weight() * distance(point, self.target.point)
    }
}

/// An arrival at the end of a line from another label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) pivot: Pivot,
    pub(super) location: Location,
    pub(super) parent: u32,
    pub(super) line: Tangent,
    /// The cost of the path to where the line begins, and to where it ends.
    pub(super) cost_before: f64,
    pub(super) cost: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Location {
    End,
    BorderSegment {
        border_segment: BorderSegmentId,
        at: f64,
    },
    /// A half-edge that leaves the corner.
    Circle {
        spoke: EdgeId,
    },
}

impl Label {
    pub(super) fn source(point: Point) -> Self {
        Self {
            pivot: Pivot::point(point),
            location: Location::End,
            parent: NONE,
            line: Tangent::joining(point, point),
            cost_before: 0.0,
            cost: 0.0,
        }
    }

    #[inline(always)]
    pub(super) fn point(&self) -> Point {
        self.pivot.touched_at(self.heading())
    }

    #[inline(always)]
    pub(super) fn heading(&self) -> Vector {
        self.line.heading
    }
}
