//! What requests and reports see of the live map.

use std::sync::Arc;
use std::time::Duration;

use super::base::Source;
use super::layer::{Name, in_roadmap};
use crate::map::Obstacle;
use crate::navigator::failure::{Failure, Fault};
use crate::roadmap::Roadmap;

/// The world at one moment, with every edit either whole or absent.
#[derive(Debug)]
pub struct Snapshot {
    pub roadmap: Roadmap,
    pub frame: String,
    /// Counts the changes since the start.
    pub revision: u64,
    pub build_time: Duration,
}

impl Snapshot {
    /// The snapshot that follows `old`, unless the roadmap and its frame are still the same.
    pub(super) fn after(
        old: Option<&Self>,
        (roadmap, frame): (&Roadmap, &str),
        build_time: Duration,
    ) -> Option<Self> {
        let is_same = old.is_some_and(|old| old.roadmap.is_same(roadmap) && old.frame == frame);
        (!is_same).then(|| Self {
            roadmap: roadmap.clone(),
            frame: frame.to_owned(),
            revision: old.map_or(1, |old| old.revision + 1),
            build_time,
        })
    }

    /// The roadmap for one request, which brings obstacles of its own and ignores some layers.
    pub fn roadmap_with(
        &self,
        obstacles: &[Obstacle],
        ignored: &[String],
    ) -> Result<Roadmap, Failure> {
        let ignored: Vec<String> = ignored.iter().map(|name| in_roadmap(name)).collect();
        (self.roadmap.with_layers_changed(obstacles, &ignored))
            .map_err(|error| Failure::invalid(format!("the request's obstacles: {error}")))
    }

    /// Logs that it has a new base map.
    pub(super) fn announce(&self, source: Source) {
        let (source, stats) = (source.name(), self.roadmap.stats());
        tracing::info!(
            "Roadmap from {source} ready in {:.1?}: {} vertices in the frame '{}'",
            self.build_time,
            stats.obstacle_vertices,
            self.frame
        );
        if stats.triangles == 0 {
            tracing::warn!(
                "The map from {source} has no free cell; check occupied_threshold and allow_unknown"
            );
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct MapState {
    pub snapshot: Option<Arc<Snapshot>>,
    /// The first map has arrived and is being built.
    pub(super) building: bool,
    /// Why there is no first map, if one has been tried.
    pub(super) failure: Option<String>,
    pub source: Option<Source>,
    /// When the base map or a patch to it last arrived, in the clock's run time.
    pub(super) heard: Duration,
    pub layers: usize,
    /// How many inputs the snapshot has taken in.
    pub(super) applied: u64,
    /// The layers whose newest versions the snapshot lacks.
    pub(super) left_out: Arc<[(Name, Failure)]>,
    /// Why the roadmap lacks something that forbids, so that no path on it can be trusted.
    pub(super) hindrance: Option<Failure>,
}

impl MapState {
    pub fn age(&self, run_time: Duration) -> Duration {
        run_time.saturating_sub(self.heard)
    }

    /// The snapshot, if it is fit to plan on.
    pub(super) fn usable(
        &self,
        max_age: Duration,
        run_time: Duration,
        ignored: &[String],
    ) -> Result<Arc<Snapshot>, Failure> {
        let Some(snapshot) = &self.snapshot else {
            return Err(Failure::new(Fault::NoMap, self.why_missing()));
        };
        let age = self.age(run_time);
        if !max_age.is_zero() && age > max_age && self.source != Some(Source::File) {
            let message = format!(
                "the map is stale: no map or patch has come for {age:.1?}, and max_map_age is \
                 {max_age:.1?}"
            );
            return Err(Failure::new(Fault::NoMap, message));
        }
        let mut missed = self
            .left_out
            .iter()
            .filter(|(name, _)| !name.is_among(ignored));
        match self
            .hindrance
            .as_ref()
            .or(missed.next().map(|(_, failure)| failure))
        {
            Some(failure) => Err(failure.clone()),
            None => Ok(snapshot.clone()),
        }
    }

    fn why_missing(&self) -> String {
        match &self.failure {
            _ if self.building => "the first map is still being built".into(),
            Some(failure) => format!("there is no map: {failure}"),
            None => {
                "there is no map yet: publish one on map or polygon_map, or set map_file".into()
            }
        }
    }
}
