//! A queue for searches that take few of the items they offer. Only those near the least are sorted.

use crate::search::queue::Queue;

/// The first tier has keys up to this share above the least. Each further one spans twice as much.
const FIRST_SPAN: f64 = 0.02;

#[derive(Debug, Default)]
pub(super) struct TieredQueue {
    sorted: Queue,
    /// All with keys above `limit`.
    later: Vec<(f32, u32)>,
    limit: f32,
    span: f64,
}

impl TieredQueue {
    pub(super) fn clear(&mut self) {
        self.sorted.clear();
        self.later.clear();
        (self.limit, self.span) = (-1.0, FIRST_SPAN);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: f64, item: u32) {
        match key as f32 > self.limit {
            true => self.later.push((key as f32, item)),
            false => self.sorted.push(key, item),
        }
    }

    /// Only before the first `pop`.
    #[inline(always)]
    pub(super) fn fill(&mut self, items: impl Iterator<Item = (f64, u32)>) {
        (self.later).extend(items.map(|(key, item)| (key as f32, item)));
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(f64, u32)> {
        if self.sorted.least().is_infinite() {
            self.sort_next_tier();
        }
        self.sorted.pop()
    }

    fn sort_next_tier(&mut self) {
        // Keys are not negative, so their bits are in the same order.
        let Some(least) = self.later.iter().map(|entry| entry.0.to_bits()).min() else {
            return;
        };
        self.limit = (f64::from(f32::from_bits(least)) * (1.0 + self.span)) as f32;
        self.span *= 2.0;
        let mut index = 0;
        while let Some(&(key, item)) = self.later.get(index) {
            if key > self.limit {
                index += 1;
            } else {
                self.sorted.push(key.into(), item);
                self.later.swap_remove(index);
            }
        }
    }
}
