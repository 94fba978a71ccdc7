//! Where a vehicle's first leg may begin.

use super::direct::End;
use super::escape::{Terms, escapes};
use super::feasible::{RingSearch, Target};
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::geometry::polygon::{contains, sides_meet, sides_of};
use crate::geometry::pose::Pose;
use crate::geometry::{Point, Vector, between};
use crate::planning::ends::escape::{Leeway, START_SHORTFALL};
use crate::roadmap::Roadmap;
use crate::search::vehicle::{LEAST_CLEARANCE, Root, VehicleModel};

/// A corner swings out in any turn, so an outline that lies along a wall can only leave it by
/// first coming this much nearer. That is within the millimetre to which poses follow a path.
const SWING: f64 = 8e-4;
/// The room that an overlapping outline is given when it is moved free.
const FREED: f64 = 2.0 * SWING;
/// How many of its sizes a vehicle that is a hair short of the clearance may always travel.
const SHORTFALL_TRAVEL: f64 = 4.0;
/// Yaws among which a blocked start with a free one takes the roomiest.
const YAWS: usize = 48;

pub(super) struct Start {
    pub(super) end: End,
    /// Each leads to one of the roots. There are none for a start that keeps the clearance.
    escapes: Vec<Vec<Motion>>,
    /// How deep the outline is in an obstacle.
    pub(super) depth: f64,
}

impl Start {
    /// `None` if the start is blocked.
    pub(super) fn find(
        roadmap: &Roadmap,
        model: &mut VehicleModel,
        target: Target,
        leeway: Leeway,
    ) -> Result<Option<Self>, PlanError> {
        let feasible_poses = target.feasible_poses(model);
        if !feasible_poses.is_empty() {
            let roots = feasible_poses.into_iter().map(|pose| Root::new(pose, 0.0));
            return Ok(Some(Self {
                end: End::new(roots, target.yaw.is_none()),
                escapes: Vec::new(),
                depth: 0.0,
            }));
        }
        let Some((pose, terms)) = terms_at(roadmap, model, target, leeway)? else {
            return Ok(None);
        };
        // Without a yaw of its own, a round vehicle may leave in any direction.
        let turns = target.yaw.is_none() && model.body.reach == 0.0;
        let poses = if turns {
            target.poses(YAWS / 4).collect()
        } else {
            vec![pose]
        };
        let mut found = Vec::new();
        for swing in [0.0, SWING] {
            let floor = lowered(model, terms.floor, swing, leeway);
            for &pose in &poses {
                found.extend(escapes(model, pose, Terms { floor, ..terms })?);
            }
            if !found.is_empty() {
                break;
            }
        }
        let roots = found.iter().filter_map(|escape| {
            let last = escape.last()?;
            // Twice over, so that it is no short cut.
            let cost = 2.0 * model.total_cost(escape, [0.0; 2])?;
            Some(Root {
                pose: last.end(),
                cost,
                sense: last.sense(),
            })
        });
        let end = End::new(roots, false);
        Ok((!end.roots.is_empty()).then_some(Self {
            end,
            escapes: found,
            depth: (terms.shift.norm() - FREED).max(0.0),
        }))
    }

    /// The motions that lead to one of the roots.
    pub(super) fn escape_to(&self, root: Pose) -> &[Motion] {
        let leads_there =
            |escape: &&Vec<Motion>| escape.last().is_some_and(|last| last.end() == root);
        self.escapes
            .iter()
            .find(leads_there)
            .map_or(&[], |escape| escape)
    }
}

/// The pose of a start that lacks the clearance, and what its escape must keep to. `None` if the
/// leeway allows none.
pub(super) fn terms_at(
    roadmap: &Roadmap,
    model: &mut VehicleModel,
    target: Target,
    leeway: Leeway,
) -> Result<Option<(Pose, Terms)>, PlanError> {
    let rooms = target
        .poses(YAWS)
        .map(|pose| (pose, model.room_at(pose, model.clearance)));
    let Some((pose, room)) = rooms.max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return Ok(None);
    };
    if room >= LEAST_CLEARANCE / 2.0 {
        let is_a_hair = model.clearance - room <= START_SHORTFALL;
        let always = if is_a_hair {
            SHORTFALL_TRAVEL * model.steering.size
        } else {
            0.0
        };
        let terms = Terms {
            shift: Vector::zeros(),
            floor: room - 1e-9,
            longest: leeway.distance.max(always),
        };
        return Ok((terms.longest > 0.0).then_some((pose, terms)));
    }
    let is_only_simplified = leeway.distance > 0.0 && is_free_of_cells(roadmap, model, pose);
    let depth = leeway.depth
        + if is_only_simplified {
            roadmap.simplify_cost()
        } else {
            0.0
        };
    if depth == 0.0 {
        return Ok(None);
    }
    // Rings are coarse, so they look farther than what is then accepted.
    let mut rings = RingSearch::new(model, target, FREED, 1.5 * (depth + FREED));
    let freed = rings.nearest(model, &|_, _| true)?;
    Ok(freed.first().and_then(|freed| {
        let shift = between(target.point, freed.position);
        let terms = Terms {
            shift,
            floor: FREED - 1e-9,
            longest: leeway.distance + shift.norm(),
        };
        let is_shallow = shift.norm() <= depth + 1.5 * FREED;
        is_shallow.then_some((Pose::new(target.point, freed.heading), terms))
    }))
}

fn lowered(model: &VehicleModel, floor: f64, swing: f64, leeway: Leeway) -> f64 {
    let least = match leeway.distance > 0.0 || leeway.depth > 0.0 {
        true => floor / 2.0,
        false => (floor / 2.0).max(model.clearance - START_SHORTFALL),
    };
    (floor - swing).max(least).min(floor)
}

/// Whether the outline overlaps nothing of the map as it was before its outlines were simplified.
fn is_free_of_cells(roadmap: &Roadmap, model: &VehicleModel, pose: Pose) -> bool {
    let outline: Vec<Point> = model
        .body
        .corners
        .iter()
        .map(|&corner| pose.carry(corner))
        .collect();
    let centre = model.body.centre_at(pose);
    let overlaps = |&wall: &[Point; 2]| {
        contains(&outline, wall[0]) || sides_of(&outline).any(|side| sides_meet(side, wall))
    };
    roadmap.raw_blocker(centre).is_none()
        && !roadmap
            .raw_walls_near(centre, model.body.circumscribed_radius)
            .iter()
            .any(overlaps)
}
