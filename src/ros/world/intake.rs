//! Checks map messages and merges them into the inbox, in the order of their arrival.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use r2r::WrappedTypesupport;
use r2r::cdt_planner::msg::{ObstacleLayer, PolygonMap};
use r2r::map_msgs::msg::OccupancyGridUpdate;
use r2r::nav_msgs::msg::OccupancyGrid;

use super::overlay::{Content, Key, Overlay};
use super::pending::{BaseMap, Inbox};
use super::twins::{Subscription, Twins};
use super::{load_file, refuse_map};
use crate::Map;
use crate::limits::MAX_LAYERS;
use crate::ros::endpoints::{Endpoints, latched, volatile};
use crate::ros::{Shared, StartError, contain, convert, spawn_thread};

/// Past this many unchecked messages, more wait in the middleware.
const BACKLOG: usize = 16;
/// A burst of patches or layers that the middleware holds for us.
const EDIT_DEPTH: usize = 2 * MAX_LAYERS;

type Job = Box<dyn FnOnce(&mut Intake) + Send>;

struct Intake {
    shared: Arc<Shared>,
    inbox: Arc<Inbox>,
    twins: HashMap<&'static str, Twins>,
}

pub(super) fn start(
    endpoints: &mut Endpoints,
    shared: &Arc<Shared>,
    inbox: &Arc<Inbox>,
) -> Result<(), StartError> {
    let (queue, jobs) = mpsc::sync_channel::<Job>(BACKLOG);
    let mut intake = Intake {
        shared: shared.clone(),
        inbox: inbox.clone(),
        twins: HashMap::new(),
    };
    let file = shared.settings().map_file.clone();
    shared
        .map
        .send_modify(|map| map.building = !file.is_empty());
    spawn_thread("intake", move || {
        if !file.is_empty() {
            intake.load(&file);
        }
        jobs.iter().for_each(|job| job(&mut intake));
    })?;

    let mut inputs = Inputs { endpoints, queue };
    inputs.latchable("map", grid_fingerprint, |intake, message: OccupancyGrid| {
        let frame = message.header.frame_id.clone();
        intake.base("map", &frame, convert::grid(message).map(Map::Grid))
    })?;
    inputs.latchable(
        "polygon_map",
        polygons_fingerprint,
        |intake, message: PolygonMap| {
            intake.base(
                "polygon_map",
                &message.header.frame_id,
                convert::polygon_map(&message).map(Map::Polygons),
            )
        },
    )?;
    inputs.latchable("keepout_filter_mask", grid_fingerprint, Intake::mask)?;
    inputs.edits("map_updates", |intake, message: OccupancyGridUpdate| {
        intake.inbox.update(|pending| pending.patch(message))
    })?;
    inputs.edits("obstacles", Intake::layer)?;
    Ok(())
}

type Accept<T> = fn(&Intake, T) -> Result<(), String>;

struct Inputs<'a> {
    endpoints: &'a mut Endpoints,
    queue: mpsc::SyncSender<Job>,
}

impl Inputs<'_> {
    fn edits<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        topic: &'static str,
        accept: Accept<T>,
    ) -> r2r::Result<()> {
        let queue = self.queue.clone();
        self.endpoints
            .subscribe(topic, volatile(EDIT_DEPTH), move |message| {
                let _ = queue.send(Box::new(move |intake| {
                    intake.accept(topic, message, accept)
                }));
            })
    }

    /// A volatile subscription misses what was latched earlier, and a latched one cannot hear a
    /// volatile publisher.
    fn latchable<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        topic: &'static str,
        fingerprint: fn(&T) -> u64,
        accept: Accept<T>,
    ) -> r2r::Result<()> {
        // Room for a good map and a bad one right behind it.
        for (qos, subscription) in [
            (latched(2), Subscription::Latched),
            (volatile(2), Subscription::Volatile),
        ] {
            let queue = self.queue.clone();
            self.endpoints.subscribe(topic, qos, move |message| {
                let arrival = Instant::now();
                let _ = queue.send(Box::new(move |intake| {
                    let twins = intake.twins.entry(topic).or_default();
                    if !twins.is_second_copy(fingerprint(&message), subscription, arrival) {
                        intake.accept(topic, message, accept);
                    }
                }));
            })?;
        }
        Ok(())
    }
}

fn fingerprint(content: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    hasher.finish()
}

fn grid_fingerprint(grid: &OccupancyGrid) -> u64 {
    fingerprint((format!("{:?}{:?}", grid.header, grid.info), &grid.data))
}

fn polygons_fingerprint(map: &PolygonMap) -> u64 {
    let outlines = map
        .obstacles
        .iter()
        .map(|obstacle| (obstacle.kind, &obstacle.points));
    let shapes = outlines.chain([(0, &map.boundary)]).map(|(kind, points)| {
        fingerprint((
            kind,
            points
                .iter()
                .map(|point| [point.x, point.y].map(f64::to_bits))
                .collect::<Vec<_>>(),
        ))
    });
    fingerprint((format!("{:?}", map.header), shapes.collect::<Vec<_>>()))
}

impl Intake {
    fn accept<T>(&self, topic: &'static str, message: T, accept: Accept<T>) {
        if let Err(reason) = contain(|| accept(self, message)).flatten() {
            self.shared.health.refuse(topic, reason);
        }
    }

    fn load(&self, file: &str) {
        match contain(|| load_file(file)).flatten() {
            Ok(base) => self.inbox.update(|pending| pending.replace_base(base)),
            Err(reason) => {
                refuse_map(&self.shared, "map_file", &reason);
                self.shared.map.send_modify(|map| map.building = false);
            }
        }
    }

    fn base(
        &self,
        topic: &'static str,
        frame: &str,
        map: Result<Map, String>,
    ) -> Result<(), String> {
        match map {
            Ok(map) => self.inbox.update(|pending| {
                self.shared
                    .map
                    .send_modify(|map| map.building = map.snapshot.is_none());
                pending.replace_base(BaseMap::new(map, frame, topic));
            }),
            Err(reason) => refuse_map(&self.shared, topic, &reason),
        }
        Ok(())
    }

    fn mask(&self, message: OccupancyGrid) -> Result<(), String> {
        if message.info.width == 0 && message.info.height == 0 && message.data.is_empty() {
            return self.overlay(Key::Mask, None);
        }
        // A mask's stamp says when its file was loaded, not when its frame was measured.
        let header = convert::header(&message.header.frame_id, Duration::ZERO);
        let content = Content::Mask(convert::grid(message)?);
        self.overlay(
            Key::Mask,
            Some(Overlay {
                header,
                content,
                expiry: None,
            }),
        )
    }

    fn layer(&self, message: ObstacleLayer) -> Result<(), String> {
        let ObstacleLayer {
            header,
            name,
            obstacles,
            lifetime,
        } = message;
        let key = Key::Layer(name);
        let seconds =
            u64::try_from(lifetime.sec).map_err(|_| format!("{key}: the lifetime is negative"))?;
        convert::obstacles(&obstacles).map_err(|cause| format!("{key}: {cause}"))?;
        let lifetime = Duration::new(seconds, lifetime.nanosec);
        let expiry =
            (!lifetime.is_zero()).then(|| self.shared.clock.run_time().saturating_add(lifetime));
        let overlay = (!obstacles.is_empty()).then_some(Overlay {
            header,
            content: Content::Layer(obstacles),
            expiry,
        });
        self.overlay(key, overlay)
    }

    fn overlay(&self, key: Key, mut overlay: Option<Overlay>) -> Result<(), String> {
        if let Some(overlay) = &mut overlay {
            // Now, because its frame may move while the builder is busy. The builder tries again
            // if this fails, and reports it.
            let frame = self
                .shared
                .snapshot()
                .map(|snapshot| snapshot.frame.clone());
            let frame = frame.unwrap_or_else(|| self.shared.settings().global_frame.clone());
            let _ = overlay.move_into(&frame, &self.shared);
        }
        self.inbox.update(|pending| pending.overlay(key, overlay))
    }
}
