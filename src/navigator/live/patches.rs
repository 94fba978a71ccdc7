//! Patches that wait for the builder, in memory that the grid's size bounds.

use std::collections::BTreeMap;

/// Queued patches are folded together once they take this many bytes.
const MAX_QUEUED_BYTES: usize = 4 << 20;
/// In a folded row, a cell that no patch has written. Every negative value means unknown.
const UNTOUCHED: i8 = i8::MIN;

/// A window of cells, row by row. It lies inside the grid.
pub(super) struct Patch {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) width: usize,
    pub(super) cells: Vec<i8>,
}

impl Patch {
    /// Takes the cells of another window wherever the two overlap.
    pub(super) fn overwrite(&mut self, [x, y]: [usize; 2], width: usize, cells: &[i8]) {
        let (from, to) = (self.x.max(x), (self.x + self.width).min(x + width));
        if from >= to {
            return;
        }
        let rows = self
            .cells
            .chunks_mut(self.width)
            .skip(y.saturating_sub(self.y));
        for (row, other) in rows.zip(cells.chunks(width).skip(self.y.saturating_sub(y))) {
            row[from - self.x..to - self.x].copy_from_slice(&other[from - x..to - x]);
        }
    }
}

#[derive(Default)]
pub(super) struct Patches {
    /// The older patches, written over each other: rows by their `y`.
    folded: BTreeMap<usize, Vec<i8>>,
    queue: Vec<Patch>,
    queued_bytes: usize,
}

impl Patches {
    pub(super) fn push(&mut self, patch: Patch) {
        if patch.cells.is_empty() {
            return;
        }
        if self.queued_bytes > MAX_QUEUED_BYTES {
            self.fold();
        }
        self.queued_bytes += size_of::<Patch>() + patch.cells.len();
        self.queue.push(patch);
    }

    fn fold(&mut self) {
        self.queued_bytes = 0;
        for patch in self.queue.drain(..) {
            for (y, cells) in (patch.y..).zip(patch.cells.chunks(patch.width)) {
                let row = self.folded.entry(y).or_default();
                row.resize(row.len().max(patch.x + patch.width), UNTOUCHED);
                for (target, cell) in row[patch.x..].iter_mut().zip(cells) {
                    *target = (*cell).max(-1);
                }
            }
        }
    }

    /// Patches that have, in this order, the effect of all that were pushed.
    pub(super) fn into_patches(self) -> impl Iterator<Item = Patch> {
        let runs = |(y, row): (usize, Vec<i8>)| {
            let (mut x, mut runs) = (0, Vec::new());
            for run in row.chunk_by(|a, b| (*a == UNTOUCHED) == (*b == UNTOUCHED)) {
                if run[0] != UNTOUCHED {
                    runs.push(Patch {
                        x,
                        y,
                        width: run.len(),
                        cells: run.to_vec(),
                    });
                }
                x += run.len();
            }
            runs
        };
        self.folded.into_iter().flat_map(runs).chain(self.queue)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIDE: usize = 300;

    fn write(grid: &mut [i8], patch: &Patch) {
        for (index, cell) in patch.cells.iter().enumerate() {
            grid[(patch.y + index / patch.width) * SIDE + patch.x + index % patch.width] =
                (*cell).max(-1);
        }
    }

    #[test]
    fn a_flood_of_patches_takes_bounded_memory_and_loses_no_cell() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut expected, mut patches) = (vec![7; SIDE * SIDE], Patches::default());
        for count in (1..=6_000).rev() {
            // The last ones are small, so that they leave most of what was folded in view.
            let longest = if count < 3_000 { 3 } else { 100 };
            let (width, height) = (random.usize(1..longest), random.usize(1..longest));
            let cells = (0..width * height).map(|_| random.i8(..)).collect();
            let patch = Patch {
                x: random.usize(..200),
                y: random.usize(..200),
                width,
                cells,
            };
            write(&mut expected, &patch);
            patches.push(patch);
            assert!(patches.queued_bytes < MAX_QUEUED_BYTES + SIDE * SIDE);
        }
        assert!(!patches.folded.is_empty());
        let mut grid = vec![7; SIDE * SIDE];
        patches
            .into_patches()
            .for_each(|patch| write(&mut grid, &patch));
        assert_eq!(grid, expected);
    }
}
