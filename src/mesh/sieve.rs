//! A filter without branches, for conditions that a processor cannot predict.

/// Every item is written, and the next overwrites it unless it counts.
pub(crate) struct Sieve<'a, T> {
    room: &'a mut [T],
    count: usize,
}

impl<'a, T: Copy + Default> Sieve<'a, T> {
    /// For at `most` so many items. What the memory held is lost.
    #[inline(always)]
    pub(crate) fn new(memory: &'a mut Vec<T>, most: usize) -> Self {
        if memory.len() <= most {
            // Fresh zeros cost nothing until they are written.
            *memory = vec![T::default(); (most + 1).max(2 * memory.len())];
        }
        Self {
            room: memory,
            count: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn offer(&mut self, item: T, counts: bool) {
        self.room[self.count] = item;
        self.count += usize::from(counts);
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.count = self.count.checked_sub(1)?;
        Some(self.room[self.count])
    }

    #[inline(always)]
    pub(crate) fn kept(self) -> &'a [T] {
        &self.room[..self.count]
    }
}
