//! Keeps a roadmap up to date while the map and the obstacles on it change.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::build::with_rounding;
use super::draft::Draft;
use super::keepout::Keepout;
use super::layer_tier::{LayerTier, Placing};
use super::map_tier::{GridSource, MapTier};
use super::sources::{Sources, Stage};
use super::spares::Spares;
use super::terrain::Terrain;
use super::{Base, Roadmap};
use crate::map::{Grid, Map, MapError, MapOptions, Obstacle};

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
    spares: Spares,
    progress: (Stage, Option<Arc<str>>),
}

/// Each is made from those before it, and is made afresh if it is missing.
#[derive(Default)]
struct Tiers {
    keepout: Option<Keepout>,
    map: Option<MapTier>,
    base: Option<Arc<Base>>,
    layers: Option<LayerTier>,
}

impl RoadmapEditor {
    /// An editor that has no map yet.
    pub fn new(options: MapOptions) -> Self {
        Self {
            sources: Sources::new(options),
            tiers: Tiers::default(),
            spares: Spares::default(),
            progress: (Stage::Map, None),
        }
    }

    /// Replaces the map. The layers and the keepout mask stay.
    ///
    /// A grid with the size, resolution and origin of the current one counts as a patch to the
    /// cells that differ.
    pub fn set_map(&mut self, map: Map) -> Result<(), MapError> {
        self.sources.set_map(map)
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
        self.sources.patch_grid([x, y, width, height], cells)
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

    /// Changes how grids become obstacles. Fails if an option is out of range.
    pub fn set_options(&mut self, options: MapOptions) -> Result<(), MapError> {
        options.validate()?;
        self.sources.options.set(options);
        Ok(())
    }

    /// The roadmap with all changes so far.
    ///
    /// Fails if there is no map yet, or a change takes the map past a limit. That change is then
    /// dropped, and the others wait for the next commit.
    pub fn commit(&mut self) -> Result<Roadmap, MapError> {
        self.sources.options.value.validate()?;
        // A tier is out of its place while it changes, so a panic leaves none half done.
        let error = match catch_unwind(AssertUnwindSafe(|| self.apply())) {
            Ok(Ok(Some(roadmap))) => {
                self.sources.accept();
                return Ok(roadmap);
            }
            Ok(Ok(None)) => return Err(MapError::new("there is no map yet")),
            Ok(Err(error)) => error,
            Err(_) => MapError::new("an internal error stopped the change; please report it"),
        };
        let (stage, suspect) = self.progress.clone();
        if stage == Stage::Layers
            && let Some(name) = self.sources.revert_layer(suspect.as_deref())
        {
            return Err(error.within(format_args!("layer {name:?}")));
        }
        self.sources.revert_map(stage);
        self.tiers = Tiers::default();
        Err(match stage {
            Stage::Keepout => error.within("the keepout mask"),
            _ => error,
        })
    }

    fn apply(&mut self) -> Result<Option<Roadmap>, MapError> {
        let Self {
            sources,
            tiers,
            spares,
            progress,
        } = self;
        let Some(map) = sources.map() else {
            return Ok(None);
        };
        let options = &sources.options.value;
        let options_matter = matches!(map, Map::Grid(_)) || sources.keepout.value.is_some();
        if sources.replacement.is_some() || (sources.options.has_changed() && options_matter) {
            (*tiers, *spares) = Default::default();
        }

        *progress = (Stage::Keepout, None);
        let mut is_base_stale = false;
        if sources.keepout.has_changed() || tiers.map.is_none() {
            let has_outlines =
                |keepout: &Option<Keepout>| keepout.as_ref().and_then(Keepout::outlines).is_some();
            is_base_stale = has_outlines(&tiers.keepout);
            let mask = sources.keepout.value.as_ref();
            tiers.keepout = mask
                .map(|mask| Keepout::new(mask, map, options))
                .transpose()?;
            is_base_stale |= has_outlines(&tiers.keepout);
        }
        let keepout = tiers.keepout.as_ref();

        progress.0 = Stage::Map;
        let old_mesh = tiers.map.as_ref().map(|tier| Arc::as_ptr(&tier.mesh));
        let tier = match (tiers.map.take(), map) {
            (None, _) => MapTier::build(map, options, keepout)?,
            (Some(tier), Map::Grid(grid)) => {
                let source = GridSource {
                    grid,
                    options,
                    keepout,
                };
                if sources.keepout.has_changed() {
                    tier.update(source, 0..grid.height, spares)?
                } else if !sources.old_rows.is_empty() {
                    tier.update(source, sources.old_rows.keys().copied(), spares)?
                } else {
                    tier
                }
            }
            (Some(tier), _) => tier,
        };
        let tier = tiers.map.insert(tier);

        progress.0 = Stage::Keepout;
        if is_base_stale || old_mesh != Some(Arc::as_ptr(&tier.mesh)) {
            let base_mesh = tiers.base.take().map(|base| base.mesh.clone());
            let layered_mesh = tiers.layers.take().map(|layers| layers.mesh);
            for mesh in base_mesh.into_iter().chain(layered_mesh) {
                spares.retire(mesh);
            }
        }
        let base = match &tiers.base {
            Some(base) => base,
            None => tiers.base.insert(with_keepout(tier, keepout, spares)?),
        };

        progress.0 = Stage::Layers;
        let (layers, suspect) = (&sources.layers, &mut progress.1);
        let layered = Placing {
            base,
            layers,
            spares,
            suspect,
        }
        .update(tiers.layers.take())?;
        Ok(Some(Roadmap {
            base: base.clone(),
            mesh: tiers.layers.insert(layered).mesh.clone(),
            terrain: Arc::new(Terrain {
                ground: tier.ground.clone(),
                keepout: keepout.map(|keepout| keepout.cells.clone()),
                layers: layers.clone(),
            }),
        }))
    }
}

fn with_keepout(
    map: &MapTier,
    keepout: Option<&Keepout>,
    spares: &mut Spares,
) -> Result<Arc<Base>, MapError> {
    let mesh = match keepout.and_then(Keepout::outlines) {
        None => map.mesh.clone(),
        Some(outlines) => with_rounding(&map.site, |rounding| {
            let mut draft = Draft::new(spares.copy(&map.mesh));
            draft.mesh.rounding = draft.mesh.rounding.max(rounding);
            draft.add_obstacle(outlines)?;
            Ok(Arc::new(draft.mesh))
        })?,
    };
    Ok(Base::new(map.site, mesh, map.stages))
}

impl std::fmt::Debug for RoadmapEditor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("RoadmapEditor")
            .finish_non_exhaustive()
    }
}
