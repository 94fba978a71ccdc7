//! How an option is declared.

use std::ops::RangeInclusive;

use super::value::{Rule, Value};
use crate::limits::DISTANCES;

/// A program through which users set options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Front {
    CommandLine,
    Node,
    /// The Nav2 plugin, and the C interface under it.
    Plugin,
}

/// What follows from a change of the option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The next query uses it, and a profile may override it.
    Query,
    /// The roadmap is built again.
    Map,
    /// A file is read again.
    File,
    /// The front end itself looks at it.
    Front,
}

/// All that users are told about an option.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    pub name: &'static str,
    /// The strict default, as a user would type it.
    pub default: &'static str,
    robot: &'static str,
    on_costmap: Option<&'static str>,
    pub rule: Rule,
    /// What stands for the value in `--help`.
    pub unit: &'static str,
    pub meaning: &'static str,
    pub scope: Scope,
    pub fronts: &'static [Front],
    flag: Option<&'static str>,
}

impl Spec {
    /// Its name on the command line, without the leading dashes.
    pub fn flag(&self) -> String {
        self.flag.unwrap_or(self.name).replace('_', "-")
    }

    pub fn default_value(&self) -> Value {
        self.rule.read(self.default)
    }

    /// The default for a robot in this front end, as a user would type it.
    pub fn robot_default(&self, front: Front) -> &'static str {
        let on_costmap = self.on_costmap.filter(|_| front == Front::Plugin);
        on_costmap.unwrap_or(self.robot)
    }
}

enum Store<T> {
    Flag(fn(&mut T, bool)),
    Integer(fn(&mut T, i64)),
    Real(fn(&mut T, f64)),
    Choice(fn(&mut T, &str)),
    Text(fn(&mut T, &str) -> Result<(), String>),
}

/// An option, with the place in a `T` where its value goes. Unless its declaration goes on to say
/// otherwise, it is an option of a query, in every front end.
pub struct Declared<T> {
    pub(super) spec: Spec,
    store: Store<T>,
}

impl<T> Declared<T> {
    const fn new(name: &'static str, default: &'static str, rule: Rule, store: Store<T>) -> Self {
        let spec = Spec {
            name,
            default,
            robot: default,
            on_costmap: None,
            rule,
            unit: "VALUE",
            meaning: "",
            scope: Scope::Query,
            fronts: &[Front::CommandLine, Front::Node, Front::Plugin],
            flag: None,
        };
        Self { spec, store }
    }

    pub const fn flag(name: &'static str, default: &'static str, store: fn(&mut T, bool)) -> Self {
        Self::new(name, default, Rule::Flag, Store::Flag(store)).unit("BOOL")
    }

    pub const fn integer(
        name: &'static str,
        default: &'static str,
        range: RangeInclusive<i64>,
        store: fn(&mut T, i64),
    ) -> Self {
        let (min, max) = (*range.start(), *range.end());
        let rule = Rule::Integer { min, max };
        Self::new(name, default, rule, Store::Integer(store))
    }

    pub const fn real(
        name: &'static str,
        default: &'static str,
        range: RangeInclusive<f64>,
        store: fn(&mut T, f64),
    ) -> Self {
        let (min, max) = (*range.start(), *range.end());
        Self::new(name, default, Rule::Real { min, max }, Store::Real(store))
    }

    /// Metres, 0 or more.
    pub const fn length(name: &'static str, default: &'static str, store: fn(&mut T, f64)) -> Self {
        Self::real(name, default, DISTANCES, store).unit("METRES")
    }

    /// `names` are in lower case, and `store` gets one of them.
    pub const fn choice(
        name: &'static str,
        default: &'static str,
        names: &'static [&'static str],
        store: fn(&mut T, &str),
    ) -> Self {
        Self::new(name, default, Rule::Choice(names), Store::Choice(store)).unit("NAME")
    }

    /// `expects` completes "must be", and an error of `store` says what else is wrong, if anything.
    pub const fn text(
        name: &'static str,
        default: &'static str,
        expects: &'static str,
        store: fn(&mut T, &str) -> Result<(), String>,
    ) -> Self {
        let rule = Rule::Text {
            expects,
            takes_list: false,
        };
        Self::new(name, default, rule, Store::Text(store))
    }

    /// Text with commas between its items, which a parameter may also give as a list.
    pub const fn list(
        name: &'static str,
        default: &'static str,
        expects: &'static str,
        store: fn(&mut T, &str) -> Result<(), String>,
    ) -> Self {
        let rule = Rule::Text {
            expects,
            takes_list: true,
        };
        Self::new(name, default, rule, Store::Text(store))
    }

    pub const fn means(mut self, meaning: &'static str) -> Self {
        self.spec.meaning = meaning;
        self
    }

    /// The default for a robot, where that is not the strict one.
    pub const fn robot(mut self, default: &'static str) -> Self {
        self.spec.robot = default;
        self
    }

    /// The default for a robot on a Nav2 costmap, where that differs again.
    pub const fn on_costmap(mut self, default: &'static str) -> Self {
        self.spec.on_costmap = Some(default);
        self
    }

    pub const fn unit(mut self, unit: &'static str) -> Self {
        self.spec.unit = unit;
        self
    }

    pub const fn scope(mut self, scope: Scope) -> Self {
        self.spec.scope = scope;
        self
    }

    pub const fn only(mut self, fronts: &'static [Front]) -> Self {
        self.spec.fronts = fronts;
        self
    }

    /// Another name than its own for the command line.
    pub const fn typed_as(mut self, flag: &'static str) -> Self {
        self.spec.flag = Some(flag);
        self
    }

    /// Checks the value and stores it. Returns it in the option's own type, or why it is refused,
    /// in words that follow the option's name.
    pub(super) fn store(&self, target: &mut T, given: &Value) -> Result<Value, String> {
        let refusal = |cause: String| {
            let separator = if cause.is_empty() { "" } else { ": " };
            let constraint = self.spec.rule.constraint();
            format!("must be {constraint}, not {given}{separator}{cause}")
        };
        let value = (self.spec.rule.admit(given)).ok_or_else(|| refusal(String::new()))?;
        match (&self.store, &value) {
            (Store::Flag(store), Value::Flag(flag)) => store(target, *flag),
            (Store::Integer(store), Value::Integer(integer)) => store(target, *integer),
            (Store::Real(store), Value::Real(real)) => store(target, *real),
            (Store::Choice(store), Value::Text(name)) => store(target, &name.to_ascii_lowercase()),
            (Store::Text(store), Value::Text(text)) => store(target, text).map_err(refusal)?,
            _ => unreachable!("each constructor pairs a rule with a store of its type"),
        }
        Ok(value)
    }
}
