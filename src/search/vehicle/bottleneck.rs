//! The best way through a narrow gap: square to it, and in its middle.
//!
//! Refinement has made every gap a side of the mesh, so no search has to hit on that pose by luck.

use std::f64::consts::PI;

use super::model::VehicleModel;
use crate::geometry::motion::Motion;
use crate::geometry::pose::{Pose, wrapped};
use crate::geometry::{Point, advance, angle_of, between, direction_at, dot, left_of};
use crate::mesh::EdgeId;

/// The share of the vehicle's size to within which a pose is settled.
const PRECISION: f64 = 4e-3;
const MOST_MOVES: usize = 24;

/// The pose in the middle of a side, for a vehicle that leaves the side's triangle through it in a
/// gear of this sense. Room above `most` is of no interest.
pub(super) fn pose_in(model: &mut VehicleModel, side: EdgeId, sense: f64, most: f64) -> Pose {
    let (tail, head) = (model.mesh.tail(side), model.mesh.head(side));
    let onwards = wrapped(angle_of(left_of(between(head, tail))) - model.steering.narrowest_drift);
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
    let (drift, along) = (
        model.steering.narrowest_drift,
        direction_at(model.steering.narrowest_drift),
    );
    let [low, high] =
        (model.body.bounds).map(|corner| dot(between(model.body.centre, corner), along));
    let [nose, tail] = [high, -low].map(|part| share * (part + model.clearance));
    let before = if sense > 0.0 { -nose } else { tail };
    let from = Pose::new(pose.carry(Point::from(along * before)), pose.heading);
    Motion {
        drift,
        ..Motion::new(from, sense * (nose + tail), 0.0)
    }
}

/// The pose, moved sideways and turned until it has no more room, or `most`; and that room.
pub(super) fn settled(model: &mut VehicleModel, mut pose: Pose, most: f64) -> (Pose, f64) {
    let (size, lever) = (model.steering.size, model.body.circumscribed_radius);
    // Each move is so many steps aside, of turn, and ahead.
    let moves: &[[f64; 3]] = match (model.steering.is_omni, lever > 0.0) {
        (true, _) => &[
            [1.0, 0.0, 0.0],
            [0.0, 0.0, 1.0],
            [0.7, 0.0, 0.7],
            [0.7, 0.0, -0.7],
        ],
        (_, true) => &[
            [1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
            [0.5, 0.5, 0.0],
            [0.5, -0.5, 0.0],
        ],
        _ => &[[1.0, 0.0, 0.0]],
    };
    let across = left_of(direction_at(model.steering.narrowest_drift));
    let mut room = model.room_at(pose, most);
    let mut step = (most - room + PRECISION * size).min(size / 2.0);
    for _ in 0..MOST_MOVES {
        if room >= most || step < PRECISION * size {
            break;
        }
        let mut steps = moves
            .iter()
            .flat_map(|&shares| [step, -step].map(|step| shares.map(|share| share * step)));
        let roomier = steps.find_map(|[aside, turn, ahead]| {
            let centre = pose.carry(advance(
                advance(model.body.centre, across, aside),
                left_of(across),
                -ahead,
            ));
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
