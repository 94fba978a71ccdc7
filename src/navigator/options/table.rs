//! All groups of options in one table, and their values in the types that the code works with.

use std::sync::LazyLock;

use super::driving::{self, Driving};
use super::node::{self, NodeOptions};
use super::plugin::{self, PluginOptions};
use super::spec::{Declared, Front, Spec};
use super::value::Value;
use super::vehicle::{self, VehicleOptions};
use super::world::{self, WorldOptions};
use super::zones::{self, ZoneOptions};
use super::{map, query, speed};
use crate::{MapOptions, Point, Query};

/// A value for every option.
#[derive(Clone, Debug)]
pub struct Options {
    /// A pattern for queries, whose points mean nothing.
    query: Query,
    pub driving: Driving,
    pub vehicle: VehicleOptions,
    pub map: MapOptions,
    pub zones: ZoneOptions,
    pub world: WorldOptions,
    pub node: NodeOptions,
    pub plugin: PluginOptions,
}

type Store = Box<dyn Fn(&mut Options, &Value) -> Result<Value, String> + Send + Sync>;

static TABLE: LazyLock<Vec<(&'static Spec, Store)>> = LazyLock::new(|| {
    fn group<T>(
        options: &'static [Declared<T>],
        part: fn(&mut Options) -> &mut T,
    ) -> impl Iterator<Item = (&'static Spec, Store)> {
        options.iter().map(move |option| {
            let store: Store = Box::new(move |all, value| option.store(part(all), value));
            (&option.spec, store)
        })
    }
    group(query::OPTIONS, |all| &mut all.query)
        .chain(group(speed::OPTIONS, |all| &mut all.query.driving))
        .chain(group(driving::OPTIONS, |all| &mut all.driving))
        .chain(group(vehicle::OPTIONS, |all| &mut all.vehicle))
        .chain(group(map::OPTIONS, |all| &mut all.map))
        .chain(group(zones::OPTIONS, |all| &mut all.zones))
        .chain(group(zones::WEIGHTS, |all| &mut all.map))
        .chain(group(world::OPTIONS, |all| &mut all.world))
        .chain(group(node::OPTIONS, |all| &mut all.node))
        .chain(group(plugin::OPTIONS, |all| &mut all.plugin))
        .collect()
});

/// The options that a front end offers, in the order in which to show them.
pub fn specs(front: Front) -> impl Iterator<Item = &'static Spec> {
    let all = TABLE.iter().map(|(spec, _)| *spec);
    all.filter(move |spec| spec.fronts.contains(&front))
}

impl Default for Options {
    fn default() -> Self {
        let mut options = Self {
            query: Query::new(Point::origin(), Point::origin()),
            driving: Driving::default(),
            vehicle: VehicleOptions::default(),
            map: MapOptions::default(),
            zones: ZoneOptions::default(),
            world: WorldOptions::default(),
            node: NodeOptions::default(),
            plugin: PluginOptions::default(),
        };
        for (spec, store) in TABLE.iter() {
            if let Err(refusal) = store(&mut options, &spec.default_value()) {
                unreachable!("the default of {} {refusal}", spec.name);
            }
        }
        options
    }
}

impl Options {
    /// Sets one option, or says why not and changes nothing.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let stored = self.store(name, value).map(drop);
        stored.map_err(|refusal| format!("{name} {refusal}"))
    }

    /// Returns the value in the option's own type. A refusal follows the option's name.
    pub(super) fn store(&mut self, name: &str, value: &Value) -> Result<Value, String> {
        let found = TABLE.iter().find(|(spec, _)| spec.name == name);
        let (_, store) = found.ok_or("is not an option")?;
        let mut changed = self.clone();
        let stored = store(&mut changed, value)?;
        *self = changed;
        Ok(stored)
    }

    /// Checks the rules that join several options.
    pub(super) fn validate(&self) -> Result<(), String> {
        let query = self.query(Point::origin(), Point::origin());
        query.validate().map_err(|error| error.to_string())
    }

    pub fn clearance(&self) -> f64 {
        self.query.clearance
    }

    /// A query with these options, and with no time limit.
    pub fn query(&self, start: Point, goal: Point) -> Query {
        let mut query = self.query.clone();
        (query.start, query.goal) = (start, goal);
        self.vehicle.apply(query)
    }
}
