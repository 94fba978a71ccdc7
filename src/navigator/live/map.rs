//! The live map as its host sees it: inputs go in from any thread, and snapshots come out.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use super::base::{BaseMap, GridPatch, Source};
use super::builder::{Builder, POLL, Reload, read_map_file};
use super::inbox::Inbox;
use super::layer::{Layer, Name, Received, Unusable, expiry};
use super::mask::Mask;
use super::state::{MapState, Snapshot};
use crate::map::{Grid, Map, Obstacle};
use crate::navigator::failure::Failure;
use crate::navigator::host::{Header, Host, Input};
use crate::navigator::options::{Scope, Settings};
use crate::navigator::threads::{contain, lock};

/// Is told of the old snapshot and the new.
type Listener = Box<dyn Fn(Option<&Snapshot>, &Snapshot) + Send + Sync>;

/// Its setters do not block, and tell the host what they refuse. Their inputs count from the next
/// [`refresh`](Self::refresh), or at once while a thread is in [`follow`](Self::follow).
pub struct LiveMap {
    host: Arc<dyn Host>,
    settings: Mutex<Arc<Settings>>,
    inbox: Inbox,
    builder: Mutex<Builder>,
    /// Makes the builder's lock fair: a busy `follow` would otherwise starve other threads.
    turn: Mutex<()>,
    state: Mutex<MapState>,
    on_snapshot: Listener,
}

impl LiveMap {
    pub(crate) fn new(settings: Settings, host: Arc<dyn Host>, on_snapshot: Listener) -> Self {
        let state = MapState {
            building: !settings.node.map_file.is_empty(),
            ..MapState::default()
        };
        Self {
            builder: Mutex::new(Builder::new(&settings, host.clone())),
            host,
            settings: Mutex::new(Arc::new(settings)),
            inbox: Inbox::default(),
            turn: Mutex::default(),
            state: Mutex::new(state),
            on_snapshot,
        }
    }

    pub(crate) fn settings(&self) -> Arc<Settings> {
        lock(&self.settings).clone()
    }

    pub fn state(&self) -> MapState {
        lock(&self.state).clone()
    }

    /// The newest snapshot, whether or not it is fit to plan on.
    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        lock(&self.state).snapshot.clone()
    }

    /// The newest snapshot, unless it is stale or lacks something that forbids. It may lack the
    /// `ignored` layers.
    pub fn usable(&self, ignored: &[String]) -> Result<Arc<Snapshot>, Failure> {
        let (max_age, now) = (self.settings().node.max_map_age, self.host.run_time());
        lock(&self.state).usable(max_age, now, ignored)
    }

    /// Counts the inputs so far, for [`has_applied`](Self::has_applied).
    pub fn received(&self) -> u64 {
        self.inbox.peek().received
    }

    pub fn has_applied(&self, received: u64) -> bool {
        lock(&self.state).applied >= received
    }

    /// Names a layer that had arrived by then and still waits for its transform.
    pub fn awaited_layer(&self, by: Instant, ignored: &[String]) -> Option<String> {
        let pending = self.inbox.peek();
        let awaited = pending
            .arrivals
            .awaited(by)
            .find(|name| !name.is_among(ignored));
        awaited.map(Name::to_string)
    }

    /// Reads the `map_file` that the map was started with, if there is one. Blocks meanwhile.
    pub fn read_first_file(&self) {
        let settings = self.settings();
        if settings.node.map_file.is_empty() {
            return;
        }
        match read_map_file(&settings, &*self.host) {
            Ok(base) => self.replace_base(base),
            Err(reason) => {
                lock(&self.state).building = false;
                self.refuse_map(Source::File, &reason);
            }
        }
    }

    pub fn set_map(&self, map: Map, header: Header, source: Source) {
        self.replace_base(BaseMap::new(map, header, source, self.host.run_time()));
    }

    fn replace_base(&self, base: BaseMap) {
        let source = base.about.source;
        let outcome = self.inbox.update(|pending| -> Result<(), String> {
            pending.replace_base(base, self.host.now())?;
            let mut state = lock(&self.state);
            state.building = state.snapshot.is_none();
            Ok(())
        });
        if let Err(reason) = outcome {
            self.host.refused(source.input(), &reason);
        }
    }

    /// Reports a map that could not even be read.
    pub fn refuse_map(&self, source: Source, reason: &str) {
        self.host.refused(source.input(), reason);
        lock(&self.state).failure = Some(format!("{}: {reason}", source.name()));
        self.host.map_changed();
    }

    pub fn patch(&self, patch: GridPatch) {
        if let Err(reason) = (self.inbox).update(|pending| pending.patch(patch, &*self.host)) {
            self.host.refused(Input::Patches, &reason);
        }
    }

    /// Replaces what a costmap's layers and filters add to the grid's weights.
    pub(crate) fn set_painted_costs(&self, costs: Option<Grid>) {
        (self.inbox).update(|pending| pending.changes.painted_costs = Some(costs));
    }

    /// An empty `frame` is the map's.
    pub fn set_mask(&self, grid: Option<Grid>, frame: &str) {
        let frame = frame.to_owned();
        let mask = grid.map(|grid| Mask { grid, frame });
        (self.inbox).update(|pending| pending.changes.mask = Some(Ok(mask)));
    }

    /// Reports a malformed mask. Requests fail until the next one.
    pub fn refuse_mask(&self, cause: String) {
        self.host.refused(Input::Mask, &cause);
        (self.inbox).update(|pending| pending.changes.mask = Some(Err(cause)));
    }

    /// Reports a malformed layer. Requests fail until it is replaced, removed or expired.
    pub fn refuse_layer(&self, name: &str, lifetime: Duration, cause: String) {
        let name = Name::Reported(name.to_owned());
        name.refuse(&cause, &*self.host);
        let why = Unusable::refused(cause, expiry(lifetime, &*self.host));
        self.inbox.update(|pending| pending.fail_layer(name, why));
    }

    pub fn set_layer(&self, name: &str, layer: Layer) {
        self.receive([(Name::Reported(name.to_owned()), layer)]);
    }

    /// Replaces parts of what a laser has marked, all at once. Their names begin with "scan ".
    pub fn set_scan(&self, frame: &str, tiles: Vec<(String, Vec<Obstacle>)>) {
        self.receive(tiles.into_iter().map(|(name, obstacles)| {
            let mut layer = Layer {
                obstacles,
                ..Layer::default()
            };
            frame.clone_into(&mut layer.header.frame);
            (Name::Scanned(name), layer)
        }));
    }

    fn receive(&self, layers: impl IntoIterator<Item = (Name, Layer)>) {
        let (settings, host) = (self.settings(), &*self.host);
        self.inbox.update(|pending| {
            for (name, layer) in layers {
                let expiry = expiry(layer.lifetime, host);
                let received = Received { layer, expiry };
                if let Err(cause) = pending.layer(&name, received, &settings.node, host) {
                    name.refuse(&cause, host);
                    pending.fail_layer(name, Unusable::refused(cause, expiry));
                }
            }
        });
    }

    /// Places the layers whose transforms have come. A long build would outlast those.
    pub fn place_waiting(&self) {
        let settings = self.settings();
        if (self.inbox.peek()).place_waiting(&settings.node, &*self.host) {
            self.inbox.wake();
        }
    }

    /// For when the clock has jumped.
    pub fn forget_stamps(&self) {
        self.inbox.peek().forget_stamps();
    }

    fn builder(&self) -> MutexGuard<'_, Builder> {
        let _turn = lock(&self.turn);
        lock(&self.builder)
    }

    /// Applies all that has arrived, and any change of the zones file, on this thread.
    pub fn refresh(&self) {
        let builder = &mut self.builder();
        builder.doubt_zones();
        self.apply(builder, Instant::now(), false);
    }

    /// Applies inputs as they arrive, for ever.
    pub fn follow(&self) -> ! {
        loop {
            if let Err(panic) = contain(|| self.apply(&mut self.builder(), Instant::now(), false)) {
                (self.host).refused(Input::Grid, &format!("internal error: {panic}"));
            }
            let patience = self.builder().patience();
            let is_waiting = !self.inbox.peek().arrivals.is_empty();
            self.inbox.wait(if is_waiting { POLL } else { patience });
        }
    }

    /// Returns once the roadmap follows these settings. On an error nothing has changed.
    pub(crate) fn reconfigure(
        &self,
        new: Settings,
        is_named: &dyn Fn(&str) -> bool,
    ) -> Result<(), String> {
        let old = self.settings();
        let is_topics = (self.state().source).is_some_and(|source| source != Source::File);
        let reload = Reload {
            map: !new.node.map_file.is_empty()
                && (is_named("map_file") || (new.differs(&old, Scope::File) && !is_topics)),
            zones: is_named("zones_file") || (is_named("datum") && !new.zones.file.is_empty()),
        };
        if !(reload.map || reload.zones || new.differs(&old, Scope::Map)) {
            *lock(&self.settings) = Arc::new(new);
            return Ok(());
        }
        let builder = &mut self.builder();
        self.apply(builder, Instant::now(), false);
        let started = Instant::now();
        builder.reconfigure(&old, &new, reload)?;
        if reload.map {
            self.inbox.peek().settle_on(builder.base());
        }
        *lock(&self.settings) = Arc::new(new);
        self.apply(builder, started, reload.map);
        // What there is to poll may have changed.
        self.inbox.wake();
        Ok(())
    }

    /// Requests see none of the changes until all are done.
    fn apply(&self, builder: &mut Builder, started: Instant, has_read_file: bool) {
        self.place_waiting();
        let (changes, received) = self.inbox.take();
        let had_base = has_read_file || !changes.bases.is_empty();
        if !builder.apply(changes, &self.settings()) {
            self.inbox.peek().settle_on(builder.base());
        }
        let old = self.snapshot();
        let fresh = (builder.built())
            .and_then(|built| Snapshot::after(old.as_deref(), built, started.elapsed()));
        if let Some(fresh) = &fresh {
            if let Some(base) = builder.base().filter(|_| had_base) {
                fresh.announce(base.source);
            }
            (self.on_snapshot)(old.as_deref(), fresh);
        }
        let (pending, mut state) = (self.inbox.peek(), lock(&self.state));
        let faults = |state: &MapState| (state.hindrance.is_some(), state.left_out.len());
        let before = (faults(&state), state.applied);
        builder.report(&mut state);
        state.applied = received;
        let has_changed = fresh.is_some() || had_base || before != (faults(&state), received);
        state.snapshot = fresh.map(Arc::new).or(state.snapshot.take());
        if had_base {
            state.building = state.snapshot.is_none() && !pending.changes.bases.is_empty();
        }
        drop((pending, state));
        if has_changed {
            self.host.map_changed();
        }
    }
}
