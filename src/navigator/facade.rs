//! The parts of the navigator, joined.

use std::sync::Arc;

use super::failure::Failure;
use super::host::Host;
use super::live::{LiveMap, Snapshot};
use super::options::{OptionError, Settings, Value};
use super::pool::PlannerPool;
use super::trip::{Route, Trip};

/// A live map with its settings, and planners to plan on it.
pub struct Navigator {
    pub map: LiveMap,
    pub planners: Arc<PlannerPool>,
}

impl Navigator {
    /// Fails if no thread can be started.
    pub fn new(settings: Settings, host: Arc<dyn Host>) -> std::io::Result<Self> {
        let planners = Arc::new(PlannerPool::with_indexer()?);
        let follower = planners.clone();
        let on_snapshot = move |old: Option<&Snapshot>, new: &Snapshot| {
            if old.is_some_and(|old| old.frame != new.frame) {
                follower.forget_routes();
            }
            follower.move_to(&new.roadmap);
        };
        let map = LiveMap::new(settings, host, Box::new(on_snapshot));
        Ok(Self { map, planners })
    }

    pub fn settings(&self) -> Arc<Settings> {
        self.map.settings()
    }

    /// Sets all of the values, or none, and returns once the roadmap follows them. `None` takes a
    /// value out of a profile. Naming the same file again reads it again.
    pub fn set(&self, values: &[(&str, Option<Value>)]) -> Result<(), OptionError> {
        let mut settings = Settings::clone(&self.settings());
        for (name, value) in values {
            match value {
                Some(value) => settings.set(name, value)?,
                None => settings.unset(name)?,
            }
        }
        settings.validate()?;
        let is_named = |option: &str| values.iter().any(|(name, _)| *name == option);
        self.map
            .reconfigure(settings, &is_named)
            .map_err(OptionError::Unusable)
    }

    /// Applies what has arrived, and plans on the result with the options outside any profile.
    pub fn plan(&self, trip: &Trip) -> Result<Route, Failure> {
        self.map.refresh();
        (self.planners).plan(&self.map.usable(&[])?.roadmap, &self.settings(), trip)
    }
}
