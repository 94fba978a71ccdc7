//! Keeps the roadmap up to date. Messages are checked by `intake`, merged in `pending`, and applied
//! by `builder`, which swaps in a new snapshot. Each has its own thread, so no query waits.

mod builder;
mod indexer;
mod intake;
mod overlay;
mod patches;
mod pending;
mod placement;
mod twins;

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use pending::{BaseMap, Inbox, Reconfiguration};

use super::endpoints::Endpoints;
use super::parameters::Settings;
use super::{Shared, StartError, spawn_thread};
use crate::{Map, Roadmap};

/// The world at one moment, with every edit either whole or absent.
pub(super) struct Snapshot {
    pub(super) roadmap: Roadmap,
    pub(super) frame: String,
    /// Counts the changes since the start.
    pub(super) revision: u64,
    pub(super) build_time: Duration,
}

#[derive(Clone, Default)]
pub(super) struct MapState {
    pub(super) snapshot: Option<Arc<Snapshot>>,
    /// The first map has arrived and is being built.
    pub(super) building: bool,
    /// Why there is no first map, if one has been tried.
    failure: Option<String>,
    /// The input that the base map came from, and when.
    pub(super) source: &'static str,
    pub(super) received: Option<Instant>,
    pub(super) layers: usize,
    /// Names a layer or mask that is not in the roadmap for lack of a transform.
    pub(super) left_out: Option<String>,
}

impl MapState {
    pub(super) fn why_missing(&self) -> String {
        match &self.failure {
            _ if self.building => "the first map is still being built".into(),
            Some(failure) => format!("there is no map: {failure}"),
            None => {
                "there is no map yet: publish one on map or polygon_map, or set map_file".into()
            }
        }
    }
}

/// Changes how the roadmap is built.
pub(super) struct World(Arc<Inbox>);

pub(super) fn start(endpoints: &mut Endpoints, shared: &Arc<Shared>) -> Result<World, StartError> {
    let inbox = Arc::new(Inbox::default());
    let index_requests = indexer::start(shared)?;
    let builder = builder::Builder::new(shared, index_requests);
    let work = inbox.clone();
    spawn_thread("builder", move || builder.run(&work))?;
    intake::start(endpoints, shared, &inbox)?;
    Ok(World(inbox))
}

fn load_file(path: &str) -> Result<BaseMap, String> {
    let map = Map::load(path).map_err(|error| error.to_string())?;
    Ok(BaseMap::new(map, "", "map_file"))
}

fn refuse_map(shared: &Shared, source: &'static str, reason: &str) {
    shared.health.refuse(source, reason);
    shared
        .map
        .send_modify(|map| map.failure = Some(format!("{source}: {reason}")));
}

impl World {
    /// Blocks until the roadmap follows these settings. On an error nothing has changed.
    pub(super) fn reconfigure(&self, settings: &Settings, load: bool) -> Result<(), String> {
        let base = load.then(|| load_file(&settings.map_file)).transpose()?;
        let (done, outcome) = mpsc::channel();
        self.0.update(|pending| {
            if let Some(base) = base {
                pending.replace_base(base);
            }
            pending.changes.reconfiguration = Some(Reconfiguration {
                options: settings.map_options,
                global_frame: settings.global_frame.clone(),
                load,
                done,
            });
        });
        outcome
            .recv()
            .unwrap_or_else(|_| Err("internal error while rebuilding the roadmap".into()))
    }
}
