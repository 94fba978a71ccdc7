//! Passes over one way. Each works from the end backwards, so that what it replaces moves no
//! place that is still to come.

use super::motion_path::MotionPath;
use super::objective::{Incumbent, Objective};
use crate::error::PlanError;
use crate::geometry::Point;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::steering::Motions;
use crate::search::vehicle::model::{Curve, VehicleModel};

/// How often one bend is nudged in a pass.
const NUDGES: usize = 3;
/// The most bends that one curve is tried in place of.
const BENDS_DROPPED: usize = 3;
/// The share of a sliding window that the next one covers too.
const OVERLAP: f64 = 0.6;
/// The width of the windows, as a share of that in the pass before.
const NARROWING: f64 = 0.55;

pub(super) struct Smoother<'a, 'p> {
    pub(super) model: &'a mut VehicleModel<'p>,
    pub(super) objective: Objective,
}

impl Smoother<'_, '_> {
    /// Tries a steering curve across windows that slide along the way, from its whole length down
    /// to `shortest`.
    pub(super) fn cut_across(
        &mut self,
        path: &mut MotionPath,
        longest: f64,
        shortest: f64,
    ) -> Result<(), PlanError> {
        let mut width = path.measure().min(longest);
        loop {
            let mut end = path.measure();
            loop {
                self.model.deadline.check()?;
                let begin = (end - width).max(0.0);
                let new_end = self.shortcut(path, [begin, end]).unwrap_or(end);
                if begin == 0.0 {
                    break;
                }
                end = begin + (new_end - begin).min(width) * OVERLAP;
            }
            width *= NARROWING;
            if width < shortest {
                return Ok(());
            }
        }
    }

    /// Tries to do without each bend, or each few.
    pub(super) fn drop_bends(&mut self, path: &mut MotionPath) -> Result<(), PlanError> {
        let mut bends = path.bends();
        while let Some(mut end) = bends.pop() {
            self.model.deadline.check()?;
            let mut skipped = 1;
            while skipped <= BENDS_DROPPED && skipped < bends.len() {
                let kept = bends.len() - skipped;
                match self.shortcut(path, [bends[kept - 1], end]) {
                    Some(new_end) => {
                        bends.truncate(kept);
                        (end, skipped) = (new_end, 1);
                    }
                    None => skipped += 1,
                }
            }
        }
        Ok(())
    }

    /// Moves each of some places on the way by `step`, with the curves to its neighbours.
    pub(super) fn nudge(
        &mut self,
        path: &mut MotionPath,
        mut places: Vec<f64>,
        step: f64,
    ) -> Result<(), PlanError> {
        let (Some(mut end), Some(mut middle)) = (places.pop(), places.pop()) else {
            return Ok(());
        };
        while let Some(begin) = places.pop() {
            self.model.deadline.check()?;
            for _ in 0..NUDGES {
                let (part, pose) = (path.part([begin, end]), path.pose_at(middle));
                let incumbent = self
                    .objective
                    .incumbent(self.model, &part.motions, part.around);
                let poses = self.poses_round(pose, step).map(|pose| (pose, 0.0));
                let Some((_, [first, second])) =
                    self.through(part.ends.map(Some), &incumbent, poses)
                else {
                    break;
                };
                let span = [begin, end];
                middle = begin + path.measure_of(&first);
                end = middle + path.measure_of(&second);
                path.replace(span, first.into_iter().chain(second));
            }
            (end, middle) = (middle, begin);
        }
        Ok(())
    }

    /// The pose moved to either side, turned either way, and moved forwards and backwards.
    fn poses_round(&self, pose: Pose, step: f64) -> impl Iterator<Item = Pose> + use<> {
        let turn = step / self.model.steering.size;
        let moves = [
            [0.0, step, 0.0],
            if self.model.steering.is_omni {
                [step, 0.0, 0.0]
            } else {
                [0.0, 0.0, turn]
            },
            if self.model.steering.is_omni {
                [0.0, 0.0, turn]
            } else {
                [2.0 * step, 0.0, 0.0]
            },
            [step, step / 2.0, 0.0],
            [-step, step / 2.0, 0.0],
        ];
        // Shaping measures each offer's room, which is dear, and gains little along the way.
        let count = if self.objective.preferred == 0.0 {
            5
        } else {
            2
        };
        moves
            .into_iter()
            .take(count)
            .flat_map(move |[ahead, aside, turn]| {
                [1.0, -1.0].map(|sign| {
                    let position = pose.carry(Point::new(sign * ahead, sign * aside));
                    Pose::new(position, wrapped(pose.heading + sign * turn))
                })
            })
    }

    /// Replaces the span with a better curve, if there is one, and tells where that ends.
    fn shortcut(&mut self, path: &mut MotionPath, span: [f64; 2]) -> Option<f64> {
        let part = path.part(span);
        if part.motions.len() < 2 {
            return None;
        }
        let incumbent = self
            .objective
            .incumbent(self.model, &part.motions, part.around);
        let curves = self.model.curves::<2>(part.ends, incumbent.senses());
        let motions = (curves.iter().filter(|curve| curve.price < incumbent.score))
            .map(Curve::motions)
            .find(|motions| self.objective.prefers(self.model, motions, &incumbent, 0.0))?;
        let end = span[0] + path.measure_of(&motions);
        path.replace(span, motions);
        Some(end)
    }

    /// Curves from the first of the ends to one of the poses, and on to the second, that are better
    /// than what stands. Each pose comes with what it is worth. A missing end needs no curve.
    pub(super) fn through(
        &mut self,
        [from, to]: [Option<Pose>; 2],
        incumbent: &Incumbent,
        poses: impl Iterator<Item = (Pose, f64)>,
    ) -> Option<(Pose, [Motions; 2])> {
        let [before, after] = incumbent.senses();
        let mut offers = Vec::new();
        for (pose, worth) in poses {
            let curves = [
                from.map(|from| self.model.curves::<1>([from, pose], [before, 0.0])[0]),
                to.map(|to| self.model.curves::<1>([pose, to], [0.0, after])[0]),
            ];
            let price = curves
                .iter()
                .flatten()
                .map(|curve| curve.price)
                .sum::<f64>()
                - worth;
            if price < incumbent.score {
                offers.push((price, pose, worth, curves));
            }
        }
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        offers.into_iter().find_map(|(_, pose, worth, curves)| {
            let halves =
                curves.map(|curve| curve.map_or_else(Motions::new, |curve| curve.motions()));
            let motions: Vec<Motion> = halves.iter().flatten().copied().collect();
            // Motions are only tested from a free pose on.
            let is_better = (from.is_some() || self.model.fits(pose))
                && self
                    .objective
                    .prefers(self.model, &motions, incumbent, worth);
            is_better.then_some((pose, halves))
        })
    }
}
