//! An action served over its plain services and topics. r2r's own server never lets a goal go.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use r2r::action_msgs::msg::{GoalInfo, GoalStatus, GoalStatusArray};
use r2r::action_msgs::srv::CancelGoal;
use r2r::unique_identifier_msgs::msg::UUID;
use r2r::{WrappedActionTypeSupport, WrappedServiceTypeSupport};

use super::goals::{Cancellation, Goals};
use crate::navigator::threads::lock;
use crate::ros::convert;
use crate::ros::endpoints::{Endpoints, Output, Reply, latched, volatile};
use crate::ros::planning::{Answer, Planning, Request};

const EXPIRY_PERIOD: Duration = Duration::from_secs(1);

/// An action whose goal is a request to plan.
pub(super) trait PlanningAction:
    WrappedActionTypeSupport<
        Goal: Send,
        Result: Send + Sync,
        SendGoal: WrappedServiceTypeSupport<Response: Send + Sync>,
        GetResult: WrappedServiceTypeSupport<Response: Send + Sync>,
    > + 'static
{
    /// An error is the result to abort with.
    fn request(goal: Self::Goal) -> Result<Request, Self::Result>;
    fn result(answer: &Answer) -> Self::Result;
}

/// Makes the result message, which is many times larger than what it is made from.
type Outcome<A> = Arc<dyn Fn() -> <A as WrappedActionTypeSupport>::Result + Send + Sync>;

struct Server<A: PlanningAction> {
    name: &'static str,
    planning: Arc<Planning>,
    goals: Mutex<Goals<Outcome<A>, Reply<A::GetResult>>>,
    status: Output<GoalStatusArray>,
}

pub(super) fn serve<A: PlanningAction>(
    endpoints: &mut Endpoints,
    name: &'static str,
    planning: &Arc<Planning>,
) -> r2r::Result<()> {
    let part = |part| format!("{name}/_action/{part}");
    // There is no feedback, but a client waits for its publisher. The node keeps it alive.
    endpoints.publisher::<A::FeedbackMessage>(&part("feedback"), volatile(1))?;
    let server = Arc::new(Server::<A> {
        name: name.trim_start_matches("~/"),
        planning: planning.clone(),
        goals: Mutex::new(Goals::new()),
        status: endpoints.publisher(&part("status"), latched(1))?,
    });

    let this = server.clone();
    endpoints.serve::<A::SendGoal>(&part("send_goal"), move |request, reply| {
        let (goal_id, goal) = A::destructure_goal_request_msg(request);
        let info = GoalInfo {
            goal_id,
            stamp: convert::stamp(this.planning.shared.clock.now()),
        };
        let accepted = lock(&this.goals).accept(&info);
        reply.send(A::make_goal_response_msg(accepted.is_some(), info.stamp));
        if let Some(cancellation) = accepted {
            tokio::spawn(this.clone().execute(info.goal_id, goal, cancellation));
        }
    })?;
    let this = server.clone();
    endpoints.serve::<A::GetResult>(&part("get_result"), move |request, reply| {
        let id = A::destructure_result_request_msg(request);
        let mut goals = lock(&this.goals);
        if let Some(reply) = goals.wait(&id, reply) {
            let unknown = || (GoalStatus::STATUS_UNKNOWN as i8, no_result::<A>());
            let (status, outcome) = goals.result(&id).unwrap_or_else(unknown);
            send_result::<A>(reply, status, outcome);
        }
    })?;
    let this = server.clone();
    endpoints.serve::<CancelGoal::Service>(&part("cancel_goal"), move |request, reply| {
        reply.send(lock(&this.goals).cancel(&request.goal_info));
        this.publish_status();
    })?;

    tokio::spawn(async move {
        loop {
            tokio::time::sleep(EXPIRY_PERIOD).await;
            if lock(&server.goals).expire() {
                server.publish_status();
            }
        }
    });
    Ok(())
}

fn no_result<A: PlanningAction>() -> Outcome<A> {
    Arc::new(A::Result::default)
}

fn send_result<A: PlanningAction>(reply: Reply<A::GetResult>, status: i8, outcome: Outcome<A>) {
    reply.send_with(move || A::make_result_response_msg(status, outcome()));
}

impl<A: PlanningAction> Server<A> {
    async fn execute(self: Arc<Self>, id: UUID, goal: A::Goal, cancellation: Arc<Cancellation>) {
        self.publish_status();
        let (succeeded, outcome) = tokio::select! {
            biased;
            () = cancellation.signal.notified() => (false, no_result::<A>()),
            finished = self.plan(goal, &cancellation) => finished,
        };
        let finished = lock(&self.goals).finish(&id, succeeded, outcome.clone());
        if let Some((status, clients)) = finished {
            clients
                .into_iter()
                .for_each(|reply| send_result::<A>(reply, status, outcome.clone()));
        }
        self.publish_status();
    }

    async fn plan(&self, goal: A::Goal, cancellation: &Cancellation) -> (bool, Outcome<A>) {
        let answer = match A::request(goal) {
            Ok(request) => {
                let planned = self.planning.plan(request, cancellation.flag.clone());
                planned.await.answer.clone()
            }
            Err(result) => return (false, Arc::new(move || result.clone())),
        };
        // Jazzy's behaviour trees pass on the error code and drop the message.
        if let Err(failure) = &answer.outcome {
            tracing::warn!("{} failed: {}", self.name, failure.message);
        }
        (answer.outcome.is_ok(), Arc::new(move || A::result(&answer)))
    }

    fn publish_status(&self) {
        // Under the lock, so that an older list cannot overtake a newer one.
        let goals = lock(&self.goals);
        self.status.publish(&GoalStatusArray {
            status_list: goals.statuses(),
        });
    }
}
