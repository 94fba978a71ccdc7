//! `~/markers`: sends what the board says, while someone listens.

use std::sync::Arc;
use std::time::{Duration, Instant};

use r2r::geometry_msgs::msg::{Point, PoseStamped, Vector3};
use r2r::std_msgs::msg::{ColorRGBA, Header};
use r2r::visualization_msgs::msg::{Marker, MarkerArray};
use tokio::sync::watch;
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use super::plans::Shown;
use crate::navigator::Snapshot;
use crate::render::markers::{self, Board, Request, Scene, Update};
use crate::ros::convert;
use crate::ros::endpoints::Output;
use crate::ros::planning::{Locator, Planned};
use crate::ros::shared::Shared;

/// r2r has no event for a new subscriber.
const POLL: Duration = Duration::from_millis(200);
const NO_START: &str = "There is no robot in TF to start from: click 2D Pose Estimate.";

pub(super) async fn show(
    shared: Arc<Shared>,
    topic: Output<MarkerArray>,
    mut plans: watch::Receiver<Shown>,
    mut starts: watch::Receiver<Option<PoseStamped>>,
) {
    let (topic, mut settings) = (Arc::new(topic), shared.settings.subscribe());
    let mut request = Arc::new(Request::new(&shared.settings()));
    let mut board = Board::default();
    loop {
        sleep(POLL).await;
        let viewers = topic.subscribers();
        let Some(snapshot) = shared.snapshot().filter(|_| viewers > 0) else {
            board = Board::default();
            continue;
        };
        if let Some(Some(planned)) = news(&mut plans) {
            request = Arc::new(answered(&planned, &snapshot));
        }
        let has_new_options = news(&mut settings).is_some() && request.outcome.is_none();
        if news(&mut starts).is_some() || has_new_options {
            let start = starts.borrow().clone();
            request = Arc::new(unasked(&shared, start, &snapshot.frame).await);
        }

        let (topic, request, now) = (topic.clone(), request.clone(), shared.clock.now());
        let draw = move || {
            let scene = Scene {
                snapshot: &snapshot,
                request: &request,
                viewers,
            };
            if let Some(update) = board.update(scene, Instant::now()) {
                topic.publish(&marker_array(
                    &update,
                    &convert::header(&snapshot.frame, now),
                ));
            }
            board
        };
        board = spawn_blocking(draw).await.unwrap_or_default();
    }
}

fn news<T: Clone>(source: &mut watch::Receiver<T>) -> Option<T> {
    let value = source.borrow_and_update();
    value.has_changed().then(|| value.clone())
}

fn answered(planned: &Planned, snapshot: &Snapshot) -> Request {
    let mut outcome = (planned.answer.outcome.as_ref())
        .map(|route| route.path.clone())
        .map_err(Clone::clone);
    if let Err(failure) = &mut outcome
        && planned.ends.lacks_robot
    {
        failure.message = NO_START.into();
    }
    let mut request = Request::new(&planned.options);
    (request.start, request.goal) = (planned.ends.start, planned.ends.goal);
    request.outcome = Some(outcome);
    request.is_current = planned.revision == Some(snapshot.revision);
    request
}

/// What there is to show before the first goal.
async fn unasked(shared: &Shared, start: Option<PoseStamped>, frame: &str) -> Request {
    let mut request = Request::new(&shared.settings());
    if let Some(start) = start {
        request.start = Locator::new(shared, frame).locate(&start).await.ok();
    }
    request
}

pub(crate) fn marker_array(update: &Update, header: &Header) -> MarkerArray {
    let delete_all = update.deletes_all.then(|| Marker {
        header: header.clone(),
        action: Marker::DELETEALL as i32,
        ..Marker::default()
    });
    let markers = update
        .markers
        .iter()
        .map(|marker| marker_message(marker, header));
    MarkerArray {
        markers: delete_all.into_iter().chain(markers).collect(),
    }
}

fn marker_message(marker: &markers::Marker, header: &Header) -> Marker {
    let ([x, y, z], [r, g, b, a]) = (marker.scale, marker.color);
    let mut message = Marker {
        header: header.clone(),
        ns: marker.namespace.into(),
        id: marker.id,
        type_: marker.kind as i32,
        action: if marker.is_empty() {
            Marker::DELETE as i32
        } else {
            Marker::ADD as i32
        },
        scale: Vector3 { x, y, z },
        color: ColorRGBA { r, g, b, a },
        points: marker
            .points
            .iter()
            .copied()
            .map(convert::point_message)
            .collect(),
        text: marker.text.clone(),
        ..Marker::default()
    };
    let [x, y, z] = marker.position;
    message.pose.position = Point { x, y, z };
    message
}
