//! What is asked of coverage.

use crate::error::PlanError;
use crate::geometry::Point;
use crate::map::{PolygonMap, validate_point};
use crate::planning::Query;

/// The narrowest and the widest tool, in metres.
const TOOL_WIDTHS: [f64; 2] = [0.01, 1000.0];
const MAX_OVERLAP: f64 = 0.9;
/// Points in the tracks that are already covered.
const MAX_DONE_POINTS: usize = 1_000_000;

/// A request to pass a tool over the floor. [`Coverage::plan`](crate::Coverage::plan) checks it.
#[derive(Clone, Debug)]
#[must_use]
pub struct CoverageQuery {
    pub(crate) query: Query,
    pub(crate) tool_width: f64,
    pub(super) overlap: f64,
    pub(super) angle: Option<f64>,
    pub(super) area: Option<PolygonMap>,
    pub(crate) done: Vec<Vec<Point>>,
}

impl CoverageQuery {
    /// For a round tool of this width, centred on the robot's origin. `query` gives the start, the
    /// robot and its clearance, the escape, the time limit and the cancel flag. Its goal and via
    /// points are not used.
    pub fn new(query: Query, tool_width: f64) -> Self {
        Self {
            query,
            tool_width,
            overlap: 0.05,
            angle: None,
            area: None,
            done: Vec::new(),
        }
    }

    /// The share of the tool's width by which neighbouring passes overlap: 0 to 0.9, by default 0.05.
    pub fn overlap(self, overlap: f64) -> Self {
        Self { overlap, ..self }
    }

    /// The direction of all strips, in radians. With `None`, each part of the floor gets its own.
    pub fn angle(self, angle: impl Into<Option<f64>>) -> Self {
        let angle = angle.into();
        Self { angle, ..self }
    }

    /// Limits the work, but not the ways between, to this map's mowing areas or else to all of it,
    /// less its polygon obstacles.
    pub fn area(self, area: impl Into<Option<PolygonMap>>) -> Self {
        let area = area.into();
        Self { area, ..self }
    }

    /// Adds a polyline along which the tool has already passed.
    pub fn done(mut self, track: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        self.done.push(track.into_iter().map(Into::into).collect());
        self
    }

    /// The distance between neighbouring passes.
    pub(super) fn spacing(&self) -> f64 {
        self.tool_width * (1.0 - self.overlap)
    }

    /// The width that a pass is taken to cover, so that no hairline is left between two passes.
    pub(super) fn swath(&self) -> f64 {
        self.tool_width.max(self.spacing() + 0.03 * self.tool_width)
    }

    pub(super) fn validate(&self) -> Result<(), PlanError> {
        self.query.validate()?;
        let ([least, most], width) = (TOOL_WIDTHS, self.tool_width);
        let points = || self.done.iter().flatten().copied();
        let fault = if !(least..=most).contains(&width) {
            format!("the tool's width must be from {least} to {most} m, not {width}")
        } else if !(0.0..=MAX_OVERLAP).contains(&self.overlap) {
            let overlap = self.overlap;
            format!("the overlap is a share of the width, from 0 to {MAX_OVERLAP}, not {overlap}")
        } else if self.angle.is_some_and(|angle| !angle.is_finite()) {
            "the angle is not a finite number".to_owned()
        } else if points().count() > MAX_DONE_POINTS {
            format!("the covered track is over the limit of {MAX_DONE_POINTS} points")
        } else if let Err(error) = points().try_for_each(validate_point) {
            format!("the covered track: {error}")
        } else {
            return Ok(());
        };
        Err(PlanError::invalid(fault))
    }
}
