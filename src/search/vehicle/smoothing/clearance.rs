//! Moving a way off the obstacles: first its pinches, each as far as it can go, and then the rest.

use super::motion_path::MotionPath;
use super::objective::channel_of;
use super::passes::Smoother;
use crate::error::PlanError;
use crate::geometry::distance_squared;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::search::vehicle::bottleneck::{pose_in, run_through, settled};

/// How many places in one vehicle size are looked at for pinches.
const SAMPLES: f64 = 4.0;
const MOST_SAMPLES: f64 = 20_000.0;
/// How many vehicle sizes before and after a pinch the way may be left and joined again.
const WINDOWS: [f64; 3] = [3.0, 1.5, 6.0];
/// The steps of the rounds of nudging, as shares of the room that is wanted beyond the clearance.
const STEPS: [f64; 4] = [0.3, 0.12, 0.05, 0.02];
/// In vehicle sizes: the most between two places that are nudged.
const MOST_APART: f64 = 5.0;
/// In vehicle sizes: what a pinch is given beyond the preference, since the way between two samples
/// is a little nearer than they are; and the least room that it must gain to be eased.
const SPARE_ROOM: f64 = 0.02;
const LEAST_GAIN: f64 = 0.015;

impl Smoother<'_, '_> {
    pub(super) fn shape(&mut self, path: &mut MotionPath) -> Result<(), PlanError> {
        let size = self.model.steering.size;
        let wanted = (self.objective.preferred - self.model.clearance).min(4.0 * size);
        if wanted <= 0.0 || path.motions().is_empty() {
            return Ok(());
        }
        self.centre_in_gaps(path)?;
        for (round, step) in STEPS.map(|share| share * wanted).into_iter().enumerate() {
            let pinches = self.pinches(path);
            if pinches.is_empty() && round > 1 {
                break;
            }
            self.ease(path, pinches)?;
            let spacing = size.max(2.0 * (step * size).sqrt());
            self.nudge(
                path,
                spread(&path.bends(), spacing, MOST_APART * size),
                step,
            )?;
            self.drop_bends(path)?;
        }
        Ok(())
    }

    /// Evenly spaced places on the way, with their poses.
    fn samples(&self, path: &MotionPath) -> Vec<(f64, Pose)> {
        let count = (SAMPLES * path.measure() / self.model.steering.size)
            .ceil()
            .clamp(2.0, MOST_SAMPLES);
        let places = (0..=count as usize).map(|index| path.measure() * index as f64 / count);
        places.map(|place| (place, path.pose_at(place))).collect()
    }

    /// Leads the way squarely through the gaps in which the preferred clearance cannot be kept.
    fn centre_in_gaps(&mut self, path: &mut MotionPath) -> Result<(), PlanError> {
        let (mesh, body, size) = (self.model.mesh, self.model.body, self.model.steering.size);
        let wanted = 2.0 * (body.inscribed_radius + self.objective.preferred);
        let mut sides = channel_of(self.model, path.motions()).unwrap_or_default();
        sides.retain(|&side| {
            mesh.edge(side).width
                < wanted.min(2.0 * (body.circumscribed_radius + self.model.disc_radius()))
        });
        sides.sort_by(|&a, &b| mesh.edge(a).width.total_cmp(&mesh.edge(b).width));
        let mut done = Vec::new();
        for side in sides {
            self.model.deadline.check()?;
            let middle = nalgebra::center(&mesh.tail(side), &mesh.head(side));
            if done
                .iter()
                .any(|&other| distance_squared(other, middle) < (2.0 * size).powi(2))
            {
                continue;
            }
            done.push(middle);
            let place = path.nearest(|pose| distance_squared(body.centre_at(pose), middle));
            let sense = path.sense_at(place);
            if sense != 0.0 {
                let pose = pose_in(self.model, side, sense, self.objective.preferred);
                let runs = [1.0, 0.5, 0.0].map(|share| run_through(self.model, pose, sense, share));
                self.lead_onto(path, place, &runs);
            }
        }
        Ok(())
    }

    /// The places, in order, that are short of the preferred clearance and have the least room
    /// within a vehicle's size; with that room.
    fn pinches(&mut self, path: &MotionPath) -> Vec<(f64, f64)> {
        let (samples, preferred) = (self.samples(path), self.objective.preferred);
        let rooms: Vec<f64> = samples
            .iter()
            .map(|&(_, pose)| self.model.room_at(pose, preferred))
            .collect();
        let reach = SAMPLES as usize;
        let is_pinch = |&index: &usize| {
            let (before, after) = (
                &rooms[index.saturating_sub(reach)..index],
                &rooms[index + 1..],
            );
            rooms[index] < preferred
                && before.iter().all(|&room| room > rooms[index])
                && after.iter().take(reach).all(|&room| room >= rooms[index])
        };
        (1..rooms.len() - 1)
            .filter(is_pinch)
            .map(|index| (samples[index].0, rooms[index]))
            .collect()
    }

    /// Leads the way through the roomiest pose beside each pinch.
    fn ease(&mut self, path: &mut MotionPath, pinches: Vec<(f64, f64)>) -> Result<(), PlanError> {
        let size = self.model.steering.size;
        let wanted = self.objective.preferred + SPARE_ROOM * size;
        for (place, before) in pinches.into_iter().rev() {
            self.model.deadline.check()?;
            let (pose, room) = settled(self.model, path.pose_at(place), wanted);
            if room > before + LEAST_GAIN * size {
                let sense = path.sense_at(place);
                let runs = [0.0, 0.5].map(|share| run_through(self.model, pose, sense, share));
                self.lead_onto(path, place, &runs[..1 + usize::from(sense != 0.0)]);
            }
        }
        Ok(())
    }

    /// Replaces the way round a place with one of the runs and curves to it, if that is better.
    fn lead_onto(&mut self, path: &mut MotionPath, place: f64, runs: &[Motion]) {
        for sizes in WINDOWS {
            let reach = sizes * self.model.steering.size + runs[0].travel.abs() / 2.0;
            let span = [
                (place - reach).max(0.0),
                (place + reach).min(path.measure()),
            ];
            let part = path.part(span);
            let incumbent = self
                .objective
                .incumbent(self.model, &part.motions, part.around);
            let [before, after] = incumbent.senses();
            for run in runs {
                let [onto] = self
                    .model
                    .curves([part.ends[0], run.from], [before, run.sense()]);
                let [off] = self
                    .model
                    .curves([run.end(), part.ends[1]], [run.sense(), after]);
                let mut motions = onto.motions();
                motions.extend((run.travel != 0.0).then_some(*run));
                motions.extend(off.motions());
                if self
                    .objective
                    .prefers(self.model, &motions, &incumbent, 0.0)
                {
                    return path.replace(span, motions);
                }
            }
        }
    }
}

/// The first and the last of the places, with others between that are `least` to `most` apart.
pub(super) fn spread(places: &[f64], least: f64, most: f64) -> Vec<f64> {
    let last = places[places.len() - 1];
    let mut spread = vec![places[0]];
    for &place in &places[1..] {
        let before = spread[spread.len() - 1];
        if place == last || (place - before >= least && last - place >= least / 2.0) {
            let fewest = if place - before == last { 2.0 } else { 1.0 };
            let parts = ((place - before) / most.max(least)).ceil().max(fewest);
            spread.extend(
                (1..=parts as usize).map(|part| before + (place - before) * part as f64 / parts),
            );
        }
    }
    spread
}
