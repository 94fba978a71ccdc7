//! Between Nav2's messages and our requests and answers.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use r2r::geometry_msgs::msg::PoseStamped;
use r2r::nav2_msgs::action::{ComputePathThroughPoses, ComputePathToPose};
use r2r::nav2_msgs::srv::IsPathValid;

use super::action_server::{self, Action, Outcome, Worked};
use super::distribution;
use crate::PlanErrorKind;
use crate::navigator::{Failure, Fault};
use crate::ros::convert;
use crate::ros::endpoints::Endpoints;
use crate::ros::planning::{Answer, Planning, Request, Start, invalid_poses};

/// Each action's `UNKNOWN`. Humble's messages name no codes.
const TO_POSE_CODES: u16 = 200;
const THROUGH_POSES_CODES: u16 = 300;
const NO_VIAPOINTS_GIVEN: u16 = 309;

pub(crate) fn serve(endpoints: &mut Endpoints, planning: &Arc<Planning>) -> r2r::Result<()> {
    action_server::serve::<ComputePathToPose::Action>(
        endpoints,
        "~/compute_path_to_pose",
        planning,
        planning.clone(),
    )?;
    action_server::serve::<ComputePathThroughPoses::Action>(
        endpoints,
        "~/compute_path_through_poses",
        planning,
        planning.clone(),
    )?;

    let planning = planning.clone();
    endpoints.serve::<IsPathValid::Service>("~/is_path_valid", move |request, reply| {
        let planning = planning.clone();
        tokio::spawn(async move {
            // Nav2's trees ask about an empty path before they have planned one.
            let empty = request.path.poses.is_empty();
            let invalid = invalid_poses(&planning, request.path).await;
            if let Err(failure) = &invalid {
                planning
                    .shared
                    .health
                    .refuse("is_path_valid", &failure.message);
            }
            let is_valid = !empty && invalid.as_ref().is_ok_and(Vec::is_empty);
            reply.send(distribution::validity(is_valid, invalid.ok()));
        });
    })
}

fn request(start: PoseStamped, use_start: bool, goal: PoseStamped, planner_id: String) -> Request {
    Request {
        start: if use_start {
            Start::At(start)
        } else {
            Start::Robot
        },
        goal,
        profile: planner_id.clone(),
        route_id: planner_id,
        ..Request::default()
    }
}

/// How far a fault's code lies above the action's `UNKNOWN`. Both actions list them in this order.
fn code_offset(failure: &Failure) -> u16 {
    match failure.fault_for_nav2() {
        Fault::Plan(PlanErrorKind::InvalidRequest | PlanErrorKind::Cancelled)
        | Fault::NoMap
        | Fault::Internal => 0,
        Fault::UnknownProfile => 1,
        Fault::Transform => 2,
        Fault::Plan(PlanErrorKind::StartOutsideMap) => 3,
        Fault::Plan(PlanErrorKind::GoalOutsideMap) => 4,
        Fault::Plan(PlanErrorKind::StartBlocked) => 5,
        Fault::Plan(PlanErrorKind::GoalBlocked) => 6,
        Fault::Plan(PlanErrorKind::Timeout) | Fault::Overloaded => 7,
        Fault::Plan(PlanErrorKind::NoPath | PlanErrorKind::NotFound) => 8,
    }
}

/// The two result types have the same fields and nothing else in common.
macro_rules! result {
    ($action:ident, $codes:expr, $answer:expr) => {{
        let (code, message) = match &$answer.outcome {
            Ok(route) => (0, route.path.notice().unwrap_or_default()),
            Err(failure) => ($codes + code_offset(failure), failure.message.as_str()),
        };
        let mut result: $action::Result = distribution::result(code, message);
        result.path = $answer.path_message();
        result.planning_time = convert::duration($answer.planning_time);
        result
    }};
}

async fn plan<A: Action>(
    planning: Arc<Planning>,
    request: Request,
    cancel: Arc<AtomicBool>,
    result: fn(&Answer) -> A::Result,
) -> Worked<A> {
    let answer = planning.plan(request, cancel).await.answer.clone();
    let cause = answer
        .outcome
        .as_ref()
        .err()
        .map(|failure| failure.message.clone());
    let outcome: Outcome<A> = Arc::new(move || result(&answer));
    match cause {
        None => Ok(outcome),
        Some(cause) => Err((cause, outcome)),
    }
}

impl Action for ComputePathToPose::Action {
    type Worker = Planning;

    async fn work(
        planning: Arc<Planning>,
        goal: Self::Goal,
        cancel: Arc<AtomicBool>,
    ) -> Worked<Self> {
        let request = Request {
            via: distribution::via_points(&goal),
            ..request(goal.start, goal.use_start, goal.goal, goal.planner_id)
        };
        let result = |answer: &Answer| result!(ComputePathToPose, TO_POSE_CODES, answer);
        plan::<Self>(planning, request, cancel, result).await
    }
}

impl Action for ComputePathThroughPoses::Action {
    type Worker = Planning;

    async fn work(
        planning: Arc<Planning>,
        goal: Self::Goal,
        cancel: Arc<AtomicBool>,
    ) -> Worked<Self> {
        let mut via = distribution::goals(goal.goals);
        let Some(last) = via.pop() else {
            let cause = "the list of goals is empty";
            let result = move || distribution::result(NO_VIAPOINTS_GIVEN, cause);
            return Err((cause.to_owned(), Arc::new(result)));
        };
        let request = Request {
            via,
            ..request(goal.start, goal.use_start, last, goal.planner_id)
        };
        let result =
            |answer: &Answer| result!(ComputePathThroughPoses, THROUGH_POSES_CODES, answer);
        plan::<Self>(planning, request, cancel, result).await
    }
}
