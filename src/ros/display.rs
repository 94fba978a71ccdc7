//! What RViz sends and shows: `goal_pose` and `initialpose` in, `~/plan` and `~/markers` out.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use r2r::geometry_msgs::msg::{PoseStamped, PoseWithCovarianceStamped};
use r2r::nav_msgs::msg::Path;
use r2r::visualization_msgs::msg::MarkerArray;
use tokio::sync::watch;
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use super::endpoints::{Endpoints, Output, latched, volatile};
use super::markers;
use super::planning::{Planned, Planning, Request, Start};
use super::shared::Shared;
use crate::navigator::threads::lock;

/// Display work rests this many times as long as it took, which leaves the cores to clients.
const REST: u32 = 4;
const LONGEST_REST: Duration = Duration::from_secs(1);
/// r2r has no event for a new subscriber.
const SUBSCRIBER_POLL: Duration = Duration::from_millis(200);

type Shown = Option<Arc<Planned>>;

pub(super) fn start(endpoints: &mut Endpoints, planning: &Arc<Planning>) -> r2r::Result<()> {
    let (shown, to_draw) = watch::channel(None);
    tokio::spawn(show_plans(
        planning.clone(),
        endpoints.publisher("~/plan", latched(1))?,
        shown,
    ));
    tokio::spawn(show_markers(
        planning.shared.clone(),
        endpoints.publisher("~/markers", latched(1))?,
        to_draw,
    ));
    follow_clicks(endpoints, planning)
}

#[derive(Default)]
struct Clicks {
    start: Start,
    goal: Option<PoseStamped>,
}

fn follow_clicks(endpoints: &mut Endpoints, planning: &Arc<Planning>) -> r2r::Result<()> {
    let (planning, clicks) = (planning.clone(), Arc::new(Mutex::new(Clicks::default())));
    let click = move |change: &dyn Fn(&mut Clicks)| {
        let mut clicks = lock(&clicks);
        change(&mut clicks);
        let Some(goal) = clicks.goal.clone() else {
            return;
        };
        let request = Request {
            start: clicks.start.clone(),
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
    };
    // A click is kept for as long as the next takes, so it cannot depend on its stamp.
    let timeless = |mut pose: PoseStamped| {
        pose.header.stamp = Default::default();
        pose
    };
    let click_start = click.clone();
    endpoints.subscribe(
        "initialpose",
        volatile(10),
        move |message: PoseWithCovarianceStamped| {
            let pose = timeless(PoseStamped {
                header: message.header,
                pose: message.pose.pose,
            });
            click_start(&|clicks| clicks.start = Start::RobotOr(pose.clone()));
        },
    )?;
    endpoints.subscribe("goal_pose", volatile(10), move |goal: PoseStamped| {
        click(&|clicks| clicks.goal = Some(timeless(goal.clone())));
    })
}

async fn show_plans(planning: Arc<Planning>, topic: Output<Path>, shown: watch::Sender<Shown>) {
    let (shared, topic) = (&planning.shared, Arc::new(topic));
    let (mut requests, mut maps, mut settings) = (
        planning.latest.subscribe(),
        shared.map_changes.subscribe(),
        shared.settings.subscribe(),
    );
    loop {
        tokio::select! {
            _ = requests.changed() => {}
            _ = maps.changed() => {}
            _ = settings.changed() => {}
        }
        let Some(latest) = requests.borrow_and_update().clone() else {
            continue;
        };
        let before = shown
            .borrow()
            .clone()
            .filter(|shown| shown.number == latest.number);
        let mut planned = before.clone().unwrap_or(latest);
        let started = Instant::now();
        let usable = shared.navigator.map.usable().ok();
        let revision = usable.map(|snapshot| snapshot.revision);
        if planned.revision != revision || !Arc::ptr_eq(&planned.settings, &shared.settings()) {
            planned = Arc::new(planning.replan(&planned).await);
        } else if before.is_some() {
            continue;
        }
        shown.send_replace(Some(planned.clone()));
        let topic = topic.clone();
        let _ = spawn_blocking(move || topic.publish(&planned.answer.path_message())).await;
        sleep((started.elapsed() * REST).min(LONGEST_REST)).await;
    }
}

async fn show_markers(
    shared: Arc<Shared>,
    topic: Output<MarkerArray>,
    mut shown: watch::Receiver<Shown>,
) {
    let topic = Arc::new(topic);
    let mut settings = shared.settings.subscribe();
    let mut last_drawn = None;
    loop {
        sleep(SUBSCRIBER_POLL).await;
        let Some(snapshot) = shared.snapshot().filter(|_| topic.subscribers() > 0) else {
            // A subscriber that is not latched needs a new message.
            last_drawn = None;
            continue;
        };
        let drawn = Some((snapshot.revision, topic.subscribers()));
        if drawn == last_drawn
            && !shown.has_changed().unwrap_or(false)
            && !settings.has_changed().unwrap_or(false)
        {
            continue;
        }
        last_drawn = drawn;
        let (planned, clearance) = (
            shown.borrow_and_update().clone(),
            settings.borrow_and_update().clearance(),
        );
        let (topic, now, started) = (topic.clone(), shared.clock.now(), Instant::now());
        let draw = move || {
            // A path can only be traced through the roadmap that it was planned on.
            let answer = planned.as_ref().map(|planned| {
                (
                    &*planned.answer,
                    planned.revision == Some(snapshot.revision),
                )
            });
            topic.publish(&markers::draw(&snapshot, answer, clearance, now));
        };
        let _ = spawn_blocking(draw).await;
        sleep((started.elapsed() * REST).min(LONGEST_REST)).await;
    }
}
