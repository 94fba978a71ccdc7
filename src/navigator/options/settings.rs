//! The options of one front end by name, with its profiles.

use std::collections::{BTreeMap, BTreeSet};

use super::error::OptionError;
use super::spec::{Front, Scope, Spec};
use super::table::{Options, specs};
use super::value::Value;

/// Profiles at one time.
const MAX_PROFILES: usize = 1_000;

/// Each of a front end's options, and each `profiles.NAME.OPTION` that has been set. As
/// [`Options`], it holds the values outside any profile.
#[derive(Clone, Debug)]
pub struct Settings {
    front: Front,
    values: BTreeMap<String, Value>,
    profiles: BTreeSet<String>,
    options: Options,
}

impl std::ops::Deref for Settings {
    type Target = Options;

    fn deref(&self) -> &Options {
        &self.options
    }
}

/// The profile and the option in `profiles.NAME.OPTION`.
fn in_profile(name: &str) -> Option<(&str, &str)> {
    let (profile, option) = name.strip_prefix("profiles.")?.rsplit_once('.')?;
    (!profile.is_empty()).then_some((profile, option))
}

impl Settings {
    /// The strict defaults.
    pub fn new(front: Front) -> Self {
        let default = |spec: &Spec| (spec.name.to_owned(), spec.default_value());
        Self {
            front,
            values: specs(front).map(default).collect(),
            profiles: BTreeSet::new(),
            options: Options::default(),
        }
    }

    /// The robot defaults, which `config/cdt_planner.yaml` spells out.
    pub fn shipped(front: Front) -> Self {
        let mut settings = Self::new(front);
        for spec in specs(front) {
            let set = settings.set(spec.name, &spec.rule.read(spec.robot_default(Front::Node)));
            set.expect("the robot defaults are within their ranges");
        }
        settings
    }

    /// The declaration behind an option's name, or behind `profiles.NAME.OPTION`.
    pub fn spec(&self, name: &str) -> Option<&'static Spec> {
        specs(self.front).find(|spec| match in_profile(name) {
            Some((_, option)) => spec.name == option && spec.scope == Scope::Query,
            None => spec.name == name,
        })
    }

    pub fn values(&self) -> &BTreeMap<String, Value> {
        &self.values
    }

    /// Sets one value, or says why not and changes nothing. The first value of a profile creates it.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<(), OptionError> {
        let spec = self.known(name)?;
        let named = |refusal| OptionError::Invalid(format!("{name} {refusal}"));
        let stored = match in_profile(name) {
            None => self.options.store(name, value).map_err(named)?,
            Some((profile, _)) => {
                let stored = (self.options.clone().store(spec.name, value)).map_err(named)?;
                if !self.profiles.contains(profile) && self.profiles.len() >= MAX_PROFILES {
                    return Err(OptionError::Invalid(format!(
                        "the limit of {MAX_PROFILES} profiles is reached"
                    )));
                }
                self.profiles.insert(profile.to_owned());
                stored
            }
        };
        self.values.insert(name.to_owned(), stored);
        Ok(())
    }

    /// Takes a value out of a profile, which ends with its last one.
    pub fn unset(&mut self, name: &str) -> Result<(), OptionError> {
        let constraint = self.known(name)?.rule.constraint();
        let (profile, _) = in_profile(name).ok_or_else(|| {
            OptionError::Invalid(format!("{name} must be {constraint}, not unset"))
        })?;
        self.values.remove(name);
        if self.overrides(profile).next().is_none() {
            self.profiles.remove(profile);
        }
        Ok(())
    }

    /// The options with those of a profile in their place, if there is a profile of this name.
    pub fn profile(&self, name: &str) -> Option<Options> {
        self.profiles.get(name)?;
        let mut options = self.options.clone();
        for (option, value) in self.overrides(name) {
            options.store(option, value).ok()?;
        }
        Some(options)
    }

    /// Checks the rules that join several options, here and in each profile.
    pub fn validate(&self) -> Result<(), OptionError> {
        self.options.validate().map_err(OptionError::Invalid)?;
        self.profiles.iter().try_for_each(|name| {
            let outcome = self
                .profile(name)
                .as_ref()
                .map_or(Ok(()), Options::validate);
            outcome.map_err(|cause| OptionError::Invalid(format!("the profile '{name}': {cause}")))
        })
    }

    /// Whether an option of this scope has another value in `other`.
    pub fn differs(&self, other: &Self, scope: Scope) -> bool {
        let mut within = specs(self.front).filter(|spec| spec.scope == scope);
        within.any(|spec| self.values.get(spec.name) != other.values.get(spec.name))
    }

    fn known(&self, name: &str) -> Result<&'static Spec, OptionError> {
        self.spec(name).ok_or_else(|| {
            OptionError::Unknown(match in_profile(name) {
                Some(_) => {
                    format!("there is no parameter '{name}': a profile takes a query's options")
                }
                None => format!("there is no parameter '{name}'"),
            })
        })
    }

    fn overrides<'a>(&'a self, profile: &str) -> impl Iterator<Item = (&'static str, &'a Value)> {
        specs(self.front).filter_map(move |spec| {
            let name = format!("profiles.{profile}.{}", spec.name);
            Some((spec.name, self.values.get(&name)?))
        })
    }
}
