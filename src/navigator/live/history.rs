//! Orders a grid and its patches by their stamps, since two topics keep no order.

use std::collections::VecDeque;
use std::time::Duration;

use super::base::{About, GridPatch};
use super::patches::Patch;
use crate::navigator::host::credible;

/// What is kept of the patches, in case an older grid or patch is still on its way.
const MAX_KEPT_BYTES: usize = 32 << 20;
const MAX_KEPT_PATCHES: usize = 4_096;
const MAX_KEPT_TIME: Duration = Duration::from_secs(60);
/// A grid that is this little older than the current one, and this little later, was overtaken by
/// it. Any other replaces it, as when a robot goes back to another floor's map.
const OVERTAKING_TIME: Duration = Duration::from_secs(5);

struct Kept {
    patch: GridPatch,
    /// In the clock's run time.
    arrival: Duration,
}

impl Kept {
    fn stamp(&self) -> Duration {
        self.patch.header.stamp
    }
}

/// The stamped patches since the grid.
#[derive(Default)]
pub(super) struct History {
    /// In the order of their stamps.
    kept: VecDeque<Kept>,
    /// The stamp of the newest patch that was let go. Nothing older can be put in its place.
    forgotten: Duration,
}

impl History {
    /// Stamps that were taken on trust may turn out to be from the far future, once the clock is
    /// known or has been set back.
    pub(super) fn check_stamps(&mut self, now: Duration, grid: Option<&mut About>) {
        self.kept
            .retain(|kept| !credible(kept.stamp(), now).is_zero());
        self.forgotten = credible(self.forgotten, now);
        if let Some(grid) = grid {
            grid.header.stamp = credible(grid.header.stamp, now);
        }
    }

    /// The patches to apply again to a map that arrives, or why the current one is more recent.
    pub(super) fn admit_map(
        &mut self,
        new: &About,
        current: Option<&About>,
    ) -> Result<Vec<Patch>, String> {
        let stamp = new.header.stamp;
        if stamp.is_zero() {
            *self = Self::default();
            return Ok(Vec::new());
        }
        self.forget(new.arrival);
        let current = current.filter(|current| current.has_cells_of(new));
        if let Some(current) = current {
            let behind = current.header.stamp.saturating_sub(stamp);
            let later = new.arrival.saturating_sub(current.arrival);
            if !behind.is_zero() && behind.max(later) <= OVERTAKING_TIME {
                return Err(format!(
                    "the grid is {behind:.2?} older than the one that arrived just before it"
                ));
            }
        }
        let is_repeat = current.is_some_and(|current| current.header.stamp == stamp);
        if stamp < self.forgotten {
            if is_repeat {
                return Err("the grid came again, and would undo the patches since".into());
            }
            tracing::warn!("The new grid is older than patches that are no longer kept");
        }
        self.forgotten = Duration::ZERO;
        // A publisher that never changes its stamp leaves only the order of arrival to go by.
        (self.kept).retain(|kept| kept.stamp() > stamp || (kept.stamp() == stamp && !is_repeat));
        let fitting = self.kept.iter().filter_map(|kept| kept.patch.on(new).ok());
        Ok(fitting.collect())
    }

    /// What a patch that arrives now does to the grid: newer patches keep their cells. `None`
    /// while there is no map for it.
    pub(super) fn admit_patch(
        &mut self,
        patch: GridPatch,
        grid: Option<&About>,
        arrival: Duration,
    ) -> Result<Option<Patch>, String> {
        let stamp = patch.header.stamp;
        if stamp.is_zero() {
            return Ok(Some(patch.on(grid.ok_or("there is no map to patch yet")?)?));
        }
        self.forget(arrival);
        let grid_stamp = grid.map_or(Duration::ZERO, |grid| grid.header.stamp);
        for (newer, what) in [(grid_stamp, "the grid"), (self.forgotten, "other patches")] {
            if stamp < newer {
                let behind = newer - stamp;
                return Err(format!("the patch is {behind:.2?} older than {what}"));
            }
        }
        (self.kept).retain(|kept| kept.stamp() > stamp || !kept.patch.has_window_of(&patch));
        let place = self.kept.partition_point(|kept| kept.stamp() <= stamp);
        let effect = grid.map(|grid| {
            let mut effect = patch.on(grid)?;
            for Kept { patch: newer, .. } in self.kept.range(place..) {
                if let Ok(corner) = newer.corner_on(grid) {
                    effect.overwrite(corner, newer.width as usize, &newer.cells);
                }
            }
            Ok(effect)
        });
        self.kept.insert(place, Kept { patch, arrival });
        effect.transpose().map_err(|cause: String| {
            format!("{cause}; it is kept in case its own grid is still on its way")
        })
    }

    fn forget(&mut self, run_time: Duration) {
        let mut bytes: usize = self.kept.iter().map(|kept| kept.patch.cells.len()).sum();
        while let Some(oldest) = self.kept.front()
            && ((bytes > MAX_KEPT_BYTES && self.kept.len() > 1)
                || self.kept.len() >= MAX_KEPT_PATCHES
                || run_time.saturating_sub(oldest.arrival) > MAX_KEPT_TIME)
        {
            bytes -= oldest.patch.cells.len();
            self.forgotten = oldest.stamp();
            self.kept.pop_front();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::navigator::host::Header;

    #[test]
    fn a_flood_of_patches_is_kept_within_its_bounds() {
        for (side, count) in [(1, 5_000), (1_000, 50)] {
            let mut history = History::default();
            for index in 1..=count {
                let patch = GridPatch {
                    header: Header {
                        frame: String::new(),
                        stamp: Duration::from_secs(index as u64),
                    },
                    x: index,
                    y: 0,
                    width: side,
                    height: side,
                    cells: vec![0; (side * side) as usize],
                };
                history.admit_patch(patch, None, Duration::ZERO).unwrap();
            }
            let cells = (side * side) as usize;
            assert!(history.kept.len() <= MAX_KEPT_PATCHES.min(MAX_KEPT_BYTES / cells + 1));
            assert_eq!(
                history.kept[0].stamp(),
                history.forgotten + Duration::from_secs(1)
            );
        }
    }
}
