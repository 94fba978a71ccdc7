//! Whether a path that a client holds is still good.

use std::time::{Duration, Instant};

use r2r::nav_msgs::msg::Path;

use super::dispatcher::Planning;
use super::places::Locator;
use crate::limits::MAX_POSES;
use crate::navigator::{Failure, PlannerPool, Snapshot};
use crate::ros::convert;
use crate::{Point, Pose};

/// The indices of the poses, from the robot on, at which a path no longer suits the parameters.
pub(crate) async fn invalid_poses(planning: &Planning, path: Path) -> Result<Vec<usize>, Failure> {
    let _place = planning.join_queue()?;
    let count = path.poses.len();
    if count > MAX_POSES {
        return Err(Failure::invalid(format!(
            "{count} poses are over the limit of {MAX_POSES}"
        )));
    }
    let settings = planning.shared.settings();
    let deadline = Instant::now() + settings.driving.max_planning_time;
    planning.inputs.catch_up(&[], deadline).await?;
    let frame = planning.inputs.usable(&[])?.frame.clone();
    let locator = Locator::new(&planning.shared, &frame).until(deadline);
    let mut poses = Vec::with_capacity(count);
    for (index, mut pose) in path.poses.into_iter().enumerate() {
        // The question is about now, however long ago the path was planned.
        let own = Some(&pose.header).filter(|header| !header.frame_id.is_empty());
        pose.header = convert::header(&own.unwrap_or(&path.header).frame_id, Duration::ZERO);
        let place = locator.locate(&pose).await;
        let place = place.map_err(|failure| failure.of(&format!("pose {index}")))?;
        poses.push(Pose {
            position: place.position,
            heading: place.yaw.unwrap_or(0.0),
        });
    }
    let robot = (locator.robot().ok()).map(|pose| Point::from(pose.translation.vector.xy()));
    let check = move |planners: &PlannerPool, snapshot: &Snapshot| {
        planners.invalid_poses(&snapshot.roadmap, &settings, &poses, robot)
    };
    planning.on_thread(&frame, &[], deadline, check).await?
}
