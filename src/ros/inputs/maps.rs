//! Checks maps, patches, masks and layers on a thread of its own, and hands them to the live map.

use std::collections::HashMap;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use r2r::cdt_planner::msg::{ObstacleLayer, PolygonMap};
use r2r::nav_msgs::msg::OccupancyGrid;
use r2r::{QosProfile, WrappedTypesupport};

use super::fingerprint::Fingerprint;
use crate::Map;
use crate::navigator::threads::{contain, spawn_thread};
use crate::navigator::{Copies, Header, LiveMap, Source};
use crate::ros::convert;
use crate::ros::endpoints::{Burst, Endpoints, MAX_DEPTH, StartError, latched, volatile};
use crate::ros::shared::Shared;

/// Past this many unchecked messages, more wait in the middleware.
const BACKLOG: usize = 16;
/// Room for a good map and a bad one right behind it.
const MAP_DEPTH: usize = 2;
const TIDYING_PERIOD: Duration = Duration::from_secs(10);

type Job = Box<dyn FnOnce(&mut Intake) + Send>;
type Accept<T> = fn(&LiveMap, T);

pub(crate) fn follow_maps(
    endpoints: &mut Endpoints,
    shared: &Arc<Shared>,
) -> Result<(), StartError> {
    let builder = shared.clone();
    spawn_thread("builder", move || builder.navigator.map.follow())?;
    let (queue, jobs) = mpsc::sync_channel::<Job>(BACKLOG);
    let mut intake = Intake {
        shared: shared.clone(),
        copies: HashMap::new(),
        tidied: Instant::now(),
    };
    spawn_thread("intake", move || {
        for job in jobs {
            job(&mut intake);
            intake.shared.intake.leave();
        }
    })?;
    let queue = Queue {
        jobs: queue,
        burst: endpoints.burst.clone(),
        shared: shared.clone(),
    };
    queue.push(|intake| intake.shared.navigator.map.read_first_file());

    // A volatile subscription misses what was latched earlier, a latched one cannot hear a volatile
    // publisher, and neither hears a best-effort one, for which reliability has to be given up.
    let for_maps = [latched(MAP_DEPTH), volatile(MAP_DEPTH)];
    let lossy = volatile(MAX_DEPTH).best_effort();
    let for_layers = [latched(MAX_DEPTH), volatile(MAX_DEPTH), lossy];
    let mut inputs = Inputs { endpoints, queue };
    inputs.subscribe("map", &for_maps, accept_grid)?;
    inputs.subscribe("polygon_map", &for_maps, accept_polygons)?;
    inputs.subscribe("keepout_filter_mask", &for_maps, accept_mask)?;
    inputs.subscribe("obstacles", &for_layers, accept_layer)?;
    let Inputs { endpoints, queue } = inputs;
    endpoints.subscribe("map_updates", volatile(MAX_DEPTH), move |message| {
        queue.push(move |intake| {
            intake.accept("map_updates", message, |map, message| {
                map.patch(convert::patch(message))
            });
        });
    })?;
    Ok(())
}

struct Inputs<'a> {
    endpoints: &'a mut Endpoints,
    queue: Queue,
}

#[derive(Clone)]
struct Queue {
    jobs: mpsc::SyncSender<Job>,
    burst: Arc<Burst>,
    shared: Arc<Shared>,
}

impl Queue {
    fn push(&self, job: impl FnOnce(&mut Intake) + Send + 'static) {
        self.burst.note();
        self.shared.intake.enter();
        let _ = self.jobs.send(Box::new(job));
    }
}

impl Inputs<'_> {
    fn subscribe<T: WrappedTypesupport + Fingerprint + Send + 'static>(
        &mut self,
        topic: &'static str,
        qualities: &[QosProfile],
        accept: Accept<T>,
    ) -> r2r::Result<()> {
        for (subscription, qos) in qualities.iter().cloned().enumerate() {
            let queue = self.queue.clone();
            self.endpoints.subscribe(topic, qos, move |message: T| {
                let arrival = Instant::now();
                queue.push(move |intake| {
                    let copies = intake.copies_of(topic, message.subject(), arrival);
                    if !copies.is_copy(message.fingerprint(), subscription, arrival) {
                        intake.accept(topic, message, accept);
                    }
                });
            })?;
        }
        Ok(())
    }
}

struct Intake {
    shared: Arc<Shared>,
    copies: HashMap<(&'static str, u64), Copies>,
    tidied: Instant,
}

impl Intake {
    fn copies_of(&mut self, topic: &'static str, subject: u64, now: Instant) -> &mut Copies {
        if now.duration_since(self.tidied) > TIDYING_PERIOD {
            self.copies.retain(|_, copies| !copies.is_over(now));
            self.tidied = now;
        }
        self.copies.entry((topic, subject)).or_default()
    }

    fn accept<T>(&self, topic: &'static str, message: T, accept: Accept<T>) {
        if let Err(panic) = contain(|| accept(&self.shared.navigator.map, message)) {
            self.shared
                .health
                .refuse(topic, format!("internal error: {panic}"));
        }
    }
}

fn set_base(map: &LiveMap, base: Result<Map, String>, header: Header, source: Source) {
    match base {
        Ok(base) => map.set_map(base, header, source),
        Err(reason) => map.refuse_map(source, &reason),
    }
}

fn accept_grid(map: &LiveMap, message: OccupancyGrid) {
    let header = convert::read_header(&message.header);
    let grid = convert::grid(message).map(Map::Grid);
    set_base(map, grid, header, Source::Grid);
}

fn accept_polygons(map: &LiveMap, message: PolygonMap) {
    let header = convert::read_header(&message.header);
    let polygons = convert::polygon_map(&message).map(Map::Polygons);
    set_base(map, polygons, header, Source::Polygons);
}

fn accept_mask(map: &LiveMap, message: OccupancyGrid) {
    let frame = convert::read_header(&message.header).frame;
    let is_removal = message.info.width == 0 && message.info.height == 0 && message.data.is_empty();
    match (!is_removal).then(|| convert::grid(message)).transpose() {
        Ok(grid) => map.set_mask(grid, &frame),
        Err(cause) => map.refuse_mask(cause),
    }
}

fn accept_layer(map: &LiveMap, message: ObstacleLayer) {
    match convert::layer(&message) {
        Ok(layer) => map.set_layer(&message.name, layer),
        Err(cause) => {
            let lifetime = convert::lifetime(&message).unwrap_or_default();
            map.refuse_layer(&message.name, lifetime, cause);
        }
    }
}
