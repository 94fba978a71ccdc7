//! Keeps a roadmap up to date while the map and the obstacles on it change.

use std::sync::Arc;

use super::draft::Draft;
use super::terrain::{Cells, Layers, Terrain};
use super::{Roadmap, build};
use crate::map::{Grid, Map, MapError, MapOptions, Obstacle};
use crate::outline::Shapes;

#[derive(Clone)]
struct Sources {
    options: MapOptions,
    map: Option<Arc<Map>>,
    keepout: Option<Arc<Grid>>,
    layers: Layers,
}

/// Collects changes to a map, its keepout mask and its obstacle layers, and makes roadmaps of them.
pub struct RoadmapEditor {
    wanted: Sources,
    committed: Sources,
    base: Option<Roadmap>,
    roadmap: Option<Roadmap>,
}

impl RoadmapEditor {
    /// An editor that has no map yet.
    pub fn new(options: MapOptions) -> Self {
        let wanted = Sources {
            options,
            map: None,
            keepout: None,
            layers: Layers::new(),
        };
        Self {
            committed: wanted.clone(),
            wanted,
            base: None,
            roadmap: None,
        }
    }

    /// Replaces the map.
    pub fn set_map(&mut self, map: Map) -> Result<(), MapError> {
        if self.wanted.map.as_deref() != Some(&map) {
            (self.wanted.map, self.base) = (Some(Arc::new(map)), None);
        }
        Ok(())
    }

    /// Overwrites a window of the grid.
    pub fn patch_grid(
        &mut self,
        x: usize,
        y: usize,
        width: usize,
        height: usize,
        cells: &[i8],
    ) -> Result<(), MapError> {
        let Some(Map::Grid(grid)) = self.wanted.map.as_mut().map(Arc::make_mut) else {
            return Err(MapError::new("there is no grid to patch"));
        };
        if x.saturating_add(width) > grid.width
            || y.saturating_add(height) > grid.height
            || width * height != cells.len()
        {
            return Err(MapError::new(
                "the patch is outside the grid or has the wrong number of cells",
            ));
        }
        for (row, cells) in cells.chunks(width.max(1)).enumerate() {
            grid.cells[(y + row) * grid.width + x..][..width].copy_from_slice(cells);
        }
        self.base = None;
        Ok(())
    }

    /// Replaces the layer of this name. No obstacles remove it.
    pub fn set_layer(&mut self, name: &str, obstacles: Vec<Obstacle>) -> Result<(), MapError> {
        obstacles.iter().try_for_each(Obstacle::validate)?;
        match obstacles.is_empty() {
            true => self.wanted.layers.remove(name),
            false => self.wanted.layers.insert(name.into(), obstacles.into()),
        };
        Ok(())
    }

    /// Replaces or removes the keepout mask.
    pub fn set_keepout(&mut self, mask: Option<Grid>) -> Result<(), MapError> {
        (self.wanted.keepout, self.base) = (mask.map(Arc::new), None);
        Ok(())
    }

    /// Changes how grids become obstacles.
    pub fn set_options(&mut self, options: MapOptions) -> Result<(), MapError> {
        options.validate()?;
        if options != self.wanted.options {
            (self.wanted.options, self.base) = (options, None);
        }
        Ok(())
    }

    /// Applies the changes so far.
    pub fn commit(&mut self) -> Result<Roadmap, MapError> {
        if self.wanted.map.is_none() {
            return Err(MapError::new("there is no map yet"));
        }
        let result = self.rebuild();
        match &result {
            Ok(roadmap) => {
                (self.roadmap, self.committed) = (Some(roadmap.clone()), self.wanted.clone())
            }
            Err(_) => (self.base, self.wanted) = (None, self.committed.clone()),
        }
        result
    }

    fn rebuild(&mut self) -> Result<Roadmap, MapError> {
        let Sources {
            options,
            map,
            keepout,
            layers,
        } = &self.wanted;
        if let (Some(_), Some(roadmap)) = (&self.base, &self.roadmap)
            && *layers == self.committed.layers
        {
            return Ok(roadmap.clone());
        }
        let base = match (&self.base, map) {
            (Some(base), _) => base.clone(),
            (None, None) => return Err(MapError::new("there is no map yet")),
            (None, Some(map)) => {
                let mut base = Roadmap::build(map, options)?;
                if let Some(mask) = keepout {
                    let (site, (cells, bitmap)) = (base.base.site, Cells::of_mask(mask, options));
                    let frame = site.frame.inv_mul(&super::site::Site::of_grid(mask).frame);
                    let place = |corner| frame * build::corner_point(corner, mask.resolution);
                    let shape = build::outlines(&bitmap, options.simplify, &site, place)?;
                    let mut draft = Draft::new(base.mesh().clone());
                    draft
                        .add_obstacle(&shape)
                        .map_err(|fault| site.explain(fault))?;
                    let terrain = Terrain {
                        keepout: Some(Arc::new(cells)),
                        ..(*base.terrain).clone()
                    };
                    base = Roadmap::without_layers(
                        site,
                        Arc::new(draft.mesh),
                        base.base.stages,
                        terrain,
                    );
                }
                self.base.insert(base).clone()
            }
        };
        if layers.is_empty() {
            return Ok(base);
        }
        let (site, mut draft) = (base.base.site, Draft::new(base.mesh().clone()));
        draft.mesh.reshaped = vec![false; draft.mesh.free.len()];
        for obstacle in layers.values().flat_map(|layer| layer.iter()) {
            let mut shape = Shapes::new(site.window());
            shape.add_obstacle(obstacle, &site.frame)?;
            draft
                .add_obstacle(&shape)
                .map_err(|fault| site.explain(fault))?;
        }
        let terrain = Terrain {
            layers: layers.clone(),
            ..(*base.terrain).clone()
        };
        Ok(Roadmap {
            mesh: Arc::new(draft.mesh),
            terrain: Arc::new(terrain),
            ..base
        })
    }
}
