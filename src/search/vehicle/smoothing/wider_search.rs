//! Gives an omnidirectional robot's path its room by searching again at a greater clearance.
//!
//! Such a path is a polyline round the obstacles' corners. Moving one vertex at a time cannot lift
//! it off a wall, since the next line then cuts the corner.

use super::motion_path::MotionPath;
use super::objective::{Objective, channel_of};
use super::passes::Smoother;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::search::vehicle::model::VehicleModel;
use crate::search::vehicle::node::Root;
use crate::search::vehicle::search::PoseSearch;

const EXPANSIONS: usize = 2_000;
/// The shares of the room beyond the clearance that are tried.
const SHARES: [f64; 3] = [1.0, 0.6, 0.3];
/// More room is no reason to turn more than this many radians farther.
const MORE_TURNING: f64 = 0.05;

/// Replaces the path with one along the same route that keeps as much of `preferred` as it can.
pub(super) fn search_wider(
    model: &mut VehicleModel,
    path: &mut MotionPath,
    preferred: f64,
) -> Result<(), PlanError> {
    let (clearance, ends) = (
        model.clearance,
        [0.0, path.measure()].map(|place| path.pose_at(place)),
    );
    let most = ends
        .into_iter()
        .fold(preferred, |most, end| model.room_at(end, most));
    let (room, channel) = (
        model.least_room(path.motions(), preferred),
        channel_of(model, path.motions()),
    );
    let turning = |motions: &[Motion]| motions.iter().map(|motion| motion.turn.abs()).sum::<f64>();
    let mut search = PoseSearch::default();
    for wider in SHARES.map(|share| clearance + share * (most - clearance)) {
        if wider <= room + 1e-3 {
            break;
        }
        model.clearance = wider;
        let found = shortened_search(model, &mut search, ends.map(|end| Root::new(end, 0.0)));
        model.clearance = clearance;
        if let Some(found) = found?
            && turning(found.motions()) <= turning(path.motions()) + MORE_TURNING
            && channel_of(model, found.motions()) == channel
        {
            *path = found;
            break;
        }
    }
    Ok(())
}

fn shortened_search(
    model: &mut VehicleModel,
    search: &mut PoseSearch,
    [start, goal]: [Root; 2],
) -> Result<Option<MotionPath>, PlanError> {
    let Some(found) = search.run(model, [&[start], &[goal]], None, EXPANSIONS)? else {
        return Ok(None);
    };
    let (size, mut path) = (
        model.steering.size,
        MotionPath::new(&model.steering, start.pose, found.motions),
    );
    let objective = Objective {
        preferred: 0.0,
        keeps_route: false,
    };
    let mut smoother = Smoother { model, objective };
    smoother.cut_across(&mut path, f64::INFINITY, size)?;
    for step in [0.3, 0.1] {
        let bends = path.bends();
        smoother.nudge(&mut path, bends, step * size)?;
        smoother.drop_bends(&mut path)?;
    }
    Ok(Some(path))
}
