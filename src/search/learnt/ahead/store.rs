//! The views of one state of a mesh, and what each depends on.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::link::Link;
use crate::geometry::Point;
use crate::mesh::{History, Kind, Mesh, SlotSet, TriangleId};
use crate::search::learnt::circle::Circle;

/// A few triangles with consecutive numbers, which mostly are neighbours.
pub(super) type Block = u32;

#[inline(always)]
pub(super) fn block_of(triangle: TriangleId) -> Block {
    triangle / 8
}

#[derive(Debug)]
pub(super) struct View {
    /// Every tangent that is free at a radius of the band, by falling `most`.
    pub(super) links: Box<[Link]>,
    /// A box round the triangles in which it has looked for them.
    pub(super) sight: [Point; 2],
}

#[derive(Debug, Default)]
pub(in crate::search) struct Views {
    /// The state of the mesh that the views describe.
    history: History,
    views: HashMap<Circle, View, FixedState>,
    /// In rising order, the circles whose views have read a triangle of the block.
    readers: HashMap<Block, Vec<Circle>, FixedState>,
    /// By circle. Such a view stays in `views` until [`Self::tidy`], so that dropping is quick.
    is_dropped: Vec<bool>,
    /// What the lists in both tables take.
    list_bytes: usize,
}

impl Views {
    #[inline]
    pub(super) fn describe(&self, mesh: &Mesh) -> bool {
        self.history.is_same(&mesh.history)
    }

    /// The tangents from the circle that may be free at this radius, if they are all known, and
    /// the view's sight.
    #[inline]
    pub(in crate::search) fn links(
        &self,
        circle: Circle,
        radius: f64,
    ) -> Option<(impl Iterator<Item = &Link>, [Point; 2])> {
        let view = self.view(circle)?;
        let links = view.links.iter();
        let wide = links.take_while(move |link| f64::from(link.most) >= radius);
        Some((
            wide.filter(move |link| f64::from(link.least) <= radius),
            view.sight,
        ))
    }

    /// In rising order. A circle that has links and is not among these has no free tangent to any
    /// point of the triangle.
    pub(in crate::search) fn onlookers(&self, triangle: TriangleId) -> &[Circle] {
        (self.readers.get(&block_of(triangle))).map_or(&[], Vec::as_slice)
    }

    #[inline(always)]
    pub(super) fn view(&self, circle: Circle) -> Option<&View> {
        let is_there = self.is_dropped.get(circle.0 as usize) == Some(&false);
        is_there.then(|| self.views.get(&circle))?
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.list_bytes
            + self.is_dropped.capacity()
            + self.views.capacity() * size_of::<(Circle, View)>()
            + self.readers.capacity() * size_of::<(Block, Vec<Circle>)>()
    }

    /// Adds a view that has read these blocks.
    pub(super) fn insert(&mut self, circle: Circle, view: View, blocks: &[Block]) {
        let place = circle.0 as usize;
        self.is_dropped
            .resize(self.is_dropped.len().max(place + 1), true);
        self.is_dropped[place] = false;
        self.list_bytes += size_of_val(&*view.links);
        let old = self.views.insert(circle, view);
        self.list_bytes -= old.map_or(0, |old| size_of_val(&*old.links));
        for &block in blocks {
            let readers = self.readers.entry(block).or_default();
            if let Err(place) = readers.binary_search(&circle) {
                let before = readers.capacity();
                readers.insert(place, circle);
                self.list_bytes += (readers.capacity() - before) * size_of::<Circle>();
            }
        }
    }

    /// Moves on to another state of the mesh, without the views that have read what differs.
    pub(super) fn follow(&mut self, mesh: &Mesh) {
        match (!self.readers.is_empty())
            .then(|| mesh.history.since(&self.history))
            .flatten()
        {
            None => *self = Self::default(),
            Some(changes) => {
                // A view reads a vertex's walls from whichever triangle it meets the vertex in.
                let is_standing = |&&vertex: &&u32| {
                    (vertex as usize) < mesh.vertices.len() && mesh.kind(vertex) == Kind::Obstacle
                };
                let standing = changes.vertices.iter().filter(is_standing);
                let fans = standing.flat_map(|&vertex| mesh.fan(vertex).map(|spoke| spoke / 3));
                let triangles = fans.chain(changes.triangles.iter().copied());
                for &block in triangles.map(block_of).collect::<SlotSet>().iter() {
                    self.forget(block);
                }
            }
        }
        self.history = mesh.history.clone();
    }

    fn forget(&mut self, block: Block) {
        let readers = self.readers.remove(&block).unwrap_or_default();
        self.list_bytes -= readers.capacity() * size_of::<Circle>();
        for circle in readers {
            self.is_dropped[circle.0 as usize] = true;
        }
    }

    /// Frees the views that were dropped. Their circles stay readers, which does no harm.
    pub(super) fn tidy(&mut self) {
        let dropped = self
            .views
            .extract_if(|circle, _| self.is_dropped[circle.0 as usize]);
        self.list_bytes -= dropped
            .map(|(_, view)| size_of_val(&*view.links))
            .sum::<usize>();
    }
}
