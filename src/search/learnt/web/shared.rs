//! The webs of a few radii behind their lock. A search never waits for it, and does without.

use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{RwLock, RwLockReadGuard};

use super::store::Web;
use crate::search::space::ConfigSpace;

/// Learning stops once all webs of a map take this much.
const MOST_BYTES: usize = 64 << 20;
const MOST_WEBS: usize = 8;

#[derive(Debug)]
struct Entry {
    web: Web,
    /// Since room was last short.
    was_used: AtomicBool,
}

/// A panic under the lock leaves it unused for good.
#[derive(Debug)]
pub(in crate::search) struct Webs {
    entries: RwLock<Vec<Entry>>,
    most_bytes: usize,
}

impl Default for Webs {
    fn default() -> Self {
        Self::within(MOST_BYTES)
    }
}

pub(in crate::search) struct WebGuard<'a>(RwLockReadGuard<'a, Vec<Entry>>, usize);

impl Deref for WebGuard<'_> {
    type Target = Web;

    #[inline(always)]
    fn deref(&self) -> &Web {
        &self.0[self.1].web
    }
}

#[inline(always)]
fn place_of(entries: &[Entry], space: &ConfigSpace) -> Option<usize> {
    (entries.iter()).position(|entry| entry.web.radius == space.radius)
}

fn bytes_of(entries: &[Entry]) -> usize {
    entries.iter().map(|entry| entry.web.memory_bytes()).sum()
}

impl Webs {
    pub(super) fn within(most_bytes: usize) -> Self {
        Self {
            entries: RwLock::default(),
            most_bytes,
        }
    }

    pub(in crate::search::learnt) fn memory_bytes(&self) -> usize {
        self.entries.read().map_or(0, |entries| bytes_of(&entries))
    }

    /// The web of this disc, if there is one that describes its mesh.
    #[inline]
    pub(in crate::search) fn serving(&self, space: &ConfigSpace) -> Option<WebGuard<'_>> {
        self.of(space).filter(|web| web.describes(space.mesh))
    }

    #[inline]
    fn of(&self, space: &ConfigSpace) -> Option<WebGuard<'_>> {
        let entries = self.entries.try_read().ok()?;
        let place = place_of(&entries, space)?;
        let was_used = &entries[place].was_used;
        if !was_used.load(Ordering::Relaxed) {
            was_used.store(true, Ordering::Relaxed);
        }
        Some(WebGuard(entries, place))
    }

    /// Makes the disc's web describe its mesh, unless another search is reading the webs.
    #[inline]
    pub(in crate::search::learnt) fn follow(&self, space: &ConfigSpace) {
        if self.of(space).is_some_and(|web| !web.describes(space.mesh))
            && let Ok(mut entries) = self.entries.try_write()
            && let Some(place) = place_of(&entries, space)
            && !entries[place].web.describes(space.mesh)
        {
            entries[place].web.follow(space);
        }
    }

    /// Hands the disc's web to `teach`, with the bytes that it may grow to. A web that nobody has
    /// used since room was last short gives way.
    pub(super) fn extend(&self, space: &ConfigSpace, teach: impl FnOnce(&mut Web, usize)) {
        let Ok(mut entries) = self.entries.write() else {
            return;
        };
        let mut web = match place_of(&entries, space) {
            Some(place) => entries.swap_remove(place).web,
            None => Web::new(space),
        };
        if !web.describes(space.mesh) {
            web.follow(space);
        }
        web.tidy();
        if entries.len() == MOST_WEBS || bytes_of(&entries) + web.memory_bytes() >= self.most_bytes
        {
            entries.retain_mut(|entry| std::mem::take(entry.was_used.get_mut()));
        }
        if entries.len() < MOST_WEBS {
            teach(&mut web, self.most_bytes.saturating_sub(bytes_of(&entries)));
            let was_used = true.into();
            entries.push(Entry { web, was_used });
        }
    }
}
