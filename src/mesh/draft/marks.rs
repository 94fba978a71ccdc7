//! Which of the shapes being added run along each wall.

use smallvec::SmallVec;

use crate::mesh::VertexId;
use crate::mesh::hashing::HashMap;

/// A shape that runs along a wall, and what its winding number gains on the wall's left.
pub(crate) type Mark = (u32, i32);

/// By a wall's ends in rising order.
#[derive(Default)]
pub(crate) struct Marks(HashMap<[VertexId; 2], SmallVec<[Mark; 1]>>);

/// A wall's key, and the sign that turns a gain to or from the key's direction.
fn key([from, to]: [VertexId; 2]) -> ([VertexId; 2], i32) {
    if from < to {
        ([from, to], 1)
    } else {
        ([to, from], -1)
    }
}

impl Marks {
    pub(crate) fn reserve(&mut self, walls: usize) {
        self.0.reserve(walls);
    }

    pub(super) fn add(&mut self, wall: [VertexId; 2], (shape, gain): Mark) {
        let (key, sign) = key(wall);
        self.0.entry(key).or_default().push((shape, sign * gain));
    }

    pub(crate) fn on(&self, wall: [VertexId; 2]) -> impl Iterator<Item = Mark> {
        let (key, sign) = key(wall);
        let marks = self.0.get(&key).into_iter().flatten();
        marks.map(move |&(shape, gain)| (shape, sign * gain))
    }

    pub(crate) fn walls(&self) -> impl Iterator<Item = [VertexId; 2]> {
        self.0.keys().copied()
    }

    /// Passes a wall's marks to the two walls that replace it.
    pub(super) fn lead_through(&mut self, wall: [VertexId; 2], via: VertexId) {
        if self.0.is_empty() {
            return;
        }
        let ([from, to], _) = key(wall);
        for mark in self.0.remove(&[from, to]).unwrap_or_default() {
            self.add([from, via], mark);
            self.add([via, to], mark);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }
}
