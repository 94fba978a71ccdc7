//! Drives the strokes in the tour's order, with the planner's path between each two.

use super::links::{Links, are_joined};
use super::robot::Robot;
use super::stroke::{Stroke, all_retraced};
use super::tour::Port;
use crate::error::{PlanError, PlanErrorKind};
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::path::Path;

/// After this many strokes that the start does not lead to, it is taken to lead to none.
const MAX_FIRST_TRIES: usize = 20;

/// A stroke, and the link that leads to it unless it goes on from the stroke before.
pub(super) struct Step {
    pub(super) link: Option<Path>,
    pub(super) motions: Vec<Motion>,
}

impl Step {
    fn end(&self) -> Pose {
        self.motions[self.motions.len() - 1].end()
    }
}

/// Leaves out the strokes that the robot cannot reach, and those that would trap it.
pub(super) fn drive(
    tour: &[Port],
    strokes: &[Stroke],
    robot: Robot,
    links: &mut Links,
    mut progress: impl FnMut(f64),
) -> Result<Vec<Step>, PlanError> {
    let mut steps: Vec<Step> = Vec::new();
    // The robot is known not to be trapped after this many steps.
    let mut proven = 0;
    for (index, &port) in tour.iter().enumerate() {
        progress(index as f64 / tour.len() as f64);
        let forwards = &strokes[port / 2 - 1].motions;
        let motions = if port % 2 == 0 {
            forwards.clone()
        } else {
            all_retraced(forwards)
        };
        loop {
            let (from, to) = (steps.last().map(Step::end), motions[0].from);
            let is_joined = from.is_some_and(|from| are_joined(from, to, robot));
            let link = if is_joined {
                None
            } else {
                links.plan(from, to)?
            };
            if is_joined || link.is_some() {
                steps.push(Step { link, motions });
                break;
            }
            // A robot that can get back to where its last stroke began is not trapped.
            let last = steps.last().filter(|_| steps.len() > proven);
            let Some(began) = last.map(|last| last.motions[0].from) else {
                break;
            };
            if links.plan(from, began)?.is_some() {
                proven = steps.len();
                break;
            }
            steps.pop();
        }
        if steps.is_empty() && index + 1 >= MAX_FIRST_TRIES.min(tour.len()) {
            let message =
                "no way leads from the start to any stroke that the robot could also leave";
            return Err(PlanError::new(PlanErrorKind::NotFound, message));
        }
    }
    Ok(steps)
}
