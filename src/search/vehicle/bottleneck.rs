//! The best way through a narrow gap: square to it, and in its middle.
//!
//! Refinement has made every gap a side of the mesh, so no search has to hit on that pose by luck.

use std::f64::consts::PI;

use super::model::VehicleModel;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Point, angle_of, between, left_of};
use crate::mesh::EdgeId;

/// The share of the vehicle's size to within which a pose is settled.
const PRECISION: f64 = 4e-3;
const MOST_MOVES: usize = 24;

/// The pose in the middle of a side, for a vehicle that leaves the side's triangle through it in a
/// gear of this sense. Room above `most` is of no interest.
pub(super) fn pose_in(model: &mut VehicleModel, side: EdgeId, sense: f64, most: f64) -> Pose {
    let (tail, head) = (model.mesh.tail(side), model.mesh.head(side));
    let onwards = angle_of(left_of(between(head, tail)));
    let heading = if sense > 0.0 {
        onwards
    } else {
        wrapped(onwards + PI)
    };
    settled(
        model,
        with_centre_at(model, Pose::new(nalgebra::center(&tail, &head), heading)),
        most,
    )
    .0
}

/// The straight run on which the whole outline passes the centre's place at the pose, or a `share` of it.
pub(super) fn run_through(model: &VehicleModel, pose: Pose, sense: f64, share: f64) -> Motion {
    let (body, [low, high]) = (model.body, model.body.bounds);
    let [nose, tail] = [high.x - body.centre.x, body.centre.x - low.x]
        .map(|part| share * (part + model.clearance));
    let before = if sense > 0.0 { -nose } else { tail };
    let from = Pose::new(pose.carry(Point::new(before, 0.0)), pose.heading);
    Motion::new(from, sense * (nose + tail), 0.0)
}

/// The pose, moved sideways and turned until it has no more room, or `most`; and that room.
pub(super) fn settled(model: &mut VehicleModel, mut pose: Pose, most: f64) -> (Pose, f64) {
    let (size, lever) = (model.steering.size, model.body.circumscribed_radius);
    let moves: &[[f64; 2]] = match lever > 0.0 {
        true => &[[1.0, 0.0], [0.0, 1.0], [0.5, 0.5], [0.5, -0.5]],
        false => &[[1.0, 0.0]],
    };
    let mut room = model.room_at(pose, most);
    let mut step = (most - room + PRECISION * size).min(size / 2.0);
    for _ in 0..MOST_MOVES {
        if room >= most || step < PRECISION * size {
            break;
        }
        let mut steps = moves
            .iter()
            .flat_map(|&[aside, turn]| [step, -step].map(|step| [aside * step, turn * step]));
        let roomier = steps.find_map(|[aside, turn]| {
            let centre = pose.carry(Point::new(model.body.centre.x, model.body.centre.y + aside));
            let turn = if turn == 0.0 {
                0.0
            } else {
                (turn / lever).clamp(-0.5, 0.5)
            };
            let moved = with_centre_at(model, Pose::new(centre, wrapped(pose.heading + turn)));
            Some((
                moved,
                model.room_above(moved, (room + step / 8.0).min(most), most)?,
            ))
        });
        match roomier {
            Some(better) => (pose, room) = better,
            None => step /= 2.5,
        }
    }
    (pose, room)
}

fn with_centre_at(model: &VehicleModel, centre: Pose) -> Pose {
    Pose::new(
        centre.carry(Point::new(-model.body.centre.x, -model.body.centre.y)),
        centre.heading,
    )
}
