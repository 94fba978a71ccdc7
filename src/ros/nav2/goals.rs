//! The goals of one action, from acceptance until their results expire.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use r2r::action_msgs::msg::{GoalInfo, GoalStatus};
use r2r::action_msgs::srv::CancelGoal;
use r2r::unique_identifier_msgs::msg::UUID;
use tokio::sync::Notify;

use crate::limits::{MAX_KEPT_RESULTS, MAX_QUEUED_REQUESTS};
use crate::ros::convert;

/// As long as rcl keeps a result.
const RESULT_LIFETIME: Duration = Duration::from_secs(10);
/// Each status message is a whole list, so listing every result would make a busy server quadratic.
const LISTED_RESULTS: usize = 16;

#[derive(Default)]
pub(super) struct Cancellation {
    /// Stops a search.
    pub(super) flag: Arc<AtomicBool>,
    /// Stops a wait for a thread, a map or a transform.
    pub(super) signal: Notify,
}

impl Cancellation {
    fn requested(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }
}

struct Running<Client> {
    info: GoalInfo,
    cancellation: Arc<Cancellation>,
    clients: Vec<Client>,
}

struct Finished<Outcome> {
    info: GoalInfo,
    status: i8,
    outcome: Outcome,
    at: Instant,
}

/// `Client` is whoever waits for a result.
pub(super) struct Goals<Outcome, Client> {
    running: Vec<Running<Client>>,
    /// The oldest first.
    finished: VecDeque<Finished<Outcome>>,
}

impl<Outcome: Clone, Client> Goals<Outcome, Client> {
    pub(super) fn new() -> Self {
        Self {
            running: Vec::new(),
            finished: VecDeque::new(),
        }
    }

    /// `None` rejects the goal.
    pub(super) fn accept(&mut self, info: &GoalInfo) -> Option<Arc<Cancellation>> {
        let known = self
            .running
            .iter()
            .any(|goal| goal.info.goal_id == info.goal_id);
        if known
            || self.result(&info.goal_id).is_some()
            || self.running.len() >= MAX_QUEUED_REQUESTS
        {
            return None;
        }
        let cancellation = Arc::<Cancellation>::default();
        self.running.push(Running {
            info: info.clone(),
            cancellation: cancellation.clone(),
            clients: Vec::new(),
        });
        Some(cancellation)
    }

    /// Returns the goal's final status and the clients that wait for it.
    pub(super) fn finish(
        &mut self,
        id: &UUID,
        succeeded: bool,
        outcome: Outcome,
    ) -> Option<(i8, Vec<Client>)> {
        let index = self
            .running
            .iter()
            .position(|goal| goal.info.goal_id == *id)?;
        let Running {
            info,
            cancellation,
            clients,
        } = self.running.remove(index);
        let status = match succeeded {
            _ if cancellation.requested() => GoalStatus::STATUS_CANCELED as i8,
            true => GoalStatus::STATUS_SUCCEEDED as i8,
            false => GoalStatus::STATUS_ABORTED as i8,
        };
        if self.finished.len() >= MAX_KEPT_RESULTS {
            self.finished.pop_front();
        }
        self.finished.push_back(Finished {
            info,
            status,
            outcome,
            at: Instant::now(),
        });
        Some((status, clients))
    }

    pub(super) fn result(&self, id: &UUID) -> Option<(i8, Outcome)> {
        let goal = self
            .finished
            .iter()
            .rev()
            .find(|goal| goal.info.goal_id == *id)?;
        Some((goal.status, goal.outcome.clone()))
    }

    /// Keeps the client until the goal finishes, or hands it back if the goal is not running.
    pub(super) fn wait(&mut self, id: &UUID, client: Client) -> Option<Client> {
        let Some(goal) = self
            .running
            .iter_mut()
            .find(|goal| goal.info.goal_id == *id)
        else {
            return Some(client);
        };
        goal.clients.push(client);
        None
    }

    /// An id picks that goal, a stamp all that were accepted by then, and neither picks all.
    pub(super) fn cancel(&self, which: &GoalInfo) -> CancelGoal::Response {
        let by_id = which.goal_id.uuid.iter().any(|byte| *byte != 0);
        let until = convert::time(&which.stamp);
        let picked = |info: &GoalInfo| {
            let by_time = if until.is_zero() {
                !by_id
            } else {
                convert::time(&info.stamp) <= until
            };
            by_time || info.goal_id == which.goal_id
        };
        let mut goals_canceling = Vec::new();
        for goal in self.running.iter().filter(|goal| picked(&goal.info)) {
            goal.cancellation.flag.store(true, Ordering::Relaxed);
            goal.cancellation.signal.notify_one();
            goals_canceling.push(goal.info.clone());
        }
        let return_code = if !goals_canceling.is_empty() || !by_id {
            CancelGoal::Response::ERROR_NONE as i8
        } else if self.result(&which.goal_id).is_some() {
            CancelGoal::Response::ERROR_GOAL_TERMINATED as i8
        } else {
            CancelGoal::Response::ERROR_UNKNOWN_GOAL_ID as i8
        };
        CancelGoal::Response {
            return_code,
            goals_canceling,
        }
    }

    /// Returns whether any result has expired.
    pub(super) fn expire(&mut self) -> bool {
        let expired = self
            .finished
            .partition_point(|goal| goal.at.elapsed() > RESULT_LIFETIME);
        self.finished.drain(..expired);
        expired > 0
    }

    pub(super) fn statuses(&self) -> Vec<GoalStatus> {
        let finished = self
            .finished
            .iter()
            .skip(self.finished.len().saturating_sub(LISTED_RESULTS));
        let finished = finished.map(|goal| GoalStatus {
            goal_info: goal.info.clone(),
            status: goal.status,
        });
        let running = self.running.iter().map(|goal| GoalStatus {
            goal_info: goal.info.clone(),
            status: if goal.cancellation.requested() {
                GoalStatus::STATUS_CANCELING as i8
            } else {
                GoalStatus::STATUS_EXECUTING as i8
            },
        });
        finished.chain(running).collect()
    }
}
