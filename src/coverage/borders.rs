//! The passes along walls, obstacles and the edge of the work area.

use super::floor::Floor;
use super::polyline::{follow, simplified, swept};
use super::query::CoverageQuery;
use super::robot::Robot;
use super::stroke::Stroke;
use super::vetting::Vetting;
use crate::error::PlanError;
use crate::geometry::region::Region;
use crate::geometry::{Point, distance};

/// Passes side by side, however much room the robot needs to turn.
const MAX_PASSES: usize = 50;
/// How far a pass may cut into the room to spare itself a corner, as a share of the tool's width.
const SHORT_CUT: f64 = 0.04;
/// The radius to which a car's passes round the floor's corners, in turning radii. Its arcs then
/// have room between any two corners of the simplified outline.
const ROUNDING: f64 = 1.5;
/// The share of its swing that an outline keeps from a wall that it drives along.
const PEELING: f64 = 0.1;
/// Uncovered floor that is narrower than this share of the tool's width is not worth a pass.
const SLIVER: f64 = 0.12;
/// A pass is needed within this share of the tool's width from uncovered floor.
const REACH: f64 = 0.45;

pub(super) struct Borders<'a, 'b> {
    pub(super) job: &'a CoverageQuery,
    pub(super) vetting: &'a mut Vetting<'b>,
    /// How far a grid's walls stray from straight lines.
    pub(super) roughness: f64,
    /// The floor that is not covered by the first `counted` strokes.
    pub(super) left: Region,
    pub(super) counted: usize,
    pub(super) strokes: Vec<Stroke>,
}

impl Borders<'_, '_> {
    /// Lays as many passes as it takes for the robot to have room to turn at the ends of strips.
    pub(super) fn lay(&mut self, floor: &Floor) -> Result<(), PlanError> {
        let (robot, spacing) = (Robot::of(&self.job.query), self.job.spacing());
        let outermost = floor.roomy.as_ref().unwrap_or(&floor.positions);
        // An outline needs some room to peel off a wall.
        let outermost = outermost.offset(-PEELING * robot.swing);
        let further = ((robot.headland() / spacing).ceil() as usize).min(MAX_PASSES);
        let rounding = ROUNDING * robot.turning_radius;
        for depth in (0..=further).map(|pass| pass as f64 * spacing) {
            let region = outermost
                .offset(-depth - rounding - self.slack())
                .offset(rounding);
            self.pass(&region, robot.side + depth, !self.job.done.is_empty())?;
        }
        // Further passes, where those broke off or did not fit. The first keeps so far out that the
        // robot can follow it round any corner, and the second hugs the walls.
        let wide = (ROUNDING * robot.turning_radius - robot.side).max(0.0) + robot.swing;
        if wide > 0.0 {
            let region = floor.positions.offset(-wide - rounding - self.slack());
            self.pass(&region.offset(rounding), robot.side + wide, true)?;
        }
        if floor.roomy.is_some() || robot.is_car() {
            self.pass(&floor.positions.offset(-self.slack()), robot.side, true)?;
        }
        Ok(())
    }

    /// A vehicle cannot follow every bump, so its passes keep this far off and are simplified by it.
    fn slack(&self) -> f64 {
        match Robot::of(&self.job.query).is_disc {
            true => 0.0,
            false => self.roughness + 0.005 * self.job.tool_width,
        }
    }

    /// Goes round the region, whose edge is `offset` from the obstacles.
    fn pass(
        &mut self,
        region: &Region,
        offset: f64,
        only_where_needed: bool,
    ) -> Result<(), PlanError> {
        let (robot, width) = (Robot::of(&self.job.query), self.job.tool_width);
        let tolerances = [self.slack() + 2e-4, self.slack() + SHORT_CUT * width];
        let straightened = |mut ring: Vec<Point>| {
            ring.push(ring[0]);
            simplified(&ring, tolerances)
        };
        let mut lines: Vec<_> = region.shapes().flatten().map(straightened).collect();
        if only_where_needed {
            let wide = self.uncovered().offset(-SLIVER * width / 2.0);
            lines = wide.offset((SLIVER / 2.0 + REACH) * width).clip(&lines);
        }
        for line in lines.iter().filter(|line| line.len() > 1) {
            let course = follow(line, offset, robot);
            self.strokes.extend(self.vetting.border(course)?);
        }
        Ok(())
    }

    /// The floor that no stroke covers yet.
    pub(super) fn uncovered(&mut self) -> &Region {
        let mut tracks: Vec<Vec<Point>> = Vec::new();
        for track in self.strokes[self.counted..].iter().map(Stroke::track) {
            let goes_on = |last: &&mut Vec<Point>| distance(last[last.len() - 1], track[0]) < 1e-7;
            match tracks.last_mut().filter(goes_on) {
                Some(last) => last.extend(&track[1..]),
                None => tracks.push(track),
            }
        }
        self.counted = self.strokes.len();
        self.left = (self.left).minus(&swept(tracks.iter().map(Vec::as_slice), self.job.swath()));
        &self.left
    }
}
