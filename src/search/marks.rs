//! Scratch values for each element of a mesh, which are reset in constant time by a round counter.

#[derive(Debug, Default)]
pub(crate) struct Marks {
    /// The round in the high half, the value in the low. Fresh zeroed memory is in no round.
    slots: Vec<u64>,
    round: u32,
}

impl Marks {
    /// Forgets every mark, and makes room for `len` elements.
    pub(crate) fn reset(&mut self, len: usize) {
        if self.slots.len() < len || self.round == u32::MAX {
            // Room to spare, so that a growing map does not allocate at each edit.
            *self = Self {
                slots: vec![0; len + len / 4],
                round: 0,
            };
        }
        self.round += 1;
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: u32) -> Option<u32> {
        let slot = self.slots[id as usize];
        ((slot >> 32) as u32 == self.round).then_some(slot as u32)
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, id: u32, value: u32) {
        self.slots[id as usize] = u64::from(self.round) << 32 | u64::from(value);
    }

    /// Marks the element, and tells whether it was unmarked.
    #[inline(always)]
    pub(crate) fn visit(&mut self, id: u32) -> bool {
        let fresh = self.get(id).is_none();
        self.set(id, 0);
        fresh
    }
}
