//! A set of triangles, sides or vertices that needs no hashing, and no time in step with the mesh.

use std::cell::RefCell;
use std::ops::Deref;

thread_local! {
    /// The memory of dropped sets, all clear.
    static SPARE: RefCell<Vec<(Vec<u64>, Vec<u32>)>> = const { RefCell::new(Vec::new()) };
}

/// Members that a dropped set keeps room for.
const KEPT_ROOM: usize = 4096;

/// It reads as a slice of its members, in the order of their arrival.
#[derive(Debug)]
pub(crate) struct SlotSet {
    bits: Vec<u64>,
    members: Vec<u32>,
}

impl SlotSet {
    #[inline(always)]
    pub(crate) fn has(&self, slot: u32) -> bool {
        self.bits
            .get(slot as usize / 64)
            .is_some_and(|word| word >> (slot % 64) & 1 == 1)
    }

    /// Whether it is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, slot: u32) -> bool {
        let (index, is_new) = (slot as usize / 64, !self.has(slot));
        if is_new {
            if index >= self.bits.len() {
                self.bits.resize(index + 1, 0);
            }
            self.bits[index] |= 1 << (slot % 64);
            self.members.push(slot);
        }
        is_new
    }

    /// Inserts without a branch on whether it is new, which could not be predicted.
    #[inline(always)]
    pub(crate) fn add(&mut self, slot: u32) {
        let index = slot as usize / 64;
        if index >= self.bits.len() {
            self.bits.resize(index + 1, 0);
        }
        let (word, count) = (self.bits[index], self.members.len());
        self.bits[index] = word | 1 << (slot % 64);
        self.members.push(slot);
        self.members
            .truncate(count + (!word >> (slot % 64) & 1) as usize);
    }

    pub(crate) fn clear(&mut self) {
        for slot in self.members.drain(..) {
            self.bits[slot as usize / 64] = 0;
        }
    }

    pub(crate) fn sorted(&self) -> Vec<u32> {
        let mut members = self.members.clone();
        members.sort_unstable();
        members
    }
}

impl Default for SlotSet {
    fn default() -> Self {
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
        let (bits, members) = spare.ok().flatten().unwrap_or_default();
        Self { bits, members }
    }
}

impl Drop for SlotSet {
    fn drop(&mut self) {
        self.clear();
        self.members.shrink_to(KEPT_ROOM);
        let memory = (
            std::mem::take(&mut self.bits),
            std::mem::take(&mut self.members),
        );
        // It fails only while the thread ends. The bound is for sets that came from other threads.
        let _ = SPARE.try_with(|spare| {
            let mut spare = spare.borrow_mut();
            spare.truncate(15);
            spare.push(memory);
        });
    }
}

impl Deref for SlotSet {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.members
    }
}

impl Extend<u32> for SlotSet {
    fn extend<I: IntoIterator<Item = u32>>(&mut self, slots: I) {
        slots.into_iter().for_each(|slot| self.add(slot));
    }
}

impl FromIterator<u32> for SlotSet {
    fn from_iter<I: IntoIterator<Item = u32>>(slots: I) -> Self {
        let mut set = Self::default();
        set.extend(slots);
        set
    }
}
