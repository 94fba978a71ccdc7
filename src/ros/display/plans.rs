//! `~/plan`: the latest request, planned again when the map or a parameter changes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use r2r::nav_msgs::msg::Path;
use tokio::sync::watch;
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use crate::ros::endpoints::Output;
use crate::ros::planning::{Planned, Planning};

/// Display work rests this many times as long as it took, which leaves the cores to clients.
const REST: u32 = 4;
const LONGEST_REST: Duration = Duration::from_secs(1);
/// RViz forgets the path when it is reset, and tells nobody.
const REPEAT: Duration = Duration::from_secs(3);

pub(super) type Shown = Option<Arc<Planned>>;

pub(super) async fn show(
    planning: Arc<Planning>,
    topic: Output<Path>,
    shown: watch::Sender<Shown>,
) {
    let (shared, topic) = (&planning.shared, Arc::new(topic));
    let (mut requests, mut maps, mut settings) = (
        planning.latest.subscribe(),
        shared.map_changes.subscribe(),
        shared.settings.subscribe(),
    );
    loop {
        let is_repeat = tokio::select! {
            _ = requests.changed() => false,
            _ = maps.changed() => false,
            _ = settings.changed() => false,
            () = sleep(REPEAT) => topic.subscribers() > 0,
        };
        let Some(latest) = requests.borrow_and_update().clone() else {
            continue;
        };
        let before = (shown.borrow().clone()).filter(|shown| shown.number == latest.number);
        let mut planned = before.clone().unwrap_or(latest);
        let started = Instant::now();
        let revision = planning.inputs.usable(&planned.request.ignore_layers).ok();
        let revision = revision.map(|snapshot| snapshot.revision);
        if planned.revision != revision || !Arc::ptr_eq(&planned.settings, &shared.settings()) {
            planned = Arc::new(planning.replan(&planned).await);
        }
        if before.is_none_or(|before| !Arc::ptr_eq(&before, &planned)) {
            shown.send_replace(Some(planned.clone()));
        } else if !is_repeat {
            continue;
        }
        let topic = topic.clone();
        let _ = spawn_blocking(move || topic.publish(&planned.answer.path_message())).await;
        sleep((started.elapsed() * REST).min(LONGEST_REST)).await;
    }
}
