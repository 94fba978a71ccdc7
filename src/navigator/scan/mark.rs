//! The hits in one small cell of the floor, and whether a scan has looked through them.

use nalgebra::{Isometry3, Point3};

use super::readings::{Reading, Readings};
use super::sweep::Sweep;
use crate::geometry::Point;

/// A mark's box grows in steps of this many metres, so that noise soon stops changing it.
const STEP: f64 = 0.01;
/// The side of a cell, in steps.
const CELL_STEPS: i64 = 5;
/// A ray passes through a mark's place if it comes this near, in metres.
const NEAR: f64 = 0.05;
/// The error in a laser's tilt that is put up with, in radians.
const TILT_ERROR: f64 = 0.01;
/// A ray that ends on something unknown has passed a mark if it ends this far behind its middle.
const BEHIND: f64 = 0.075;

pub(super) type Cell = [i64; 2];

/// The box round the hits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// In steps.
    low: [i64; 2],
    high: [i64; 2],
    heights: [f64; 2],
}

impl Mark {
    pub(super) fn at(hit: &Point3<f64>) -> Self {
        let low = [hit.x, hit.y].map(|value| (value / STEP).floor() as i64);
        Self {
            low,
            high: low.map(|steps| steps + 1),
            heights: [hit.z; 2],
        }
    }

    pub(super) fn cell(&self) -> Cell {
        self.low.map(|steps| steps.div_euclid(CELL_STEPS))
    }

    /// Returns whether that changed it, as seen from above.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        let before = (self.low, self.high);
        self.low = [0, 1].map(|axis| self.low[axis].min(other.low[axis]));
        self.high = [0, 1].map(|axis| self.high[axis].max(other.high[axis]));
        self.heights = [
            self.heights[0].min(other.heights[0]),
            self.heights[1].max(other.heights[1]),
        ];
        before != (self.low, self.high)
    }

    pub(super) fn middle(&self) -> Point {
        Point::from([0, 1].map(|axis| (self.low[axis] + self.high[axis]) as f64 * STEP / 2.0))
    }

    pub(super) fn corners(&self) -> [Point; 4] {
        let ([left, bottom], [right, top]) = (self.low, self.high);
        let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
        corners.map(|corner| corner.map(|steps| steps as f64 * STEP).into())
    }

    /// Whether a ray passes through its place, and none to either side of that ends before it.
    /// Asking the mark, not tracing each ray, leaves no ghosts between the rays.
    pub(super) fn is_seen_through(&self, sweep: &Sweep, readings: &Readings) -> bool {
        let (mut local, mut ray) = (Point3::origin(), 0.0);
        // Which ray looks this way depends on where the laser is by then.
        for _ in 0..if sweep.poses[0] == sweep.poses[1] {
            1
        } else {
            3
        } {
            local = self.nearest_to_plane(&sweep.pose_at(ray));
            ray = sweep.ray_towards(&local);
        }
        let range = local.xy().coords.norm();
        if local.z.abs() > NEAR + TILT_ERROR * range {
            return false;
        }
        let sides = [0, 1].map(|axis| (self.high[axis] - self.low[axis]) as f64 * STEP);
        let radius = sides[0].hypot(sides[1]) / 2.0;
        let in_rays = |width: f64| width.atan2(range) / sweep.spacing();
        let (half, near) = (in_rays(radius), in_rays(NEAR));
        let (first, last) = ((ray - half).floor().max(0.0), (ray + half).ceil());
        let mut is_passed = false;
        for index in first as usize..(last + 1.0) as usize {
            let Some(reading) = readings.ray(index) else {
                break;
            };
            let has_passed = match reading {
                Reading::Unknown => continue,
                Reading::Clear(reach) => reach >= range - radius,
                Reading::Stopped(reach) => reach > range + BEHIND,
            };
            if !has_passed {
                return false;
            }
            is_passed |= (index as f64 - ray).abs() <= near;
        }
        is_passed
    }

    /// Its point, in the laser's frame, that is nearest to the plane of the rays. Rays that skim
    /// its top have not passed through it.
    fn nearest_to_plane(&self, laser: &Isometry3<f64>) -> Point3<f64> {
        let ([low, high], middle) = (self.heights, self.middle());
        let at = |height| laser.inverse_transform_point(&Point3::new(middle.x, middle.y, height));
        let bottom = at(low);
        if high - low <= 2.0 * NEAR {
            return bottom;
        }
        let top = at(high - 2.0 * NEAR);
        let share = bottom.z / (bottom.z - top.z);
        bottom.lerp(
            &top,
            if share.is_nan() {
                0.0
            } else {
                share.clamp(0.0, 1.0)
            },
        )
    }
}
