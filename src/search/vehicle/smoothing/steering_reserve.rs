//! Wider bends before the goal, for a car that cannot reverse.
//!
//! The shortest path ends on the tightest arc. A car that drifts outwards there cannot steer any
//! harder, so it misses the goal and needs a loop, which ends on the tightest arc again. With a
//! wider arc it has steering in reserve, and each new plan may spend some of that.

use super::motion_path::MotionPath;
use super::objective::channel_of;
use crate::search::vehicle::model::VehicleModel;

/// The radii that are tried, as multiples of the least.
const FACTORS: [f64; 4] = [1.1, 1.2, 1.35, 1.5];
/// How many vehicle sizes before the goal the path may be left.
const WINDOWS: [f64; 3] = [16.0, 8.0, 4.0];
/// The detour that a metre more of radius is worth. With twice this, a controller that cuts the
/// first bend of each new plan spirals outwards.
const WORTH: f64 = 6.0;

/// Replaces the end of the path with the best wider curve that comes no nearer to anything, up to
/// the `preferred` clearance.
pub(super) fn widen_last_bends(model: &mut VehicleModel, path: &mut MotionPath, preferred: f64) {
    let (steering, whole) = (model.steering, path.measure());
    for sizes in WINDOWS {
        let span = [(whole - sizes * steering.size).max(0.0), whole];
        let part = path.part(span);
        let Some(cost) = model.total_cost(&part.motions, [0.0; 2]) else {
            continue;
        };
        let mut offers = FACTORS.map(|factor| {
            model.steering.radius = factor * steering.radius;
            let motions = model.curves::<1>(part.ends, [0.0; 2])[0].motions();
            let bonus = WORTH * (factor - 1.0) * steering.radius;
            (
                model
                    .total_cost(&motions, [0.0; 2])
                    .map_or(f64::INFINITY, |cost| cost - bonus),
                motions,
            )
        });
        model.steering = steering;
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let floor = model.least_room(&part.motions, preferred);
        for (_, motions) in offers.into_iter().take_while(|&(score, _)| score < cost) {
            if motions.iter().all(|motion| model.keeps(motion, floor))
                && channel_of(model, &motions) == channel_of(model, &part.motions)
            {
                return path.replace(span, motions);
            }
        }
    }
}
