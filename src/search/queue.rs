//! A priority queue whose entries are one machine word.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Pops the least key first, and of equal keys the greatest item. Keys are not negative, and are
/// rounded to `f32`: one part in ten million.
#[derive(Debug, Default)]
pub(crate) struct Queue(BinaryHeap<Reverse<u64>>);

impl Queue {
    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, key: f64, item: u32) {
        self.0.push(Reverse(
            u64::from((key as f32).to_bits()) << 32 | u64::from(!item),
        ));
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<(f64, u32)> {
        self.0
            .pop()
            .map(|Reverse(entry)| (key_of(entry), !(entry as u32)))
    }

    /// The key that would be popped next, or infinity.
    #[inline(always)]
    pub(crate) fn least(&self) -> f64 {
        self.0
            .peek()
            .map_or(f64::INFINITY, |&Reverse(entry)| key_of(entry))
    }
}

#[inline(always)]
fn key_of(entry: u64) -> f64 {
    f64::from(f32::from_bits((entry >> 32) as u32))
}
