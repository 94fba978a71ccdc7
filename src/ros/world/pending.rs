//! What has arrived since the builder last looked, merged so that it stays bounded.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use r2r::map_msgs::msg::OccupancyGridUpdate;

use super::overlay::{Key, Overlay};
use super::patches::{Patch, Patches};
use crate::limits::MAX_LAYERS;
use crate::ros::{convert, lock};
use crate::{Map, MapOptions};

pub(super) struct BaseMap {
    pub(super) map: Map,
    pub(super) about: AboutBase,
}

#[derive(Clone)]
pub(super) struct AboutBase {
    /// Empty for `global_frame`.
    pub(super) frame: String,
    pub(super) source: &'static str,
    pub(super) received: Instant,
    grid_size: Option<[usize; 2]>,
}

impl BaseMap {
    pub(super) fn new(map: Map, frame: &str, source: &'static str) -> Self {
        let grid_size = match &map {
            Map::Grid(grid) => Some([grid.width, grid.height]),
            Map::Polygons(_) => None,
        };
        let frame = convert::frame(frame).to_owned();
        Self {
            map,
            about: AboutBase {
                frame,
                source,
                received: Instant::now(),
                grid_size,
            },
        }
    }
}

pub(super) struct Reconfiguration {
    pub(super) options: MapOptions,
    pub(super) global_frame: String,
    /// The base map beside it is a new `map_file`, and they succeed or fail together.
    pub(super) load: bool,
    pub(super) done: mpsc::Sender<Result<(), String>>,
}

#[derive(Default)]
pub(super) struct Changes {
    pub(super) reconfiguration: Option<Reconfiguration>,
    pub(super) base: Option<BaseMap>,
    /// For `base` if there is one.
    pub(super) patches: Patches,
    /// `None` removes the overlay.
    pub(super) overlays: BTreeMap<Key, Option<Overlay>>,
}

#[derive(Default)]
pub(super) struct Pending {
    pub(super) changes: Changes,
    changed: bool,
    /// The newest base map, built or not, which is what a patch refers to.
    newest: Option<AboutBase>,
}

impl Pending {
    pub(super) fn replace_base(&mut self, base: BaseMap) {
        self.newest = Some(base.about.clone());
        self.changes.base = Some(base);
        self.changes.patches = Patches::default();
    }

    /// Goes back to the base map in use, after one that could not be built.
    pub(super) fn base_failed(&mut self, in_use: Option<&AboutBase>) {
        if self.changes.base.is_none() {
            self.newest = in_use.cloned();
            self.changes.patches = Patches::default();
        }
    }

    pub(super) fn patch(&mut self, update: OccupancyGridUpdate) -> Result<(), String> {
        let base = self.newest.as_ref().ok_or("there is no map to patch yet")?;
        let [columns, rows] = base
            .grid_size
            .ok_or("the map is made of polygons, not cells")?;
        let frame = convert::frame(&update.header.frame_id);
        if !frame.is_empty() && !base.frame.is_empty() && frame != base.frame {
            return Err(format!(
                "the patch is in the frame '{frame}', the grid in '{}'",
                base.frame
            ));
        }
        let OccupancyGridUpdate {
            x,
            y,
            width,
            height,
            data: cells,
            ..
        } = update;
        if u64::from(width) * u64::from(height) != cells.len() as u64 {
            return Err(format!(
                "a patch of {width} x {height} has {} cells",
                cells.len()
            ));
        }
        let fits = |from: i32, count: u32, size: usize| {
            from >= 0 && i64::from(from) + i64::from(count) <= size as i64
        };
        if !fits(x, width, columns) || !fits(y, height, rows) {
            return Err(format!(
                "a patch of {width} x {height} at cell ({x}, {y}) reaches outside the grid of {columns} x {rows}"
            ));
        }
        if !cells.is_empty() {
            self.changes.patches.push(Patch {
                x: x as usize,
                y: y as usize,
                width: width as usize,
                cells,
            });
        }
        Ok(())
    }

    pub(super) fn overlay(&mut self, key: Key, overlay: Option<Overlay>) -> Result<(), String> {
        let overlays = &mut self.changes.overlays;
        // Room to remove every layer and add as many.
        if key != Key::Mask && overlays.len() > 2 * MAX_LAYERS && !overlays.contains_key(&key) {
            return Err(format!("the limit of {MAX_LAYERS} layers is reached"));
        }
        overlays.insert(key, overlay);
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Inbox {
    pending: Mutex<Pending>,
    arrival: Condvar,
}

impl Inbox {
    pub(super) fn update<T>(&self, change: impl FnOnce(&mut Pending) -> T) -> T {
        let mut pending = lock(&self.pending);
        pending.changed = true;
        self.arrival.notify_one();
        change(&mut pending)
    }

    /// Waits for changes, but no longer than `patience`.
    pub(super) fn take(&self, patience: Duration) -> Changes {
        let waited = self
            .arrival
            .wait_timeout_while(lock(&self.pending), patience, |pending| !pending.changed);
        let (mut pending, _) = waited.unwrap_or_else(PoisonError::into_inner);
        pending.changed = false;
        std::mem::take(&mut pending.changes)
    }
}
