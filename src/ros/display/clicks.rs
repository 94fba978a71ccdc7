//! Plans to each `goal_pose`, from the robot or else from the last `initialpose`.

use std::sync::{Arc, Mutex};

use r2r::geometry_msgs::msg::{PoseStamped, PoseWithCovarianceStamped};
use tokio::sync::watch;

use crate::navigator::threads::lock;
use crate::ros::endpoints::{Endpoints, volatile};
use crate::ros::planning::{Planning, Request, Start};

#[derive(Default)]
struct Clicks {
    start: Start,
    goal: Option<PoseStamped>,
}

impl Clicks {
    fn plan(&self, planning: &Arc<Planning>) {
        let Some(goal) = self.goal.clone() else {
            return;
        };
        let request = Request {
            start: self.start.clone(),
            goal,
            route_id: "goal_pose".into(),
            ..Request::default()
        };
        let planning = planning.clone();
        tokio::spawn(async move {
            if let Err(failure) = &planning.plan(request, Arc::default()).await.answer.outcome {
                tracing::warn!("No plan to goal_pose: {}", failure.message);
            }
        });
    }
}

/// `lone_start` gets the initial poses that come before any goal.
pub(super) fn follow(
    endpoints: &mut Endpoints,
    planning: &Arc<Planning>,
    lone_start: watch::Sender<Option<PoseStamped>>,
) -> r2r::Result<()> {
    let shared = (planning.clone(), Arc::new(Mutex::new(Clicks::default())));
    let (planning, clicks) = shared.clone();
    endpoints.subscribe(
        "initialpose",
        volatile(10),
        move |message: PoseWithCovarianceStamped| {
            let pose = timeless(PoseStamped {
                header: message.header,
                pose: message.pose.pose,
            });
            let mut clicks = lock(&clicks);
            if clicks.goal.is_none() {
                lone_start.send_replace(Some(pose.clone()));
            }
            clicks.start = Start::RobotOr(pose);
            clicks.plan(&planning);
        },
    )?;
    let (planning, clicks) = shared;
    endpoints.subscribe("goal_pose", volatile(10), move |goal: PoseStamped| {
        let mut clicks = lock(&clicks);
        clicks.goal = Some(timeless(goal));
        clicks.plan(&planning);
    })
}

/// A click is kept for as long as the next takes, so it cannot depend on its stamp.
fn timeless(mut pose: PoseStamped) -> PoseStamped {
    pose.header.stamp = Default::default();
    pose
}
