//! The views behind their lock, which nobody holds for longer than a few hundred steps of a search.

use std::sync::{RwLock, RwLockReadGuard};

use super::store::{MOST_BYTES, Views};
use super::survey::Survey;
use super::view::{Band, Circle};
use crate::mesh::Mesh;
use crate::search::probe::Probe;
use crate::search::space::Space;

/// Triangles that learning ahead may read: so many for each vertex, up to the second number.
const STEPS_AHEAD: [usize; 2] = [1_000, 12_000_000];

/// Shared by every roadmap that edits make of one build. It describes the one that was searched
/// last. A panic under the lock leaves it unused for good.
#[derive(Debug)]
pub(crate) struct Learnt {
    views: RwLock<Views>,
    most_bytes: usize,
}

impl Default for Learnt {
    fn default() -> Self {
        Self {
            views: RwLock::default(),
            most_bytes: MOST_BYTES,
        }
    }
}

impl Learnt {
    /// Learns the roomiest corners' views ahead, within a budget of work and half the memory. Stops
    /// once a search moves on to another state of the mesh.
    pub(crate) fn prepare<'a>(&self, map: impl Into<Space<'a>>) {
        let space = map.into();
        let (mesh, band) = (space.mesh, Band::USUAL);
        let widest =
            |corner| (mesh.fan(corner)).fold(0.0, |most, spoke| mesh.edge(spoke).width.max(most));
        let mut corners: Vec<(f64, u32)> = (0..mesh.vertices.len() as u32)
            .filter(|&vertex| mesh.is_corner(vertex))
            .map(|corner| (widest(corner), corner))
            .filter(|&(width, _)| width >= 2.0 * band.floor)
            .collect();
        corners.sort_by(|a, b| b.0.total_cmp(&a.0));

        drop(self.follow(mesh));
        let (mut survey, mut probe) = (Survey::default(), Probe::default());
        let mut steps_left = (STEPS_AHEAD[0] * mesh.vertices.len()).min(STEPS_AHEAD[1]);
        for (_, corner) in corners {
            let has_room =
                |views: RwLockReadGuard<Views>| 2 * views.memory_bytes() < self.most_bytes;
            if steps_left == 0 || !self.views_of(mesh).is_some_and(has_room) {
                return;
            }
            for circle in [1.0, -1.0].map(|sense| Circle::new(corner, sense)) {
                let steps = self.learn(&space, &mut survey, &mut probe, circle, band);
                steps_left = steps_left.saturating_sub(steps);
            }
        }
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.views.read().map_or(0, |views| views.memory_bytes())
    }

    /// Makes the views describe this mesh, and gives them unless another thread is quicker.
    #[inline]
    pub(in crate::search) fn follow(&self, mesh: &Mesh) -> Option<RwLockReadGuard<'_, Views>> {
        self.views_of(mesh).or_else(|| {
            self.views.write().ok()?.follow(mesh);
            self.views_of(mesh)
        })
    }

    /// `None` while they describe another state of the mesh.
    #[inline]
    pub(in crate::search) fn views_of(&self, mesh: &Mesh) -> Option<RwLockReadGuard<'_, Views>> {
        self.views.read().ok().filter(|views| views.describe(mesh))
    }

    /// Makes the circle's view serve this band too. Returns the triangles that it read for that.
    pub(super) fn learn(
        &self,
        space: &Space,
        survey: &mut Survey,
        probe: &mut Probe,
        circle: Circle,
        band: Band,
    ) -> usize {
        let Some(known) = self.views_of(space.mesh).map(|views| views.band(circle)) else {
            return 0;
        };
        let band = known.map_or(band, |known| known.with(band));
        if known == Some(band) {
            return 0;
        }
        let view = survey.view(space, probe, circle, band);
        if let Ok(mut views) = self.views.write()
            && views.describe(space.mesh)
        {
            views.insert(circle, view, &survey.blocks, self.most_bytes);
        }
        survey.steps
    }
}
