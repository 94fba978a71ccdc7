//! Nav2's planning actions and `~/is_path_valid`.

mod action_server;
mod goals;

use std::sync::Arc;

use r2r::geometry_msgs::msg::PoseStamped;
use r2r::nav2_msgs::action::{ComputePathThroughPoses, ComputePathToPose};
use r2r::nav2_msgs::srv::IsPathValid;

use action_server::PlanningAction;

use super::convert;
use super::endpoints::Endpoints;
use super::planning::{Answer, Failure, Fault, Planning, Request, Start};
use crate::PlanErrorKind;

pub(super) fn serve(endpoints: &mut Endpoints, planning: &Arc<Planning>) -> r2r::Result<()> {
    action_server::serve::<ComputePathToPose::Action>(
        endpoints,
        "~/compute_path_to_pose",
        planning,
    )?;
    action_server::serve::<ComputePathThroughPoses::Action>(
        endpoints,
        "~/compute_path_through_poses",
        planning,
    )?;

    let planning = planning.clone();
    endpoints.serve::<IsPathValid::Service>("~/is_path_valid", move |request, reply| {
        let planning = planning.clone();
        tokio::spawn(async move {
            // Nav2's trees ask about an empty path before they have planned one.
            let empty = request.path.poses.is_empty();
            let invalid = planning.invalid_poses(request.path).await;
            if let Err(failure) = &invalid {
                planning
                    .shared
                    .health
                    .refuse("is_path_valid", &failure.message);
            }
            reply.send(IsPathValid::Response {
                is_valid: !empty && invalid.as_ref().is_ok_and(Vec::is_empty),
                invalid_pose_indices: invalid
                    .into_iter()
                    .flatten()
                    .map(|index| index as i32)
                    .collect(),
            });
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
    match failure.fault {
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
    ($action:ident, $answer:expr) => {{
        let failure = $answer.outcome.as_ref().err();
        $action::Result {
            path: $answer.path_message(),
            planning_time: convert::duration($answer.planning_time),
            error_code: failure.map_or(0, |failure| {
                $action::Result::UNKNOWN as u16 + code_offset(failure)
            }),
            error_msg: failure
                .map(|failure| failure.message.clone())
                .unwrap_or_default(),
        }
    }};
}

impl PlanningAction for ComputePathToPose::Action {
    fn request(goal: Self::Goal) -> Result<Request, Self::Result> {
        Ok(request(
            goal.start,
            goal.use_start,
            goal.goal,
            goal.planner_id,
        ))
    }

    fn result(answer: &Answer) -> Self::Result {
        result!(ComputePathToPose, answer)
    }
}

impl PlanningAction for ComputePathThroughPoses::Action {
    fn request(mut goal: Self::Goal) -> Result<Request, Self::Result> {
        let last = goal
            .goals
            .pop()
            .ok_or_else(|| ComputePathThroughPoses::Result {
                error_code: ComputePathThroughPoses::Result::NO_VIAPOINTS_GIVEN as u16,
                error_msg: "the list of goals is empty".into(),
                ..Default::default()
            })?;
        Ok(Request {
            via: goal.goals,
            ..request(goal.start, goal.use_start, last, goal.planner_id)
        })
    }

    fn result(answer: &Answer) -> Self::Result {
        result!(ComputePathThroughPoses, answer)
    }
}
