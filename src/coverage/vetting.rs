//! Keeps the parts of a course that are safe and lawful, and that a vehicle can enter and leave.

use std::f64::consts::{FRAC_PI_2, PI};

use super::floor::MARGIN;
use super::polyline::Course;
use super::query::CoverageQuery;
use super::robot::Robot;
use super::stroke::{Stroke, all_retraced, length_of, retraced};
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::path::Segment;
use crate::planning::{Planner, Query};
use crate::roadmap::Roadmap;
use crate::search::deadline::Deadline;

/// How far the chords between the poses that are checked may cut an arc, in metres.
const CHORD_ERROR: f64 = 4e-4;
/// The most that an outline turns between two poses that are checked.
const MAX_TURN: f64 = 0.09;
/// A faulty motion is halved down to this share of the tool's width.
const FINEST: f64 = 0.1;
/// How far before a corner that it cannot follow a car leaves a pass, in turning radii.
const LEAD: f64 = 1.25;
/// The tour may enter and leave a border pass after each stretch of this many tool widths.
const STRETCH: f64 = 2.0;

pub(super) struct Vetting<'a> {
    roadmap: &'a Roadmap,
    planner: Planner,
    /// The robot, with a clearance that makes up for the slack of the check.
    pattern: Query,
    robot: Robot,
    tool_width: f64,
    deadline: Deadline<'a>,
}

impl<'a> Vetting<'a> {
    pub(super) fn new(roadmap: &'a Roadmap, job: &CoverageQuery, deadline: Deadline<'a>) -> Self {
        let query = &job.query;
        Self {
            roadmap,
            planner: Planner::new(roadmap),
            pattern: Query::new(query.start, query.start)
                .vehicle(query.vehicle.clone())
                .clearance(query.clearance + 0.65 * MARGIN),
            robot: Robot::of(query),
            tool_width: job.tool_width,
            deadline,
        }
    }

    /// A course without a break is a closed loop.
    pub(super) fn border(&mut self, course: Course) -> Result<Vec<Stroke>, PlanError> {
        let (robot, mut strokes) = (self.robot, Vec::new());
        let (runs, is_loop) = self.safe_runs(course)?;
        for run in runs {
            let run = if is_loop {
                run
            } else {
                self.trimmed(run, LEAD * robot.turning_radius)
            };
            if length_of(&run) < FINEST * self.tool_width + robot.headland() / 4.0 {
                continue;
            }
            // A vehicle that hugs a wall had better stay there.
            let stretch = match robot.is_disc || is_loop {
                true => STRETCH * (self.tool_width + robot.headland()),
                false => f64::INFINITY,
            };
            strokes.extend(
                cut(&run, stretch)
                    .iter()
                    .flat_map(|piece| self.lawful(piece)),
            );
        }
        Ok(strokes)
    }

    pub(super) fn strip(&mut self, line: Motion) -> Result<Vec<Stroke>, PlanError> {
        let mut strokes = Vec::new();
        for run in self.safe_runs(vec![None, Some(line)])?.0 {
            let run = self.trimmed(run, 0.0);
            strokes.extend(self.lawful(&run));
        }
        Ok(strokes)
    }

    /// The runs between breaks and unsafe places, and whether there is neither.
    fn safe_runs(&mut self, mut course: Course) -> Result<(Vec<Vec<Motion>>, bool), PlanError> {
        self.deadline.check()?;
        let mut safe = Course::new();
        course.reverse();
        while let Some(next) = course.pop() {
            match next {
                Some(motion) if self.is_safe_both_ways(&motion) => safe.push(next),
                Some(motion) if motion.travel > FINEST * self.tool_width => {
                    course.extend([motion.part(0.5, 1.0), motion.part(0.0, 0.5)].map(Some));
                }
                _ => safe.push(None),
            }
        }
        let first_break = safe.iter().position(Option::is_none);
        safe.rotate_left(first_break.unwrap_or(0));
        let runs = safe.split(Option::is_none).filter(|run| !run.is_empty());
        let runs = runs.map(|run| run.iter().flatten().copied().collect());
        Ok((runs.collect(), first_break.is_none()))
    }

    fn is_safe_both_ways(&mut self, motion: &Motion) -> bool {
        self.is_safe(motion) && (self.robot.swing == 0.0 || self.is_safe(&retraced(motion)))
    }

    fn is_safe(&mut self, motion: &Motion) -> bool {
        let turn = motion.turn.abs();
        let for_outline = if self.robot.swing > 0.0 {
            turn / MAX_TURN
        } else {
            0.0
        };
        let for_track = (motion.travel * turn / (8.0 * CHORD_ERROR)).sqrt();
        let steps = for_outline.max(for_track).ceil().max(1.0);
        let poses = (0..=steps as usize).map(|step| motion.pose_at(step as f64 / steps));
        (self
            .planner
            .invalid_poses(&Vec::from_iter(poses), &self.pattern))
        .is_empty()
    }

    /// Shortens both ends by `lead`, and further until a vehicle has room to go on from them.
    fn trimmed(&mut self, mut run: Vec<Motion>, lead: f64) -> Vec<Motion> {
        if self.robot.is_disc {
            return run;
        }
        let step = (self.robot.headland() / 6.0).max(FINEST * self.tool_width);
        for _ in ["end", "start"] {
            shorten(&mut run, lead);
            while run.last().is_some_and(|last| !self.has_room(last.end())) {
                shorten(&mut run, step);
            }
            run = all_retraced(&run);
        }
        run
    }

    /// Whether the robot can turn away from a pose, or drive on far enough to do so later. The same
    /// ways lead into the pose that faces the other way.
    fn has_room(&mut self, pose: Pose) -> bool {
        let turn = if self.robot.is_car() { FRAC_PI_2 } else { PI };
        let ahead = self.robot.headland() * if self.robot.reverses { 0.5 } else { 1.5 };
        let arc = self.robot.turning_radius * turn;
        let ways = [(arc, turn), (arc, -turn), (ahead, 0.0)];
        (ways.into_iter())
            .any(|(travel, turn)| self.is_safe_both_ways(&Motion::new(pose, travel, turn)))
    }

    /// Cuts a run where one-way zones change the directions in which it may be driven.
    fn lawful(&self, run: &[Motion]) -> Vec<Stroke> {
        let frame = self.roadmap.frame().inverse();
        let is_lawful = |motion: &Motion| match (self.roadmap.regions(), Segment::track_of(motion))
        {
            (Some(regions), Some(track)) => regions.cost(&track.transformed(&frame)).is_some(),
            _ => true,
        };
        let (mut waiting, mut pieces) = (Vec::from_iter(run.iter().rev().copied()), Vec::new());
        while let Some(motion) = waiting.pop() {
            let ways = [is_lawful(&motion), is_lawful(&retraced(&motion))];
            if ways == [false; 2] && motion.travel > FINEST * self.tool_width {
                waiting.extend([motion.part(0.5, 1.0), motion.part(0.0, 0.5)]);
            } else {
                pieces.push((ways, motion));
            }
        }
        let mut strokes = Vec::new();
        let mut rest = &pieces[..];
        while let [(first, _), ..] = rest {
            let mut common = *first;
            let shares_a_way = |(ways, _): &&([bool; 2], Motion)| {
                let both = [common[0] && ways[0], common[1] && ways[1]];
                common = if both == [false; 2] { common } else { both };
                both != [false; 2]
            };
            let (run, later) = rest.split_at(rest.iter().take_while(shares_a_way).count().max(1));
            let motions = Vec::from_iter(run.iter().map(|&(_, motion)| motion));
            if common != [false; 2] && length_of(&motions) > 1e-6 {
                strokes.push(Stroke {
                    motions: if common[0] {
                        motions
                    } else {
                        all_retraced(&motions)
                    },
                    is_reversible: common == [true; 2],
                });
            }
            rest = later;
        }
        strokes
    }
}

/// Takes `length` off the end, and any turn on the spot that would then be last.
fn shorten(run: &mut Vec<Motion>, mut length: f64) {
    while let Some(last) = run.pop() {
        if last.travel > length + 1e-6 {
            return run.push(last.part(0.0, 1.0 - length / last.travel));
        }
        length = (length - last.travel).max(0.0);
    }
}

/// Pieces of about this length, with no short one left over.
fn cut(run: &[Motion], stretch: f64) -> Vec<Vec<Motion>> {
    let (mut pieces, mut piece) = (Vec::new(), Vec::new());
    let (mut length, mut remaining) = (0.0, length_of(run));
    for motion in run {
        let parts = (motion.travel / stretch).round().max(1.0);
        for part in (0..parts as usize).map(|part| part as f64) {
            let travel = motion.travel / parts;
            piece.push(motion.part(part / parts, (part + 1.0) / parts));
            (length, remaining) = (length + travel, remaining - travel);
            if length.min(remaining) > 0.7 * stretch {
                pieces.push(std::mem::take(&mut piece));
                length = 0.0;
            }
        }
    }
    pieces.push(piece);
    pieces
}
