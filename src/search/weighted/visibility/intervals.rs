//! The border segments that an eye would see without obstacles. Nothing behind one is of use, since
//! a path that crosses it stops at a Steiner point.

use super::rays::{Rays, bearing, ends_of, is_outside, keep, meeting};
use crate::geometry::{Point, Vector, between, cross, dot, left_of, scaled};
use crate::mesh::{EdgeId, NONE, next, previous};
use crate::search::probe::Probe;
use crate::search::weighted::border_segments::{BorderSegment, BorderSegmentId, BorderSegments};
use crate::search::weighted::label::PassQuery;
use crate::search::weighted::view::View;

/// Bearings this near each other leave no gap.
const SEAMLESS: f64 = 1e-9;

/// A part of a border segment. Points are taken from the eye.
#[derive(Clone, Copy, Debug)]
pub(super) struct VisibleInterval {
    pub(super) border_segment: BorderSegmentId,
    /// Left and right, as are the bearings.
    pub(super) ends: [Point; 2],
    pub(super) bearings: [f64; 2],
    /// The unit vector from the eye to the border segment's line, and how far that is.
    normal: Vector,
    depth: f64,
    /// The bearing at which the unbroken row of intervals begins that it is in.
    row_begins: f64,
}

impl VisibleInterval {
    /// Whether both points are more than `margin` behind it.
    #[inline(always)]
    pub(super) fn hides(&self, [a, b]: [Point; 2], margin: f64) -> bool {
        let least = self.depth + margin;
        (dot(self.normal, a.coords) > least) & (dot(self.normal, b.coords) > least)
    }

    /// Whether both points are before it.
    #[inline(always)]
    pub(super) fn is_behind(&self, [a, b]: Rays) -> bool {
        (dot(self.normal, a) < self.depth) & (dot(self.normal, b) < self.depth)
    }
}

#[derive(Debug, Default)]
pub(super) struct VisibleIntervals {
    /// Anticlockwise.
    pub(super) all: Vec<VisibleInterval>,
    wedges: Vec<(EdgeId, Rays)>,
}

impl VisibleIntervals {
    /// Bearings are taken from `base`.
    pub(super) fn find(
        &mut self,
        query: &PassQuery,
        view: &View,
        base: Vector,
        border_segments: &mut BorderSegments,
        probe: &mut Probe,
    ) {
        let (regions, mesh, eye) = (query.regions, &query.regions.mesh, view.eye);
        self.all.clear();
        (self.wedges).extend(
            view.sides
                .iter()
                .map(|&side| (side, ends_of(mesh, eye, side))),
        );
        while let Some((side, [left, right])) = self.wedges.pop() {
            let (entry, ends) = (
                mesh.twin(side),
                meeting([left, right], ends_of(mesh, eye, side)),
            );
            if entry == NONE || is_outside(view, ends, 1e-6) {
                continue;
            }
            if regions.is_border(side) {
                for id in border_segments.on(side, regions, &query.space, probe) {
                    self.add((id, &border_segments[id]), eye, ends, base);
                }
                continue;
            }
            let apex = between(eye, mesh.tail(previous(entry)));
            if cross(left, apex) >= 0.0 {
                self.wedges.push((next(entry), [left, right]));
            } else if cross(apex, right) >= 0.0 {
                self.wedges.push((previous(entry), [left, right]));
            } else {
                self.wedges.push((previous(entry), [left, apex]));
                self.wedges.push((next(entry), [apex, right]));
            }
        }
        (self.all).sort_unstable_by(|a, b| a.bearings[1].total_cmp(&b.bearings[1]));
        for index in 1..self.all.len() {
            let before = self.all[index - 1];
            if self.all[index].bearings[1] <= before.bearings[0] + SEAMLESS {
                self.all[index].row_begins = before.row_begins;
            }
        }
    }

    /// Adds the part of the border segment that lies between two points of its border.
    #[inline(always)]
    fn add(
        &mut self,
        (id, border_segment): (BorderSegmentId, &BorderSegment),
        eye: Point,
        ends: [Point; 2],
        base: Vector,
    ) {
        let (along, origin) = (border_segment.border.heading, border_segment.place_of(eye));
        let Some(ends) = keep(ends, |end| {
            dot(along, end) + origin - border_segment.span[0] + 1e-9
        })
        .and_then(|ends| {
            keep(ends, |end| {
                border_segment.span[1] + 1e-9 - origin - dot(along, end)
            })
        }) else {
            return;
        };
        let aside = dot(left_of(along), ends[0].coords);
        let [left, right] = ends.map(|end| bearing(base, end.coords));
        let interval = |bearings: [f64; 2]| VisibleInterval {
            border_segment: id,
            ends,
            bearings,
            normal: scaled(left_of(along), 1_f64.copysign(aside)),
            depth: aside.abs(),
            row_begins: bearings[1],
        };
        if right - left > 1.0 {
            self.all
                .extend([interval([left, 0.0]), interval([4.0, right])]);
        } else {
            self.all.push(interval([left, right]));
        }
    }

    /// Of the intervals in `among`, those that reach between a left and a right bearing.
    #[inline(always)]
    pub(super) fn between(
        &self,
        [mut first, mut end]: [u32; 2],
        [left, right]: [f64; 2],
    ) -> Spread {
        while first < end && self.all[first as usize].bearings[0] < right {
            first += 1;
        }
        while first < end && self.all[end as usize - 1].bearings[1] > left {
            end -= 1;
        }
        let is_covered = first < end && {
            let last = &self.all[end as usize - 1];
            last.row_begins <= right + SEAMLESS && last.bearings[0] >= left - SEAMLESS
        };
        Spread {
            bearings: [left, right],
            intervals: [first, end],
            is_covered,
        }
    }

    #[inline(always)]
    pub(super) fn within(&self, spread: &Spread) -> &[VisibleInterval] {
        &self.all[spread.intervals[0] as usize..spread.intervals[1] as usize]
    }
}

/// The bearings of a cone, and the range of the intervals in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spread {
    pub(super) bearings: [f64; 2],
    pub(super) intervals: [u32; 2],
    /// Whether they leave no gap.
    pub(super) is_covered: bool,
}
