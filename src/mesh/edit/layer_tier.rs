//! The base's mesh with the layers in it, changed one obstacle at a time.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::obstacle::check_room;
use super::overlay::{Key, Overlay};
use super::pool::MeshPool;
use super::revision::Revision;
use crate::limits::MAX_VERTICES;
use crate::map::{MapError, Obstacle};
use crate::mesh::draft::{Fault, with_rounding};
use crate::mesh::hashing::{HashMap, HashSet};
use crate::mesh::{Mesh, Site};
use crate::outline::{Budget, Shapes};

/// Obstacles by the name of their layer.
pub(crate) type Layers = BTreeMap<Arc<str>, Arc<[Obstacle]>>;

pub(crate) fn count_points(obstacles: &[Obstacle]) -> usize {
    obstacles
        .iter()
        .map(|obstacle| obstacle.points().len())
        .sum()
}

pub(crate) struct LayerTier {
    pub(crate) mesh: Arc<Mesh>,
    overlay: Overlay,
    layers: Layers,
    /// For each obstacle of each layer.
    keys: BTreeMap<Arc<str>, Vec<Key>>,
}

/// An obstacle as a key. Its coordinates are never NaN.
#[derive(PartialEq)]
struct Alike<'a>(&'a Obstacle);

impl Eq for Alike<'_> {}

impl Hash for Alike<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for point in self.0.points() {
            // Adding 0 makes -0 hash as the 0 that it equals.
            [point.x + 0.0, point.y + 0.0].map(f64::to_bits).hash(state);
        }
    }
}

/// An obstacle that is not in the mesh yet.
struct Arrival {
    layer: Arc<str>,
    key: Key,
    shape: Arc<Shapes>,
}

/// What the layers are placed on.
pub(crate) struct Placing<'a> {
    pub(crate) base: &'a Arc<Mesh>,
    pub(crate) site: &'a Site,
    pub(crate) layers: &'a Layers,
    pub(crate) budget: &'a Budget,
    pub(crate) pool: &'a mut MeshPool,
    /// The layer being worked on, so the one to blame for a failure.
    pub(crate) suspect: Option<Arc<str>>,
}

impl Placing<'_> {
    /// `current` must lie on the same base.
    pub(crate) fn update(&mut self, current: Option<LayerTier>) -> Result<LayerTier, MapError> {
        let points: usize = self.layers.values().map(|layer| count_points(layer)).sum();
        if points > 0 && self.base.vertices.len() + points > MAX_VERTICES {
            return Err(MapError::too_large(format!(
                "the map with its layers is over the limit of {MAX_VERTICES} vertices"
            )));
        }
        let placed = current.iter().flat_map(|tier| tier.layers.values());
        let placed = placed.map(|layer| count_points(layer)).sum();
        check_room(
            self.base,
            points,
            points.saturating_sub(placed),
            self.budget,
        )
        .map_err(|error| error.within("the layers"))?;
        let (site, mut current) = (self.site, current);
        let mut too_large = None;
        let tier = with_rounding(site, |rounding| {
            let mut tier = current.take().unwrap_or_else(|| LayerTier {
                mesh: self.base.clone(),
                overlay: Overlay::default(),
                layers: Layers::new(),
                keys: BTreeMap::new(),
            });
            match self.compare(&mut tier) {
                Ok((departed, arrivals)) => self.apply(&mut tier, &departed, arrivals, rounding)?,
                Err(error) => too_large = Some(error),
            }
            Ok(tier)
        });
        let tier = tier.map_err(|error| match &self.suspect {
            Some(name) => error.within(format_args!("layer {name:?}")),
            None => error.within("the layers"),
        })?;
        too_large.map_or(Ok(tier), Err)
    }

    /// Gives each wanted obstacle a key: that of its like in the same layer, if there was one.
    fn compare(&mut self, tier: &mut LayerTier) -> Result<(HashSet<Key>, Vec<Arrival>), MapError> {
        let (mut departed, mut arrivals) = (HashSet::default(), Vec::new());
        let old_layers = std::mem::replace(&mut tier.layers, self.layers.clone());
        let mut old_keys = std::mem::take(&mut tier.keys);
        for (name, layer) in self.layers {
            let (old, mut keys) = (
                old_layers.get(name),
                old_keys.remove(name).unwrap_or_default(),
            );
            if !old.is_some_and(|old| Arc::ptr_eq(old, layer)) {
                let mut standing: HashMap<Alike, Vec<Key>> = HashMap::default();
                for (obstacle, key) in old
                    .into_iter()
                    .flat_map(|old| old.iter())
                    .zip(keys.drain(..))
                {
                    standing.entry(Alike(obstacle)).or_default().push(key);
                }
                for obstacle in layer.iter() {
                    if let Some(key) = standing.get_mut(&Alike(obstacle)).and_then(Vec::pop) {
                        keys.push(key);
                        continue;
                    }
                    let shape =
                        Shapes::of_obstacle(obstacle, &self.site.frame, self.site.window())?;
                    let key = tier.overlay.new_key();
                    let (layer, shape) = (name.clone(), Arc::new(shape));
                    arrivals.push(Arrival { layer, key, shape });
                    keys.push(key);
                }
                departed.extend(standing.into_values().flatten());
            }
            tier.keys.insert(name.clone(), keys);
        }
        departed.extend(old_keys.into_values().flatten());
        Ok((departed, arrivals))
    }

    fn apply(
        &mut self,
        tier: &mut LayerTier,
        departed: &HashSet<Key>,
        arrivals: Vec<Arrival>,
        rounding: f64,
    ) -> Result<(), Fault> {
        if departed.is_empty() && arrivals.is_empty() {
            return Ok(());
        }
        let mut mesh = self.base.clone();
        let none_stay = tier.keys.values().map(Vec::len).sum::<usize>() == arrivals.len();
        if none_stay {
            tier.overlay.forget();
        }
        if !self.layers.is_empty() {
            let mut revision = Revision::of(
                if none_stay { self.base } else { &tier.mesh },
                self.pool,
                self.budget,
            )?;
            let layered = &mut revision.draft.mesh;

            layered.rounding = layered.rounding.max(rounding);
            tier.overlay.remove(&mut revision, departed)?;
            for Arrival { layer, key, shape } in arrivals {
                self.suspect = Some(layer);
                tier.overlay.add(&mut revision, key, shape)?;
            }
            mesh = Arc::new(revision.finish());
        }
        let old = std::mem::replace(&mut tier.mesh, mesh);
        if !Arc::ptr_eq(&old, self.base) {
            self.pool.retire(old);
        }
        Ok(())
    }
}
