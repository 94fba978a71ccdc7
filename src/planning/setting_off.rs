//! Beginning a disc's path so that a follower can take it up from the robot's real heading.
//!
//! A pure-pursuit follower turns on the spot only until its look-ahead point is roughly in front,
//! and then drives an arc to it. Beside an obstacle that arc can hit what the path keeps clear of.
//! The path then leans away, so that the robot turns farther before it drives.

use std::f64::consts::FRAC_PI_4;

use super::finder::Finder;
use crate::geometry::pose::wrapped;
use crate::geometry::{angle_of, between, direction_at};
use crate::path::biarc::{arc_to, biarc};
use crate::path::cut::{point_along, split};
use crate::path::{Segment, length_of};
use crate::search::router::Router;

/// The look-ahead distance of a stock follower, in metres, and the error at which it sets off.
const LOOK_AHEAD: f64 = 0.6;
const SETTING_OFF_ERROR: f64 = FRAC_PI_4;
/// The metres that its arc should have to spare.
const SPARE: f64 = 0.05;
/// The angles by which the path's first heading may lean, and the lengths after which it rejoins.
const LEANS: [f64; 4] = [0.25, 0.5, 0.8, 1.1];
const REJOINS: [f64; 2] = [1.2, 2.0];

/// The path with another beginning, if that gives a follower with this yaw the room that it lacks.
pub(super) fn leaning_away(
    router: &mut Router,
    finder: &mut dyn Finder,
    path: &[Segment],
    yaw: f64,
) -> Option<Vec<Segment>> {
    let (space, probe) = (router.space, &mut router.scratch.probe);
    let (start, clearance) = (path.first()?.point_at(0.0), space.safe_distance());
    let wanted = clearance + SPARE;
    let mut room = |segments: &[Segment], most| probe.path_clearance(&space, segments, most);
    let error_to = |path: &[Segment]| {
        let aim = point_along(path, LOOK_AHEAD).unwrap_or(start);
        (aim, wrapped(yaw - angle_of(between(start, aim))))
    };
    let followed = |path: &[Segment]| {
        let (aim, error) = error_to(path);
        let heading = yaw - error + error.clamp(-SETTING_OFF_ERROR, SETTING_OFF_ERROR);
        Vec::from_iter(arc_to(start, direction_at(heading), aim))
    };
    let mut best = (room(&followed(path), wanted), None);
    let wanted = room(&split(path, LOOK_AHEAD)[0], wanted);
    let away = -error_to(path).1.signum();
    for (lean, rejoin) in LEANS
        .into_iter()
        .flat_map(|lean| REJOINS.map(|at| (lean, at)))
    {
        if best.0 >= wanted - SPARE / 5.0 || length_of(path) < LOOK_AHEAD {
            break;
        }
        let [old, rest] = split(path, rejoin);
        let joint = old.last()?;
        let curve = biarc(
            (start, direction_at(path[0].heading_at(0.0) + away * lean)),
            (joint.point_at(1.0), direction_at(joint.heading_at(1.0))),
        );
        let floor = f64::midpoint(clearance, room(&old, clearance + 2.0 * SPARE));
        let gained = room(&followed(&curve), wanted);
        if !curve.is_empty()
            && gained > best.0 + SPARE / 5.0
            && room(&curve, floor) >= floor
            && finder.allows(&old, &curve)
        {
            best = (gained, Some([curve, rest].concat()));
        }
    }
    best.1
}
