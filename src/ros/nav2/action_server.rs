//! An action served over its plain services and topics. r2r's own server never lets a goal go.

use std::sync::atomic::AtomicBool;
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
use crate::ros::planning::Planning;

const EXPIRY_PERIOD: Duration = Duration::from_secs(1);

/// An action whose messages can pass between threads.
pub(super) trait Action:
    WrappedActionTypeSupport<
        Goal: Send,
        Result: Send + Sync,
        SendGoal: WrappedServiceTypeSupport<Response: Send + Sync>,
        GetResult: WrappedServiceTypeSupport<Response: Send + Sync>,
    > + Sized
    + 'static
{
    /// What its goals are worked on with.
    type Worker: Send + Sync;

    /// Works on a goal until the flag is set.
    fn work(
        worker: Arc<Self::Worker>,
        goal: Self::Goal,
        cancel: Arc<AtomicBool>,
    ) -> impl Future<Output = Worked<Self>> + Send;
}

/// Makes the result message, which is many times larger than what it is made from.
pub(super) type Outcome<A> = Arc<dyn Fn() -> <A as WrappedActionTypeSupport>::Result + Send + Sync>;

/// An error has the cause, and the result to abort with.
pub(super) type Worked<A> = Result<Outcome<A>, (String, Outcome<A>)>;

struct Server<A: Action> {
    name: &'static str,
    planning: Arc<Planning>,
    worker: Arc<A::Worker>,
    goals: Mutex<Goals<Outcome<A>, Reply<A::GetResult>>>,
    status: Output<GoalStatusArray>,
}

pub(super) fn serve<A: Action>(
    endpoints: &mut Endpoints,
    name: &'static str,
    planning: &Arc<Planning>,
    worker: Arc<A::Worker>,
) -> r2r::Result<()> {
    let part = |part| format!("{name}/_action/{part}");
    // There is no feedback, but a client waits for its publisher. The node keeps it alive.
    endpoints.publisher::<A::FeedbackMessage>(&part("feedback"), volatile(1))?;
    let server = Arc::new(Server::<A> {
        name: name.trim_start_matches("~/"),
        planning: planning.clone(),
        worker,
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

fn no_result<A: Action>() -> Outcome<A> {
    Arc::new(A::Result::default)
}

fn send_result<A: Action>(reply: Reply<A::GetResult>, status: i8, outcome: Outcome<A>) {
    reply.send_with(move || A::make_result_response_msg(status, outcome()));
}

impl<A: Action> Server<A> {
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
        match A::work(self.worker.clone(), goal, cancellation.flag.clone()).await {
            Ok(outcome) => (true, outcome),
            Err((cause, outcome)) => {
                // Jazzy's behaviour trees pass on the error code and drop the message.
                tracing::warn!("{} failed: {cause}", self.name);
                (false, outcome)
            }
        }
    }

    fn publish_status(&self) {
        // Under the lock, so that an older list cannot overtake a newer one.
        let goals = lock(&self.goals);
        self.status.publish(&GoalStatusArray {
            status_list: goals.statuses(),
        });
    }
}
