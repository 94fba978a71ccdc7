//! Lanes and wide bends for a vehicle: the room that its outline has, and the parts that may change.

use super::disc_routes::DiscRoutes;
use crate::error::PlanError;
use crate::geometry::motion::Motion;
use crate::path::Segment;
use crate::planning::bends::Room;
use crate::planning::smoothing::Smoother;
use crate::planning::weighted::allows;
use crate::search::router::Router;
use crate::search::vehicle::{Itinerary, MotionPath, VehicleModel};

/// The metres of its room to turn on the spot that a robot may give up for a wider bend.
const TURNING_SLACK: f64 = 0.02;

/// Smooths each part that leads forwards. Reversing, and the turns on the spot beside it, stay.
pub(super) fn smooth(
    model: &mut VehicleModel,
    routes: &mut DiscRoutes,
    itinerary: &mut Itinerary,
) -> Result<(), PlanError> {
    let steering = model.steering;
    if steering.is_omni {
        // Its motions have a drift, which the smoother does not know.
        return Ok(());
    }
    let half_width = (model.body.corners.iter()).fold(0.0, |most, corner| corner.y.abs().max(most));
    let least_radius = if steering.turns_on_the_spot {
        0.0
    } else {
        steering.radius
    };
    let (roadmap, clearance) = (routes.roadmap, model.safe_distance());
    let Some(smoother) = Smoother::new(roadmap, routes.query, clearance, half_width, least_radius)
    else {
        return Ok(());
    };
    let mut room = VehicleRoom {
        model,
        router: &mut routes.router,
        keeps_turning_room: steering.turns_on_the_spot && !smoother.has_lanes(),
    };
    let is_forward = |motion: &Motion| motion.travel > 0.0;
    let may_change = |motion: &Motion| is_forward(motion) || motion.travel == 0.0;
    let count = itinerary.legs.len();
    for (index, leg) in itinerary.legs.iter_mut().enumerate() {
        let ends = &mut itinerary.waypoints[index..=index + 1];
        // At a via point the next leg depends on the yaw.
        let is_free = [
            index == 0 && ends[0].has_free_yaw,
            index + 1 == count && ends[1].has_free_yaw,
        ];
        let (mut motions, mut done) = (Vec::new(), 0);
        for part in leg
            .motions()
            .chunk_by(|a, b| may_change(a) && may_change(b))
        {
            let begin = part.iter().position(is_forward).unwrap_or(0);
            let end = part.iter().rposition(is_forward).map_or(0, |last| last + 1);
            let has_free_ends = [
                is_free[0] && done + begin == 0,
                is_free[1] && done + end == leg.motions().len(),
            ];
            let smoothed = smoother.smooth(&mut room, &part[begin..end], has_free_ends)?;
            let middle = smoothed.as_deref().unwrap_or(&part[begin..end]);
            motions.extend([&part[..begin], middle, &part[end..]].concat());
            done += part.len();
        }
        if let (Some(first), Some(last)) = (motions.first(), motions.last()) {
            for (end, pose) in [first.from, last.end()].into_iter().enumerate() {
                if is_free[end] {
                    ends[end].pose.heading = pose.heading;
                }
            }
        }
        *leg = MotionPath::new(&steering, ends[0].pose, motions);
    }
    Ok(())
}

struct VehicleRoom<'a, 'm, 'r> {
    model: &'a mut VehicleModel<'m>,
    router: &'a mut Router<'r>,
    /// Whether the path must stay as safe at other yaws as it was, for a follower that ignores them.
    keeps_turning_room: bool,
}

impl Room for VehicleRoom<'_, '_, '_> {
    fn along(&mut self, motion: &Motion, most: f64) -> f64 {
        match motion.travel == 0.0 && motion.turn == 0.0 {
            true => self.model.room_at(motion.from, most),
            false => self.model.room_along(motion, most),
        }
    }

    fn keeps(&mut self, motion: &Motion, distance: f64) -> bool {
        self.model.keeps(motion, distance)
    }

    fn is_lawful(&mut self, old: &[Motion], new: &[Motion]) -> bool {
        // A sweep takes its first pose to be free, and a free yaw may have changed that pose.
        if new
            .first()
            .is_some_and(|first| !self.model.fits(first.from))
        {
            return false;
        }
        let [old, new] = [old, new].map(Segment::tracks_of);
        if self.keeps_turning_room {
            let (space, probe) = (self.router.space, &mut self.router.scratch.probe);
            let outer = self.model.body.reach + self.model.clearance + TURNING_SLACK;
            let due = probe.path_clearance(&space, &old, outer) - TURNING_SLACK;
            if probe.path_clearance(&space, &new, due) < due {
                return false;
            }
        }
        (self.model.regions).is_none_or(|regions| allows(regions, &old, &new))
    }

    fn check(&self) -> Result<(), PlanError> {
        self.model.deadline.check()
    }
}
