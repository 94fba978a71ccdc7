//! What has arrived since the builder last looked, put in order and merged so that it stays bounded.

use std::collections::BTreeMap;
use std::time::Duration;

use super::arrivals::{Arrivals, Target};
use super::base::{About, BaseMap, GridPatch, Source};
use super::history::History;
use super::layer::{Name, Received, Unusable, Update};
use super::mask::NextMask;
use super::patches::Patches;
use crate::limits::MAX_LAYERS;
use crate::map::{Grid, Map};
use crate::navigator::host::{Host, credible};
use crate::navigator::options::NodeOptions;

/// Base maps that wait: the newest, and one to fall back on if that cannot be built.
const MAX_BASES: usize = 2;

/// The patches to one base map.
#[derive(Default)]
pub(super) struct Patched {
    pub(super) patches: Patches,
    /// When the last of them arrived, in the clock's run time.
    pub(super) heard: Duration,
}

#[derive(Default)]
pub(super) struct Changes {
    /// For the base map in use.
    pub(super) patched: Patched,
    /// The oldest first.
    pub(super) bases: Vec<(BaseMap, Patched)>,
    pub(super) layers: BTreeMap<Name, Update>,
    pub(super) mask: Option<NextMask>,
    /// For the newest base map.
    pub(super) painted_costs: Option<Option<Grid>>,
}

#[derive(Default)]
pub(super) struct Pending {
    pub(super) changes: Changes,
    /// Counts the inputs so far.
    pub(super) received: u64,
    /// The newest base map, built or not, which is what a patch refers to.
    newest: Option<About>,
    history: History,
    pub(super) arrivals: Arrivals,
}

impl Pending {
    pub(super) fn replace_base(&mut self, mut base: BaseMap, now: Duration) -> Result<(), String> {
        self.history.check_stamps(now, self.newest.as_mut());
        base.about.header.stamp = credible(base.about.header.stamp, now);
        let mut patched = Patched::default();
        for patch in self.history.admit_map(&base.about, self.newest.as_ref())? {
            patched.patches.push(patch);
        }
        // A file's reader warns for itself.
        if let (Map::Grid(grid), Source::Grid) = (&base.map, base.about.source)
            && base.about.yaw() != self.newest.as_ref().and_then(About::yaw)
            && let Some(remark) = grid.remark_on_yaw()
        {
            tracing::warn!("In the new map, {remark}");
        }
        self.newest = Some(base.about.clone());
        if self.changes.bases.len() == MAX_BASES {
            self.changes.bases.remove(0);
        }
        self.changes.bases.push((base, patched));
        Ok(())
    }

    /// Makes patches refer to the base map in use, which is not the one that arrived last: that
    /// could not be built, or a file has replaced it.
    pub(super) fn settle_on(&mut self, in_use: Option<&About>) {
        let both = self.newest.as_ref().zip(in_use);
        if !both.is_some_and(|(newest, in_use)| newest.has_cells_of(in_use)) {
            self.changes.patched = Patched::default();
        }
        if self.changes.bases.is_empty() {
            self.newest = in_use.cloned();
        }
    }

    pub(super) fn patch(&mut self, mut patch: GridPatch, host: &dyn Host) -> Result<(), String> {
        patch.validate()?;
        let (now, arrival) = (host.now(), host.run_time());
        self.history.check_stamps(now, self.newest.as_mut());
        patch.header.stamp = credible(patch.header.stamp, now);
        let grid = self.newest.as_ref();
        if let Some(effect) = self.history.admit_patch(patch, grid, arrival)? {
            let newest = self.changes.bases.last_mut();
            let patched = newest.map_or(&mut self.changes.patched, |(_, patched)| patched);
            patched.patches.push(effect);
            patched.heard = arrival;
        }
        Ok(())
    }

    /// Stamps from before a jump of the clock order nothing.
    pub(super) fn forget_stamps(&mut self) {
        self.history = History::default();
        if let Some(newest) = &mut self.newest {
            newest.header.stamp = Duration::ZERO;
        }
    }

    pub(super) fn layer(
        &mut self,
        name: &Name,
        mut received: Received,
        options: &NodeOptions,
        host: &dyn Host,
    ) -> Result<(), String> {
        let layers = &mut self.changes.layers;
        // Room to remove every layer and add as many.
        if layers.len() > 2 * MAX_LAYERS && !layers.contains_key(name) {
            return Err(format!("the limit of {MAX_LAYERS} layers is reached"));
        }
        let stamp = &mut received.layer.header.stamp;
        *stamp = credible(*stamp, host.now());
        let target = target(self.newest.as_ref(), options, host);
        if let Some(placed) = self.arrivals.receive(name, received, target)? {
            layers.insert(name.clone(), placed);
        }
        Ok(())
    }

    /// Takes the place of every earlier version of the layer.
    pub(super) fn fail_layer(&mut self, name: Name, why: Unusable) {
        self.arrivals.forget(&name);
        let layers = &mut self.changes.layers;
        if layers.len() <= 3 * MAX_LAYERS || layers.contains_key(&name) {
            layers.insert(name, Update::Fail(why));
        }
    }

    /// Returns whether any layer's wait is over.
    pub(super) fn place_waiting(&mut self, options: &NodeOptions, host: &dyn Host) -> bool {
        let ready = (self.arrivals).take_ready(target(self.newest.as_ref(), options, host));
        let any = !ready.is_empty();
        self.changes.layers.extend(ready);
        self.received += u64::from(any);
        any
    }
}

fn target<'a>(map: Option<&'a About>, options: &'a NodeOptions, host: &'a dyn Host) -> Target<'a> {
    Target {
        frame: map.map_or(&options.global_frame, |map| {
            map.frame(&options.global_frame)
        }),
        tolerance: options.transform_tolerance,
        has_map: map.is_some(),
        host,
    }
}
