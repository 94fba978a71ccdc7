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
    /// The first `count` are members, and the rest is room.
    members: Vec<u32>,
    count: usize,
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
        let is_new = !self.has(slot);
        if is_new {
            self.add(slot);
        }
        is_new
    }

    /// Inserts without a branch on whether it is new, which could not be predicted.
    #[inline(always)]
    pub(crate) fn add(&mut self, slot: u32) {
        self.add_if(slot, true);
    }

    #[inline(always)]
    pub(crate) fn add_if(&mut self, slot: u32, is_wanted: bool) {
        let (bit, count) = (u64::from(is_wanted) << (slot % 64), self.count);
        match (
            self.bits.get_mut(slot as usize / 64),
            self.members.get_mut(count),
        ) {
            (Some(word), Some(member)) => {
                self.count = count + usize::from(bit & !*word != 0);
                (*word, *member) = (*word | bit, slot);
            }
            _ => self.grow_and_add(slot, is_wanted),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_add(&mut self, slot: u32, is_wanted: bool) {
        self.bits
            .resize(self.bits.len().max(slot as usize / 64 + 1), 0);
        self.members
            .resize(self.members.len().max(2 * self.count + 16), 0);
        self.add_if(slot, is_wanted);
    }

    pub(crate) fn clear(&mut self) {
        // Of a small mesh, all the bits are wiped sooner than a few.
        if self.bits.len() <= 8 * self.count {
            self.bits.fill(0);
        } else {
            for &slot in &self.members[..self.count] {
                self.bits[slot as usize / 64] = 0;
            }
        }
        self.count = 0;
    }

    pub(crate) fn sorted(&self) -> Vec<u32> {
        let mut members = self.to_vec();
        members.sort_unstable();
        members
    }
}

impl Default for SlotSet {
    fn default() -> Self {
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
        let (bits, members) = spare.ok().flatten().unwrap_or_default();
        Self {
            bits,
            members,
            count: 0,
        }
    }
}

impl Drop for SlotSet {
    fn drop(&mut self) {
        self.clear();
        self.members.truncate(KEPT_ROOM);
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
        &self.members[..self.count]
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
