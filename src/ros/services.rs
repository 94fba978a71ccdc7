//! `~/plan_path` and `~/get_plan`.

use std::sync::Arc;

use r2r::cdt_planner::srv::PlanPath;
use r2r::geometry_msgs::msg::Point;
use r2r::nav_msgs::srv::GetPlan;

use super::convert::{self, given};
use super::endpoints::Endpoints;
use super::planning::{Answer, Planning, Request, Start};
use crate::PlanErrorKind;
use crate::navigator::Fault;

pub(super) fn serve(endpoints: &mut Endpoints, planning: &Arc<Planning>) -> r2r::Result<()> {
    let shared = planning.clone();
    endpoints.serve::<PlanPath::Service>("~/plan_path", move |request, reply| {
        let planning = shared.clone();
        tokio::spawn(async move {
            let planned = planning
                .plan(plan_path_request(request), Arc::default())
                .await;
            let answer = planned.answer.clone();
            reply.send_with(move || plan_path_response(&answer));
        });
    })?;
    let shared = planning.clone();
    endpoints.serve::<GetPlan::Service>("~/get_plan", move |request, reply| {
        let planning = shared.clone();
        tokio::spawn(async move {
            let planned = planning
                .plan(get_plan_request(request), Arc::default())
                .await;
            let answer = planned.answer.clone();
            // The reply has no room for a reason.
            if let Err(failure) = &answer.outcome {
                tracing::warn!("get_plan failed: {}", failure.message);
            }
            reply.send_with(move || GetPlan::Response {
                plan: answer.path_message(),
            });
        });
    })
}

fn plan_path_request(request: PlanPath::Request) -> Request {
    Request {
        start: if request.from_robot {
            Start::Robot
        } else {
            Start::At(request.start)
        },
        goal: request.goal,
        via: request.via,
        profile: request.profile,
        search: request.search,
        clearance: given(request.clearance),
        preferred_clearance: given(request.preferred_clearance),
        tolerance: given(request.tolerance),
        escape_distance: given(request.escape_distance),
        route_id: request.route_id,
        obstacles: request.obstacles,
        ignore_layers: request.ignore_layers,
    }
}

fn get_plan_request(request: GetPlan::Request) -> Request {
    Request {
        start: Start::At(request.start),
        goal: request.goal,
        // Zero is all that a client can send which never set the field.
        tolerance: given(convert::widened(request.tolerance)).filter(|tolerance| *tolerance != 0.0),
        ..Request::default()
    }
}

pub(super) fn status(fault: Fault) -> u8 {
    use PlanPath::Response as Status;
    match fault {
        Fault::Plan(PlanErrorKind::NoPath) => Status::NO_PATH as u8,
        Fault::Plan(PlanErrorKind::NotFound) => Status::NOT_FOUND as u8,
        Fault::Plan(PlanErrorKind::StartBlocked) => Status::START_BLOCKED as u8,
        Fault::Plan(PlanErrorKind::GoalBlocked) => Status::GOAL_BLOCKED as u8,
        Fault::Plan(PlanErrorKind::StartOutsideMap) => Status::START_OUTSIDE_MAP as u8,
        Fault::Plan(PlanErrorKind::GoalOutsideMap) => Status::GOAL_OUTSIDE_MAP as u8,
        Fault::Plan(PlanErrorKind::InvalidRequest) | Fault::UnknownProfile | Fault::Internal => {
            Status::INVALID_REQUEST as u8
        }
        Fault::Plan(PlanErrorKind::Timeout | PlanErrorKind::Cancelled) | Fault::Overloaded => {
            Status::TIMEOUT as u8
        }
        Fault::NoMap => Status::NO_MAP as u8,
        Fault::Transform => Status::TF_ERROR as u8,
    }
}

fn plan_path_response(answer: &Answer) -> PlanPath::Response {
    let common = PlanPath::Response {
        path: answer.path_message(),
        clearance: answer.clearance,
        bottleneck: Point {
            x: f64::NAN,
            y: f64::NAN,
            z: f64::NAN,
        },
        planning_time: convert::duration(answer.planning_time),
        ..Default::default()
    };
    match &answer.outcome {
        Ok(route) => PlanPath::Response {
            status: PlanPath::Response::OK as u8,
            message: route.path.notice().unwrap_or_default().into(),
            length: route.path.length(),
            min_clearance: route.path.min_clearance(),
            escape_length: route.path.escape_length(),
            goal_offset: route.path.goal_offset(),
            motions: (route.path.drive_motions().iter())
                .map(convert::motion_message)
                .collect(),
            duration: route.path.duration().unwrap_or(0.0),
            speeds: route.speeds(),
            ..common
        },
        Err(failure) => PlanPath::Response {
            status: status(failure.fault),
            message: failure.message.clone(),
            failed_via: failure.via.map_or(-1, |index| index as i32),
            max_clearance: failure.max_clearance,
            partial_path: convert::path_message(&answer.header, &failure.partial_path),
            bottleneck: failure
                .bottleneck
                .map_or(common.bottleneck.clone(), convert::point_message),
            ..common
        },
    }
}
