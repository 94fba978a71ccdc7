//! The poses from which a vehicle's first leg may begin, and the escapes that lead to them.

use super::direct::{End, LegPath};
use super::escape::{Terms, escapes};
use super::escape_limits::{EscapeLimits, RUN, SWING, Trapped};
use crate::error::PlanError;
use crate::geometry::Point;
use crate::geometry::motion::Motion;
use crate::geometry::pose::Pose;
use crate::planning::ends::escape::Leeway;
use crate::planning::waypoint::Waypoint;
use crate::roadmap::Roadmap;
use crate::search::vehicle::{Root, VehicleModel};

/// Yaws among which a blocked start with a free one takes the roomiest.
const YAWS: usize = 48;
/// The search cannot steer a vehicle that has no room for a turn of this many radians.
const SLIGHT_TURN: f64 = 0.04;
/// The room beyond the clearance, in vehicle sizes, to which such a vehicle is led first.
const TURNING_ROOM: f64 = 0.05;

pub(super) struct Start {
    pub(super) end: End,
    /// Each leads to one of the roots. A root that is the start itself has none.
    departures: Vec<Departure>,
}

/// Motions from the start to a pose from which the search can go on.
struct Departure {
    motions: Vec<Motion>,
    /// How many of them are the escape. The rest keep the clearance.
    escaping: usize,
}

impl Departure {
    fn new(model: &mut VehicleModel, motions: Vec<Motion>) -> Self {
        let is_short = |motion: &Motion| !model.fits(motion.from) || !model.is_clear(motion);
        let escaping = motions
            .iter()
            .rposition(is_short)
            .map_or(0, |last| last + 1);
        Self { motions, escaping }
    }

    fn escape(&self) -> &[Motion] {
        &self.motions[..self.escaping]
    }

    fn root(&self, model: &VehicleModel) -> Option<Root> {
        let last = self.motions.last()?;
        // The escape counts twice, so that it is no short cut.
        let cost = model.total_cost(&self.motions, [0.0; 2])?
            + model.total_cost(self.escape(), [0.0; 2])?;
        Some(Root {
            pose: last.end(),
            cost,
            sense: last.sense(),
        })
    }
}

impl Start {
    /// `side` is a point on the side of a thin wall that the robot is known to be on.
    pub(super) fn find(
        roadmap: &Roadmap,
        model: &mut VehicleModel,
        target: Waypoint,
        leeway: Leeway,
        side: Option<Point>,
    ) -> Result<Result<Self, Trapped>, PlanError> {
        let feasible = target.feasible_poses(model);
        let found = match feasible[..] {
            [] => match limits_at(roadmap, model, target, leeway, side) {
                Ok(limits) => escapes_within(model, target, &limits)?,
                Err(trapped) => return Ok(Err(trapped)),
            },
            [pose] if !can_turn(model, pose) => pulling_away(roadmap, model, pose, leeway)?,
            _ => Vec::new(),
        };
        let departures: Vec<Departure> = (found.into_iter())
            .map(|motions| Departure::new(model, motions))
            .collect();
        let is_free = target.yaw.is_none() && departures.is_empty();
        let roots = (feasible.into_iter().map(|pose| Root::new(pose, 0.0))).chain(
            departures
                .iter()
                .filter_map(|departure| departure.root(model)),
        );
        let end = End::new(roots, is_free);
        Ok(match end.roots.is_empty() {
            true => Err(Trapped::TooFar),
            false => Ok(Self { end, departures }),
        })
    }

    /// Extends the first leg back from its root to the end of the escape, and returns the escape.
    pub(super) fn lead_into(&self, leg: &mut LegPath) -> Vec<Motion> {
        let leads_there = |departure: &&Departure| {
            (departure.motions.last()).is_some_and(|last| last.end() == leg.ends[0])
        };
        let Some(departure) = self.departures.iter().find(leads_there) else {
            return Vec::new();
        };
        if let clear @ [first, ..] = &departure.motions[departure.escaping..] {
            leg.ends[0] = first.from;
            leg.motions.splice(0..0, clear.iter().copied());
        }
        departure.escape().to_vec()
    }
}

/// The limits for a start that lacks the clearance. A free yaw becomes the best one.
pub(super) fn limits_at(
    roadmap: &Roadmap,
    model: &mut VehicleModel,
    target: Waypoint,
    leeway: Leeway,
    side: Option<Point>,
) -> Result<EscapeLimits, Trapped> {
    let rooms = (target.poses(YAWS)).map(|pose| (pose, model.room_at(pose, model.clearance)));
    let (pose, room) = (rooms.max_by(|a, b| a.1.total_cmp(&b.1))).ok_or(Trapped::TooFar)?;
    let is_round = model.body.reach == 0.0;
    let mut limits_of = |pose| EscapeLimits::new(roadmap, model, pose, leeway, side);
    if room > 1e-6 || is_round {
        return limits_of(pose);
    }
    let depth = |limits: &Result<EscapeLimits, _>| limits.as_ref().map_or(f64::MAX, |of| of.depth);
    let shallowest =
        (target.poses(YAWS / 4).map(limits_of)).min_by(|a, b| depth(a).total_cmp(&depth(b)));
    shallowest.unwrap_or(Err(Trapped::TooFar))
}

/// The escapes that need the fewest concessions: first the swing, then the longer run.
fn escapes_within(
    model: &mut VehicleModel,
    target: Waypoint,
    limits: &EscapeLimits,
) -> Result<Vec<Vec<Motion>>, PlanError> {
    // Without a yaw of its own, a round vehicle may leave in any direction.
    let poses = match target.yaw.is_none() && model.body.reach == 0.0 {
        true => target.poses(YAWS / 4).collect(),
        false => vec![limits.start],
    };
    let [short, long] = limits.lengths;
    let mut found = Vec::new();
    for (longest, swing) in [(short, 0.0), (short, SWING), (long, 0.0), (long, SWING)] {
        let terms = Terms {
            limits: Some((limits, swing)),
            room: model.safe_distance(),
            longest,
        };
        for &pose in &poses {
            found.extend(escapes(model, pose, terms)?);
        }
        if !found.is_empty() {
            break;
        }
    }
    // An escape along a wall ends with no room to turn, where the search could not go on.
    for escape in found.clone() {
        let end = escape[escape.len() - 1].end();
        if !can_turn(model, end) {
            let onwards = escapes(model, end, turning_room(model))?;
            let is_same_gear =
                |more: &Vec<Motion>| more[0].travel * escape[escape.len() - 1].travel >= 0.0;
            let onwards = onwards.into_iter().filter(is_same_gear);
            found.extend(onwards.map(|more| [&escape[..], &more].concat()));
        }
    }
    Ok(found)
}

fn can_turn(model: &mut VehicleModel, pose: Pose) -> bool {
    let travel = SLIGHT_TURN * model.steering.radius;
    let arcs = [SLIGHT_TURN, -SLIGHT_TURN].map(|turn| Motion::new(pose, travel, turn));
    model.steering.is_omni || arcs.iter().any(|arc| model.is_clear(arc))
}

fn turning_room(model: &VehicleModel) -> Terms<'static> {
    Terms {
        limits: None,
        room: model.clearance + TURNING_ROOM * model.steering.size,
        longest: RUN * model.steering.size,
    }
}

/// Gentle arcs away from a wall that a start keeps the clearance from, but with no room to turn.
fn pulling_away(
    roadmap: &Roadmap,
    model: &mut VehicleModel,
    pose: Pose,
    leeway: Leeway,
) -> Result<Vec<Vec<Motion>>, PlanError> {
    let terms = turning_room(model);
    if model.fits_with(pose, terms.room) {
        return Ok(Vec::new());
    }
    let found = escapes(model, pose, terms)?;
    if !found.is_empty() || leeway.distance == 0.0 || model.fits_with(pose, model.clearance + SWING)
    {
        return Ok(found);
    }
    let Ok(limits) = EscapeLimits::new(roadmap, model, pose, leeway, None) else {
        return Ok(found);
    };
    let limits = Some((&limits, SWING));
    escapes(model, pose, Terms { limits, ..terms })
}
