//! Topics and services on r2r, without losing a message or a reply.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use futures_util::{FutureExt, Stream, StreamExt};
use r2r::{Publisher, QosProfile, ServiceRequest, WrappedServiceTypeSupport, WrappedTypesupport};
use tokio::sync::Semaphore;
use tokio::sync::oneshot::{self, error::TryRecvError};

use super::middleware;
use super::progress::Progress;
use crate::limits::{MAX_LAYERS, MAX_QUEUED_REQUESTS};
use crate::navigator::threads::{contain, lock};

pub(super) type StartError = Box<dyn std::error::Error>;

/// The longest that the node takes to notice a signal.
const SPIN_TIMEOUT: Duration = Duration::from_millis(200);
/// Each attempt waits 100 ms for the middleware to discover the client.
const REPLY_ATTEMPTS: usize = 25;
const REPLY_PAUSE: Duration = Duration::from_millis(100);
const MAX_WAITING_REPLIES: usize = 4 * MAX_QUEUED_REQUESTS;
/// The most messages that the middleware holds for one subscription: a burst of patches or layers.
pub(super) const MAX_DEPTH: usize = 2 * MAX_LAYERS;

pub(super) const fn volatile(depth: usize) -> QosProfile {
    QosProfile::default().keep_last(depth)
}

pub(super) const fn latched(depth: usize) -> QosProfile {
    volatile(depth).transient_local()
}

type Poll = Box<dyn FnMut(&mut r2r::Node) + Send>;

/// The r2r node and a handler for each of its inputs. Handlers must not block.
pub(super) struct Endpoints {
    pub(super) node: r2r::Node,
    polls: Vec<Poll>,
    pub(super) burst: Arc<Burst>,
}

/// A spin takes one message from each subscription, so a request can overtake the rest of a burst
/// of inputs in the middleware. This counts the spins that brought inputs.
#[derive(Default)]
pub(super) struct Burst {
    goes_on: AtomicBool,
    spins: Progress,
}

impl Burst {
    /// An input has come in this spin.
    pub(super) fn note(&self) {
        if !self.goes_on.swap(true, Ordering::Relaxed) {
            self.spins.enter();
        }
    }

    /// Returns whether the spin that has ended brought an input.
    fn end_spin(&self) -> bool {
        let goes_on = self.goes_on.swap(false, Ordering::Relaxed);
        (self.spins).leave_all_but(if goes_on { MAX_DEPTH as u64 } else { 0 });
        goes_on
    }

    /// Waits until the inputs that the middleware holds now have been handed on.
    pub(super) async fn taken(&self) {
        self.spins.caught_up().await;
    }
}

impl Endpoints {
    pub(super) fn new() -> Result<Self, StartError> {
        // r2r reports bad ROS arguments by panicking.
        let hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(|_| {}));
        let context = contain(r2r::Context::create);
        std::panic::set_hook(hook);
        let node = context.map(|context| r2r::Node::create(context?, "cdt_planner", ""));
        middleware::remove_profile();
        Ok(Self {
            node: node??,
            polls: Vec::new(),
            burst: Arc::default(),
        })
    }

    pub(super) fn publisher<T: WrappedTypesupport + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
    ) -> r2r::Result<Output<T>> {
        Ok(Output(Mutex::new(self.node.create_publisher(topic, qos)?)))
    }

    pub(super) fn subscribe<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
        handle: impl FnMut(T) + Send + 'static,
    ) -> r2r::Result<()> {
        let messages = self.node.subscribe(topic, qos)?;
        self.drain(messages, handle);
        Ok(())
    }

    pub(super) fn serve<S: WrappedServiceTypeSupport + 'static>(
        &mut self,
        name: &str,
        mut handle: impl FnMut(S::Request, Reply<S>) + Send + 'static,
    ) -> r2r::Result<()> {
        // Deeper than our own queue, so that a request too many is refused instead of lost.
        let qos = volatile(2 * MAX_QUEUED_REQUESTS);
        let requests = self.node.create_service::<S>(name, qos)?;
        let outbox = Arc::new(Outbox {
            places: Semaphore::new(MAX_WAITING_REPLIES),
            turn: tokio::sync::Mutex::default(),
        });
        self.drain(requests, move |mut request| {
            let message = std::mem::take(&mut request.message);
            handle(
                message,
                Reply {
                    request,
                    outbox: outbox.clone(),
                },
            );
        });
        Ok(())
    }

    /// Calls `poll` after every spin.
    pub(super) fn poll(&mut self, poll: impl FnMut(&mut r2r::Node) + Send + 'static) {
        self.polls.push(Box::new(poll));
    }

    /// r2r's streams drop what exceeds ten messages. A spin adds at most one to each, so emptying
    /// them after every spin leaves the queueing to the middleware, whose depth we choose.
    fn drain<T>(
        &mut self,
        mut stream: impl Stream<Item = T> + Unpin + Send + 'static,
        mut handle: impl FnMut(T) + Send + 'static,
    ) {
        self.poll(move |_| {
            while let Some(item) = take_ready(&mut stream) {
                handle(item);
            }
        });
    }

    /// Delivers messages until the sender of `running` is dropped.
    pub(super) fn spin(mut self, mut running: oneshot::Receiver<()>) {
        while running.try_recv() == Err(TryRecvError::Empty) {
            let is_busy = self.burst.end_spin();
            self.node.spin_once(if is_busy {
                Duration::ZERO
            } else {
                SPIN_TIMEOUT
            });
            for poll in &mut self.polls {
                if let Err(panic) = contain(|| poll(&mut self.node)) {
                    tracing::error!("Internal error while handling a message: {panic}");
                }
            }
        }
    }
}

pub(super) fn take_ready<T>(stream: &mut (impl Stream<Item = T> + Unpin)) -> Option<T> {
    stream.next().now_or_never().flatten()
}

/// A publisher that threads can share.
pub(super) struct Output<T: WrappedTypesupport>(Mutex<Publisher<T>>);

impl<T: WrappedTypesupport + 'static> Output<T> {
    /// With keep-last history, publishing fails only once the node is shutting down.
    pub(super) fn publish(&self, message: &T) {
        let _ = lock(&self.0).publish(message);
    }

    pub(super) fn subscribers(&self) -> usize {
        lock(&self.0)
            .get_inter_process_subscription_count()
            .unwrap_or(0)
    }
}

/// The way back to the client of one request.
pub(super) struct Reply<S: WrappedServiceTypeSupport> {
    request: ServiceRequest<S>,
    outbox: Arc<Outbox>,
}

/// The replies of one service that wait to be sent.
struct Outbox {
    places: Semaphore,
    /// A service sends one reply at a time; waiting here takes no thread.
    turn: tokio::sync::Mutex<()>,
}

impl<S: WrappedServiceTypeSupport<Response: Send + Sync> + 'static> Reply<S> {
    pub(super) fn send(self, response: S::Response) {
        self.send_with(move || response.clone());
    }

    /// Sends from another thread: a new client's request can arrive before the middleware has
    /// found the way back, and sending then blocks, fails and has to be repeated.
    pub(super) fn send_with(self, response: impl Fn() -> S::Response + Send + Sync + 'static) {
        let Self { request, outbox } = self;
        let response = Arc::new(response);
        tokio::spawn(async move {
            let Ok(_place) = outbox.places.try_acquire() else {
                tracing::warn!("Dropping a reply: {MAX_WAITING_REPLIES} others wait to be sent");
                return;
            };
            for _ in 0..REPLY_ATTEMPTS {
                let (request, response) = (request.clone(), response.clone());
                let turn = outbox.turn.lock().await;
                let sent = tokio::task::spawn_blocking(move || request.respond(response())).await;
                drop(turn);
                if !matches!(sent, Ok(Err(r2r::Error::RCL_RET_TIMEOUT))) {
                    return;
                }
                tokio::time::sleep(REPLY_PAUSE).await;
            }
            tracing::warn!("A client went away before its reply could be sent");
        });
    }
}
