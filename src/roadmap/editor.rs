//! Keeps a roadmap up to date while the map and the obstacles on it change.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::snapshot::Roadmap;
use super::sources::Sources;
use super::tiers::Tiers;
use super::zones::Inflation;
use crate::map::zones::Zones;
use crate::map::{Grid, Map, MapError, MapErrorKind, MapOptions, Obstacle};

/// Collects changes to a map, its keepout mask and its obstacle layers, and makes a [`Roadmap`] of
/// them by redoing only the triangles that they affect.
///
/// The setters are cheap, and change nothing when they fail. [`Self::commit`] does the work, and
/// leaves earlier roadmaps as they are.
///
/// ```
/// use cdt_planner::{Grid, Map, MapOptions, Obstacle, Point, RoadmapEditor};
///
/// let mut editor = RoadmapEditor::new(MapOptions::default());
/// editor.set_map(Map::Grid(Grid::new(40, 40, 0.1, [0.0; 3], vec![0; 1600])?))?;
/// let empty = editor.commit()?;
///
/// editor.patch_grid(10, 10, 2, 2, &[100; 4])?;
/// editor.set_layer("people", vec![Obstacle::Points(vec![Point::new(3.0, 3.0)])])?;
/// let busy = editor.commit()?;
/// assert_eq!(empty.stats().obstacle_vertices, 4);
/// assert_eq!(busy.stats().obstacle_vertices, 9);
/// # Ok::<(), cdt_planner::MapError>(())
/// ```
pub struct RoadmapEditor {
    sources: Sources,
    tiers: Tiers,
    /// The last commit's result.
    latest: Option<Roadmap>,
}

impl RoadmapEditor {
    /// An editor that has no map yet.
    pub fn new(options: MapOptions) -> Self {
        Self {
            sources: Sources::new(options),
            tiers: Tiers::default(),
            latest: None,
        }
    }

    /// Replaces the map. The layers and the keepout mask stay.
    ///
    /// A grid with the size, resolution and origin of the current one counts as a patch to the
    /// cells that differ.
    pub fn set_map(&mut self, map: Map) -> Result<(), MapError> {
        self.sources.map.set(map);
        self.set_painted_costs(None)
    }

    /// Replaces the map by a Nav2 costmap, laid out as for [`Grid::new`]. Lethal cells (254) are
    /// occupied, those without information (255) are unknown, and all others are free. If
    /// [`cost_weight`](MapOptions::cost_weight) is above 1 by now, costs beyond inflation are weights.
    ///
    /// It reads `costs` once, and keeps only what differs from the current grid. Fails as
    /// [`Grid::new`] does.
    pub fn set_costs(
        &mut self,
        width: usize,
        height: usize,
        resolution: f64,
        origin: [f64; 3],
        costs: &[u8],
    ) -> Result<(), MapError> {
        self.sources
            .map
            .set_costs((width, height, resolution, origin), costs)?;
        let is_weighed = self.sources.options.value.cost_weight != 1.0;
        let painted = is_weighed.then(|| Inflation::of_costs(costs, width).painted(costs, width));
        let grid = |cells| Grid::new(width, height, resolution, origin, cells);
        self.set_painted_costs(painted.flatten().map(grid).transpose()?)
    }

    /// Replaces the grid's costs beyond inflation, in hundredths of the highest.
    pub(crate) fn set_painted_costs(&mut self, costs: Option<Grid>) -> Result<(), MapError> {
        self.sources.painted_costs.set(costs);
        Ok(())
    }

    /// Overwrites `width` by `height` cells of the latest grid, from column `x` and row `y` on.
    ///
    /// Fails if there is no grid, the window is not all inside it, or `cells` does not fill it.
    pub fn patch_grid(
        &mut self,
        x: usize,
        y: usize,
        width: usize,
        height: usize,
        cells: &[i8],
    ) -> Result<(), MapError> {
        self.sources.map.patch([x, y, width, height], cells)
    }

    /// Replaces the layer of this name, or removes it if there are no obstacles. Layers may come
    /// before the map.
    ///
    /// Fails if an obstacle is malformed, or there would be too many layers or vertices.
    pub fn set_layer(&mut self, name: &str, obstacles: Vec<Obstacle>) -> Result<(), MapError> {
        self.sources.set_layer(name, obstacles)
    }

    /// Replaces or removes the mask whose occupied cells are obstacles too. It has its own size,
    /// resolution and origin, and its unknown cells forbid nothing.
    pub fn set_keepout(&mut self, mask: Option<Grid>) -> Result<(), MapError> {
        self.sources.keepout.set(mask);
        Ok(())
    }

    /// Replaces the zones. Those that keep out become obstacles; the others set weights and
    /// directions. Zones may come before the map.
    pub fn set_zones(&mut self, zones: Zones) -> Result<(), MapError> {
        self.sources.zones.set(zones);
        Ok(())
    }

    /// Changes how grids become obstacles. Fails if an option is out of range.
    pub fn set_options(&mut self, options: MapOptions) -> Result<(), MapError> {
        options.validate()?;
        self.sources.options.set(options);
        Ok(())
    }

    /// The roadmap with all changes so far.
    ///
    /// It is all or nothing. If there is no map yet, or a change takes the map past a limit, it fails
    /// and takes back every change since the last roadmap. Before the first there is nothing to go
    /// back to, so all that was set stays until it is replaced.
    pub fn commit(&mut self) -> Result<Roadmap, MapError> {
        self.sources.options.value.validate()?;
        if let Some(latest) = self.latest.as_ref().filter(|_| !self.sources.has_changed()) {
            return Ok(latest.clone());
        }
        let inputs = self
            .sources
            .inputs()
            .ok_or_else(|| MapError::of(MapErrorKind::NoMap, "there is no map yet"))?;
        let error = match catch_unwind(AssertUnwindSafe(|| self.tiers.update(&inputs))) {
            Ok(Ok(roadmap)) => {
                self.sources.accept();
                return Ok(self.latest.insert(roadmap).clone());
            }
            Ok(Err(error)) => error,
            Err(_) => MapError::of(
                MapErrorKind::Internal,
                "an internal error stopped the change; please report it",
            ),
        };
        // The meshes under the layers may hold a part of what is taken back.
        if self.latest.is_none() || self.sources.has_base_changed() {
            self.tiers = Tiers::default();
        }
        if self.latest.is_some() {
            self.sources.revert();
        }
        Err(error)
    }
}

impl std::fmt::Debug for RoadmapEditor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("RoadmapEditor")
            .finish_non_exhaustive()
    }
}
