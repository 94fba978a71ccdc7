//! Which arcs may have a free tangent to a point.

use super::region::{Frame, FramePoint, VisibleRegion};
use crate::mesh::{Mesh, TriangleId};
use crate::search::space::MeshPoint;

/// Twice the number of a free arc round a corner, and one more for a right turn on it.
pub(super) type ArcId = u32;

/// The regions that one arc sees.
pub(super) type Regions = Vec<(TriangleId, VisibleRegion)>;

pub(super) struct VisibilityTable {
    /// By triangle, its first entry.
    starts: Vec<u32>,
    /// Those of one triangle are sorted by arc.
    entries: Vec<(ArcId, VisibleRegion)>,
}

impl VisibilityTable {
    pub(super) fn new(mesh: &Mesh, by_arc: Vec<Regions>) -> Self {
        let mut starts = vec![0; mesh.free.len() + 1];
        for &(triangle, _) in by_arc.iter().flatten() {
            starts[triangle as usize] += 1;
        }
        let mut count = 0;
        for end in &mut starts {
            count += *end;
            *end = count;
        }
        // Filled backwards, so that each triangle's end becomes its start.
        let mut entries = vec![Default::default(); count as usize];
        for (arc, regions) in by_arc.into_iter().enumerate().rev() {
            for (triangle, region) in regions {
                starts[triangle as usize] -= 1;
                entries[starts[triangle as usize] as usize] = (arc as ArcId, region);
            }
        }
        Self { starts, entries }
    }

    #[inline]
    pub(super) fn at(&self, mesh: &Mesh, place: MeshPoint) -> Visibility<'_> {
        let [start, end] = [0, 1].map(|next| self.starts[place.triangle as usize + next] as usize);
        Visibility {
            point: Frame::of(mesh, place.triangle).locate(place.point),
            entries: &self.entries[start..end],
        }
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.entries[..])
    }
}

/// What the table knows of one point.
#[derive(Clone, Copy)]
pub(super) struct Visibility<'a> {
    point: FramePoint,
    entries: &'a [(ArcId, VisibleRegion)],
}

impl Visibility<'_> {
    #[inline(always)]
    pub(super) fn includes(&self, arc: ArcId) -> bool {
        let first = self.entries.partition_point(|entry| entry.0 < arc);
        let mut own = (self.entries[first..].iter()).take_while(|entry| entry.0 == arc);
        own.any(|(_, region)| region.holds(self.point))
    }

    /// The arcs that may see the point, written into `buffer`. One may come twice in a row.
    #[inline]
    pub(super) fn arcs<'b>(&self, buffer: &'b mut Vec<ArcId>) -> &'b [ArcId] {
        buffer.resize(buffer.len().max(self.entries.len()), 0);
        let mut count = 0;
        // Each is written and only some are counted, which is quicker than a branch.
        for (arc, region) in self.entries {
            buffer[count] = *arc;
            count += usize::from(region.holds(self.point));
        }
        &buffer[..count]
    }
}
