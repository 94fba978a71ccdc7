//! A whole trip's ways, and the order in which they are polished.

use std::f64::consts::TAU;

use super::judge::{Judge, channel_of};
use super::passes::Polisher;
use super::shape::spread;
use super::way::Way;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::steering::straight_headings;
use crate::geometry::{Point, advance, angle_of, between, direction_at, distance};
use crate::search::vehicle::pilot::Pilot;

/// What it is worth to bring a stop that a tolerance has moved a metre nearer to its target.
pub(crate) const OFFSET_COST: f64 = 8.0;
/// In radians.
const SLIGHT_TURN: f64 = 0.15;

/// Where a way begins or ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Halt {
    pub(crate) pose: Pose,
    pub(crate) has_free_yaw: bool,
    /// Where it should be, which is elsewhere if a tolerance has moved it.
    pub(crate) target: Point,
}

impl Halt {
    pub(crate) fn offset(&self) -> f64 {
        distance(self.pose.position, self.target)
    }
}

/// A way from each halt to the next.
#[derive(Clone, Debug)]
pub(crate) struct Course {
    pub(crate) halts: Vec<Halt>,
    pub(crate) ways: Vec<Way>,
}

impl Course {
    pub(crate) fn motions(&self) -> impl Iterator<Item = &Motion> {
        self.ways.iter().flat_map(Way::motions)
    }

    /// Whether both pass every obstacle on the same side.
    pub(crate) fn has_route_of(&self, other: &Self, pilot: &Pilot) -> bool {
        let mut pairs = self.ways.iter().zip(&other.ways);
        pairs.all(|(a, b)| channel_of(pilot, a.motions()) == channel_of(pilot, b.motions()))
    }

    /// The narrowest side of the mesh that the hub passes.
    pub(crate) fn narrowest_gap(&self, pilot: &Pilot) -> f64 {
        let sides = self
            .ways
            .iter()
            .flat_map(|way| channel_of(pilot, way.motions()))
            .flatten();
        sides
            .map(|side| pilot.mesh.edge(side).width)
            .fold(f64::INFINITY, f64::min)
    }

    /// Makes the ways cheaper and plainer. If it is `thorough`, to the last few millimetres.
    pub(crate) fn tighten(
        &mut self,
        pilot: &mut Pilot,
        keeps_route: bool,
        thorough: bool,
    ) -> Result<(), PlanError> {
        let size = pilot.steering.size;
        let judge = Judge {
            preferred: 0.0,
            keeps_route,
        };
        let mut polisher = Polisher { pilot, judge };
        for way in &mut self.ways {
            polisher.cut_across(way, f64::INFINITY, 2.0 * size)?;
            polisher.drop_bends(way)?;
        }
        let steps: &[f64] = if thorough {
            &[0.4, 0.15, 0.05, 0.015]
        } else {
            &[0.2]
        };
        // Bends that have been pulled tight leave a moved stop no room to come nearer.
        if self.halts.iter().any(|halt| halt.offset() > 0.0) {
            for step in steps {
                self.move_halts(&mut polisher, step * size)?;
            }
        }
        for (round, step) in steps.iter().enumerate() {
            self.move_halts(&mut polisher, step * size)?;
            for way in &mut self.ways {
                // Bends that lie close together hold each other in place, so they also move as one.
                // A slight one can often go if its neighbour gives way.
                let places = match round % 2 {
                    0 => spread(&way.bends(), size, f64::INFINITY),
                    _ => way.bends_over(SLIGHT_TURN),
                };
                polisher.nudge(way, places, step * size)?;
                polisher.nudge(way, way.bends(), step * size)?;
                if round == 1 {
                    polisher.cut_across(way, 12.0 * size, size)?;
                }
                polisher.drop_bends(way)?;
            }
        }
        Ok(())
    }

    /// Moves the ways off the obstacles, to the preferred clearance where there is room, and else to
    /// the middle. No obstacle changes sides, and the closest approach never gets closer.
    pub(crate) fn shape(&mut self, pilot: &mut Pilot, preferred: f64) -> Result<(), PlanError> {
        for leg in 0..self.ways.len() {
            let preferred = self.preference_on(leg, pilot, preferred);
            let judge = Judge {
                preferred,
                keeps_route: true,
            };
            Polisher { pilot, judge }.shape(&mut self.ways[leg])?;
        }
        Ok(())
    }

    /// A straight leg between two via points keeps no more than they do, so that a row of them
    /// along a wall is followed without swinging out.
    fn preference_on(&self, leg: usize, pilot: &mut Pilot, preferred: f64) -> f64 {
        let turning: f64 = (self.ways[leg].motions().iter())
            .map(|motion| motion.turn.abs())
            .sum();
        if leg == 0 || leg + 1 == self.ways.len() || turning > 1.0 {
            return preferred;
        }
        let [first, second] =
            [leg, leg + 1].map(|halt| pilot.room_at(self.halts[halt].pose, preferred));
        first.max(second)
    }

    /// Turns the halts whose yaw is free, and brings those that were moved nearer to their targets.
    fn move_halts(&mut self, polisher: &mut Polisher, step: f64) -> Result<(), PlanError> {
        for index in 0..self.halts.len() {
            for reach in [3, 2, 1] {
                polisher.pilot.deadline.check()?;
                for _ in 0..4 {
                    if !self.move_halt(polisher, index, reach, step) {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// With new curves to the bends that are `reach` away on either side.
    fn move_halt(
        &mut self,
        polisher: &mut Polisher,
        index: usize,
        reach: usize,
        step: f64,
    ) -> bool {
        let halt = self.halts[index];
        if !halt.has_free_yaw && halt.offset() == 0.0 {
            return false;
        }
        let arriving = index.checked_sub(1).map(|leg| {
            let bends = self.ways[leg].bends();
            (
                leg,
                [
                    bends[(bends.len() - 1).saturating_sub(reach)],
                    self.ways[leg].measure(),
                ],
            )
        });
        let leaving = self.ways.get(index).map(|way| {
            let bends = way.bends();
            (index, [0.0, bends[reach.min(bends.len() - 1)]])
        });
        let spans = [arriving, leaving];
        let parts = spans.map(|span| span.map(|(leg, span)| self.ways[leg].part(span)));
        let motions: Vec<Motion> = parts
            .iter()
            .flatten()
            .flat_map(|part| part.motions.clone())
            .collect();
        let around = [0, 1].map(|side| parts[side].as_ref().and_then(|part| part.around[side]));
        let ends = [0, 1].map(|side| parts[side].as_ref().map(|part| part.ends[side]));
        let standing = polisher.judge.standing(polisher.pilot, &motions, around);
        let poses = other_poses(polisher.pilot, &halt, ends, step);
        let Some((pose, halves)) = polisher.through(ends, &standing, poses.into_iter()) else {
            return false;
        };
        self.halts[index].pose = pose;
        if let Some(way) = self.ways.get_mut(index) {
            way.set_start(pose);
        }
        for (span, half) in spans.into_iter().zip(halves) {
            if let Some((leg, span)) = span {
                self.ways[leg].replace(span, half);
            }
        }
        true
    }
}

/// Where else the halt might be, with what each is worth.
fn other_poses(pilot: &Pilot, halt: &Halt, ends: [Option<Pose>; 2], step: f64) -> Vec<(Pose, f64)> {
    let Pose { position, heading } = halt.pose;
    let mut poses = Vec::new();
    if halt.has_free_yaw {
        let turn = step / pilot.steering.size;
        let straight = (ends.iter().flatten()).flat_map(|&end| {
            let radii = [pilot.steering.radius, pilot.steering.strictest().radius];
            radii
                .into_iter()
                .flat_map(move |radius| straight_headings(end, radius, position))
        });
        let turned =
            [turn, -turn, TAU / 4.0, TAU / 2.0, -TAU / 4.0].map(|turn| wrapped(heading + turn));
        poses.extend(
            straight
                .chain(turned)
                .map(|heading| (Pose::new(position, heading), 0.0)),
        );
    }
    let (offset, bearing) = (halt.offset(), angle_of(between(position, halt.target)));
    for slant in [0.0, 0.8, -0.8, 1.35, -1.35] {
        let nearer = match step >= offset {
            true => halt.target,
            false => advance(position, direction_at(bearing + slant), step),
        };
        let gain = offset - distance(nearer, halt.target);
        poses.extend((gain > 0.0).then_some((Pose::new(nearer, heading), OFFSET_COST * gain)));
    }
    poses
}
