//! The views behind their lock, which nobody holds for longer than a few hundred steps of a search.

use std::sync::{RwLock, RwLockReadGuard};

use super::link::BAND;
use super::store::{View, Views};
use super::survey::Survey;
use crate::mesh::Mesh;
use crate::search::learnt::circle::Circle;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;

/// Triangles that learning may read: so many for each vertex, up to the second number.
const MOST_STEPS: [usize; 2] = [1_000, 12_000_000];
/// Learning stops once the views take this much.
const MOST_BYTES: usize = 32 << 20;

/// A panic under the lock leaves it unused for good.
#[derive(Debug, Default)]
pub(crate) struct Ahead(RwLock<Views>);

impl Ahead {
    /// Learns the roomiest corners' views, within a budget of work and memory. Stops once a search
    /// moves on to another state of the mesh.
    pub(crate) fn prepare<'a>(&self, map: impl Into<ConfigSpace<'a>>) {
        let space = map.into();
        let mesh = space.mesh;
        let widest =
            |corner| (mesh.fan(corner)).fold(0.0, |most, spoke| mesh.edge(spoke).width.max(most));
        let mut corners: Vec<(f64, u32)> = (0..mesh.vertices.len() as u32)
            .filter(|&vertex| mesh.is_corner(vertex))
            .map(|corner| (widest(corner), corner))
            .filter(|&(width, _)| width >= 2.0 * BAND[0])
            .collect();
        corners.sort_by(|a, b| b.0.total_cmp(&a.0));
        let circles = (corners.into_iter())
            .flat_map(|(_, corner)| [1.0, -1.0].map(|sense| Circle::new(corner, sense)));

        if let Ok(mut views) = self.0.write() {
            views.follow(mesh);
            views.tidy();
        }
        let (mut survey, mut probe) = (Survey::default(), Probe::default());
        let mut steps_left = (MOST_STEPS[0] * mesh.vertices.len()).min(MOST_STEPS[1]);
        for circle in circles {
            match self.views_of(mesh) {
                Some(views) if views.view(circle).is_some() => continue,
                Some(views) if steps_left > 0 && views.memory_bytes() < MOST_BYTES => {}
                _ => return,
            }
            let links = survey.view(&space, &mut probe, circle);
            steps_left = steps_left.saturating_sub(survey.steps);
            if let Some(links) = links
                && let Ok(mut views) = self.0.write()
                && views.describe(mesh)
            {
                let sight = survey.sight;
                views.insert(circle, View { links, sight }, &survey.blocks);
            }
        }
    }

    pub(in crate::search::learnt) fn memory_bytes(&self) -> usize {
        self.0.read().map_or(0, |views| views.memory_bytes())
    }

    /// The views, if they serve this disc on its mesh.
    #[inline]
    pub(in crate::search) fn serving(
        &self,
        space: &ConfigSpace,
    ) -> Option<RwLockReadGuard<'_, Views>> {
        is_in_band(space).then(|| self.views_of(space.mesh))?
    }

    /// Makes them describe the mesh of a disc that they can serve.
    #[inline]
    pub(in crate::search::learnt) fn follow(&self, space: &ConfigSpace) {
        if is_in_band(space)
            && self.views_of(space.mesh).is_none()
            && let Ok(mut views) = self.0.write()
        {
            views.follow(space.mesh);
        }
    }

    #[inline]
    fn views_of(&self, mesh: &Mesh) -> Option<RwLockReadGuard<'_, Views>> {
        self.0.read().ok().filter(|views| views.describe(mesh))
    }
}

#[inline(always)]
fn is_in_band(space: &ConfigSpace) -> bool {
    (BAND[0]..=BAND[1]).contains(&space.radius)
}
