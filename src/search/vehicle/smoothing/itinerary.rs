//! A whole trip's ways, and the order in which they are smoothed.

use std::f64::consts::TAU;

use super::clearance::spread;
use super::elastic_band::Relaxer;
use super::motion_path::MotionPath;
use super::objective::{Objective, channel_of};
use super::passes::Smoother;
use super::steering_reserve::widen_last_bends;
use super::wider_search::search_wider;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::steering::straight_headings;
use crate::geometry::{Point, advance, angle_of, between, direction_at, distance};
use crate::search::probe::Probe;
use crate::search::vehicle::model::VehicleModel;

/// What it is worth to bring a stop that a tolerance has moved a metre nearer to its target.
pub(crate) const OFFSET_COST: f64 = 8.0;
/// In radians.
const SLIGHT_TURN: f64 = 0.15;

/// Where a way begins or ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WaypointPose {
    pub(crate) pose: Pose,
    pub(crate) has_free_yaw: bool,
    /// Where it should be, which is elsewhere if a tolerance has moved it.
    pub(crate) target: Point,
    /// Whether it was moved to spare a manoeuvre, and so is not to be drawn back to the target.
    pub(crate) is_spared: bool,
}

impl WaypointPose {
    pub(crate) fn offset(&self) -> f64 {
        distance(self.pose.position, self.target)
    }
}

/// A way from each waypoint to the next.
#[derive(Clone, Debug)]
pub(crate) struct Itinerary {
    pub(crate) waypoints: Vec<WaypointPose>,
    pub(crate) legs: Vec<MotionPath>,
}

impl Itinerary {
    pub(crate) fn motions(&self) -> impl Iterator<Item = &Motion> {
        self.legs.iter().flat_map(MotionPath::motions)
    }

    /// Whether both pass every obstacle on the same side.
    pub(crate) fn has_route_of(&self, other: &Self, model: &VehicleModel) -> bool {
        let mut pairs = self.legs.iter().zip(&other.legs);
        pairs.all(|(a, b)| channel_of(model, a.motions()) == channel_of(model, b.motions()))
    }

    /// The narrowest side of the mesh that the centre passes.
    pub(crate) fn narrowest_gap(&self, model: &VehicleModel) -> f64 {
        let sides = self
            .legs
            .iter()
            .flat_map(|path| channel_of(model, path.motions()))
            .flatten();
        sides
            .map(|side| model.mesh.edge(side).width)
            .fold(f64::INFINITY, f64::min)
    }

    /// Makes the ways cheaper and plainer. If it is `thorough`, to the last few millimetres.
    pub(crate) fn tighten(
        &mut self,
        model: &mut VehicleModel,
        keeps_route: bool,
        thorough: bool,
    ) -> Result<(), PlanError> {
        let size = model.steering.size;
        let objective = Objective {
            preferred: 0.0,
            keeps_route,
        };
        let mut smoother = Smoother { model, objective };
        for path in &mut self.legs {
            smoother.cut_across(path, f64::INFINITY, 2.0 * size)?;
            smoother.drop_bends(path)?;
        }
        let steps: &[f64] = if thorough {
            &[0.4, 0.15, 0.05, 0.015]
        } else {
            &[0.2]
        };
        // Bends that have been pulled tight leave a moved stop no room to come nearer.
        if self
            .waypoints
            .iter()
            .any(|waypoint| waypoint.offset() > 0.0)
        {
            for step in steps {
                self.move_waypoints(&mut smoother, step * size)?;
            }
        }
        for (round, step) in steps.iter().enumerate() {
            self.move_waypoints(&mut smoother, step * size)?;
            for path in &mut self.legs {
                // Bends that lie close together hold each other in place, so they also move as one.
                // A slight one can often go if its neighbour gives way.
                let places = match round % 2 {
                    0 => spread(&path.bends(), size, f64::INFINITY),
                    _ => path.bends_over(SLIGHT_TURN),
                };
                smoother.nudge(path, places, step * size)?;
                smoother.nudge(path, path.bends(), step * size)?;
                if round == 1 {
                    smoother.cut_across(path, 12.0 * size, size)?;
                }
                smoother.drop_bends(path)?;
            }
        }
        Ok(())
    }

    /// Moves the ways off the obstacles, to the preferred clearance where there is room, and else to
    /// the middle. No obstacle changes sides, and the closest approach never gets closer.
    pub(crate) fn shape(
        &mut self,
        model: &mut VehicleModel,
        probe: &mut Probe,
        wanted: f64,
    ) -> Result<(), PlanError> {
        for leg in 0..self.legs.len() {
            let preferred = self.preference_on(leg, model, wanted);
            let (path, is_elastic) = (
                &mut self.legs[leg],
                model.steering.turns_on_the_spot && !model.steering.is_omni,
            );
            if preferred <= model.clearance {
                continue;
            }
            if model.steering.is_omni {
                search_wider(model, path, preferred)?;
            }
            let wants_turning_room = preferred == wanted;
            let mut relaxer = Relaxer {
                model,
                probe,
                preferred,
                wants_turning_room,
            };
            if is_elastic && relaxer.relax_whole(path)? {
                continue;
            }
            let objective = Objective {
                preferred,
                keeps_route: true,
            };
            Smoother {
                model: relaxer.model,
                objective,
            }
            .shape(path)?;
            if is_elastic {
                relaxer.relax_parts(path)?;
            }
        }
        Ok(())
    }

    /// Widens the last bends if the vehicle can neither reverse nor turn on the spot,
    /// and must meet a yaw.
    pub(crate) fn keep_steering_reserve(&mut self, model: &mut VehicleModel, preferred: f64) {
        let (steering, goal) = (model.steering, self.waypoints[self.legs.len()]);
        if !(steering.reverses || steering.turns_on_the_spot || goal.has_free_yaw || goal.is_spared)
            && let Some(last) = self.legs.last_mut()
        {
            widen_last_bends(model, last, preferred);
        }
    }

    /// A straight leg between two via points keeps no more than they do, so that a row of them
    /// along a wall is followed without swinging out.
    fn preference_on(&self, leg: usize, model: &mut VehicleModel, preferred: f64) -> f64 {
        let turning: f64 = (self.legs[leg].motions().iter())
            .map(|motion| motion.turn.abs())
            .sum();
        if leg == 0 || leg + 1 == self.legs.len() || turning > 1.0 {
            return preferred;
        }
        let [first, second] =
            [leg, leg + 1].map(|waypoint| model.room_at(self.waypoints[waypoint].pose, preferred));
        first.max(second)
    }

    /// Turns the waypoints whose yaw is free, and brings those that were moved nearer to their targets.
    fn move_waypoints(&mut self, smoother: &mut Smoother, step: f64) -> Result<(), PlanError> {
        for index in 0..self.waypoints.len() {
            for reach in [3, 2, 1] {
                smoother.model.deadline.check()?;
                for _ in 0..4 {
                    if !self.move_waypoint(smoother, index, reach, step) {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// With new curves to the bends that are `reach` away on either side.
    fn move_waypoint(
        &mut self,
        smoother: &mut Smoother,
        index: usize,
        reach: usize,
        step: f64,
    ) -> bool {
        let waypoint = self.waypoints[index];
        if !waypoint.has_free_yaw && waypoint.offset() == 0.0 {
            return false;
        }
        let arriving = index.checked_sub(1).map(|leg| {
            let bends = self.legs[leg].bends();
            (
                leg,
                [
                    bends[(bends.len() - 1).saturating_sub(reach)],
                    self.legs[leg].measure(),
                ],
            )
        });
        let leaving = self.legs.get(index).map(|path| {
            let bends = path.bends();
            (index, [0.0, bends[reach.min(bends.len() - 1)]])
        });
        let spans = [arriving, leaving];
        let parts = spans.map(|span| span.map(|(leg, span)| self.legs[leg].part(span)));
        let motions: Vec<Motion> = parts
            .iter()
            .flatten()
            .flat_map(|part| part.motions.clone())
            .collect();
        let around = [0, 1].map(|side| parts[side].as_ref().and_then(|part| part.around[side]));
        let ends = [0, 1].map(|side| parts[side].as_ref().map(|part| part.ends[side]));
        let incumbent = smoother
            .objective
            .incumbent(smoother.model, &motions, around);
        let poses = other_poses(smoother.model, &waypoint, ends, step);
        let Some((pose, halves)) = smoother.through(ends, &incumbent, poses.into_iter()) else {
            return false;
        };
        self.waypoints[index].pose = pose;
        if let Some(path) = self.legs.get_mut(index) {
            path.set_start(pose);
        }
        for (span, half) in spans.into_iter().zip(halves) {
            if let Some((leg, span)) = span {
                self.legs[leg].replace(span, half);
            }
        }
        true
    }
}

/// Where else the waypoint might be, with what each is worth.
fn other_poses(
    model: &VehicleModel,
    waypoint: &WaypointPose,
    ends: [Option<Pose>; 2],
    step: f64,
) -> Vec<(Pose, f64)> {
    let Pose { position, heading } = waypoint.pose;
    let mut poses = Vec::new();
    if waypoint.has_free_yaw {
        let turn = step / model.steering.size;
        let straight = (ends.iter().flatten()).flat_map(|&end| {
            let radii = [model.steering.radius, model.steering.strictest().radius];
            radii
                .into_iter()
                .flat_map(move |radius| straight_headings(end, radius, position))
        });
        // An omnidirectional robot needs no turn at all.
        let unturned = ends.iter().flatten().filter(|_| model.steering.is_omni);
        let straight = straight.chain(unturned.map(|end| end.heading));
        let turned =
            [turn, -turn, TAU / 4.0, TAU / 2.0, -TAU / 4.0].map(|turn| wrapped(heading + turn));
        poses.extend(
            straight
                .chain(turned)
                .map(|heading| (Pose::new(position, heading), 0.0)),
        );
    }
    let (offset, bearing) = (
        waypoint.offset(),
        angle_of(between(position, waypoint.target)),
    );
    if waypoint.is_spared {
        return poses;
    }
    for slant in [0.0, 0.8, -0.8, 1.35, -1.35] {
        let nearer = match step >= offset {
            true => waypoint.target,
            false => advance(position, direction_at(bearing + slant), step),
        };
        let gain = offset - distance(nearer, waypoint.target);
        poses.extend((gain > 0.0).then_some((Pose::new(nearer, heading), OFFSET_COST * gain)));
    }
    poses
}
