//! An option's value, and the rules that values follow.

use std::fmt;

use crate::map::text;

/// What a front end hands over for an option.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Flag(bool),
    Integer(i64),
    Real(f64),
    Text(String),
    /// The items of a list, with commas between them. It is stored as text.
    List(String),
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => write!(out, "{flag}"),
            Self::Integer(integer) => write!(out, "{integer}"),
            Self::Real(real) => write!(out, "{real:?}"),
            Self::Text(text) => write!(out, "'{text}'"),
            Self::List(_) => write!(out, "a list"),
        }
    }
}

/// The values that an option takes.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Flag,
    Integer {
        min: i64,
        max: i64,
    },
    Real {
        min: f64,
        max: f64,
    },
    /// One of these names, in any letter case.
    Choice(&'static [&'static str]),
    /// Text that the option reads itself. `expects` completes "must be".
    Text {
        expects: &'static str,
        takes_list: bool,
    },
}

impl Rule {
    /// Completes "must be".
    pub fn constraint(self) -> String {
        match self {
            Self::Flag => "true or false".into(),
            Self::Integer { min, max } => format!("an integer from {min} to {max}"),
            Self::Real { min, max } => format!("a number from {min} to {max}"),
            Self::Choice([others @ .., last]) if !others.is_empty() => {
                format!("{} or {last}", others.join(", "))
            }
            Self::Choice(names) => names.concat(),
            Self::Text { expects, .. } => expects.into(),
        }
    }

    /// What someone means who types `typed`. It may still be out of range.
    pub fn read(self, typed: &str) -> Value {
        let value = match self {
            Self::Flag => typed.parse().ok().map(Value::Flag),
            Self::Integer { .. } => typed.parse().ok().map(Value::Integer),
            Self::Real { .. } => text::number(typed).map(Value::Real),
            Self::Choice(_) | Self::Text { .. } => None,
        };
        value.unwrap_or_else(|| Value::Text(typed.to_owned()))
    }

    /// The value in this rule's own type, if it is allowed.
    pub(super) fn admit(self, value: &Value) -> Option<Value> {
        let allowed = match (self, value) {
            (Self::Real { .. }, &Value::Integer(integer)) => {
                return self.admit(&Value::Real(integer as f64));
            }
            (Self::Text { takes_list, .. }, Value::List(items)) if takes_list => {
                return self.admit(&Value::Text(items.clone()));
            }
            (Self::Real { min, max }, Value::Real(real)) => (min..=max).contains(real),
            (Self::Integer { min, max }, Value::Integer(integer)) => (min..=max).contains(integer),
            (Self::Flag, Value::Flag(_)) => true,
            (Self::Text { .. }, Value::Text(text)) => !text.contains('\0'),
            (Self::Choice(names), Value::Text(text)) => {
                names.iter().any(|name| name.eq_ignore_ascii_case(text))
            }
            _ => false,
        };
        allowed.then(|| value.clone())
    }
}
