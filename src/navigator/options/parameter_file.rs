//! Reads a parameter file as rcl does: a key may repeat, and so may a section or a document.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::value::{Rule, Value};
use crate::map::formats::yaml;

const PARAMETERS_KEY: &str = "ros__parameters";

/// The values under one `ros__parameters`.
pub(crate) struct Section {
    /// The keys above it, with slashes between them.
    pub(crate) pattern: String,
    pub(crate) values: Vec<(String, Value)>,
}

pub(crate) fn sections(text: &str) -> Result<Vec<Section>, String> {
    yaml::check_limits(text).map_err(|error| error.to_string())?;
    let mut found = Vec::new();
    for document in serde_yaml::Deserializer::from_str(text.trim_start_matches('\u{feff}')) {
        let tree = Tree::deserialize(document).map_err(|error| error.to_string())?;
        collect_sections(tree, "", &mut found);
    }
    Ok(found)
}

/// The value in `-p NAME:=VALUE`.
#[cfg(feature = "ros")]
pub(crate) fn value(text: &str) -> Value {
    match yaml::check_limits(text).map(|()| serde_yaml::from_str(text)) {
        Ok(Ok(Tree::Leaf(value))) => value,
        _ => Value::Text(text.to_owned()),
    }
}

/// rcl reads YAML 1.1, which has more words for true and false.
pub(crate) fn as_rcl_reads(value: Value, rule: Rule) -> Value {
    let (Rule::Flag, Value::Text(text)) = (rule, &value) else {
        return value;
    };
    match text.to_ascii_lowercase().as_str() {
        "y" | "yes" | "on" => Value::Flag(true),
        "n" | "no" | "off" => Value::Flag(false),
        _ => value,
    }
}

fn collect_sections(tree: Tree, pattern: &str, found: &mut Vec<Section>) {
    let Tree::Branches(branches) = tree else {
        return;
    };
    for (key, inner) in branches {
        if key.starts_with(PARAMETERS_KEY) {
            let (pattern, mut values) = (pattern.to_owned(), Vec::new());
            collect_values(inner, String::new(), &mut values);
            found.push(Section { pattern, values });
        } else {
            collect_sections(inner, &join(pattern, '/', &key), found);
        }
    }
}

fn collect_values(tree: Tree, name: String, found: &mut Vec<(String, Value)>) {
    match tree {
        Tree::Leaf(value) => found.push((name, value)),
        Tree::Branches(branches) => {
            for (key, inner) in branches {
                collect_values(inner, join(&name, '.', &key), found);
            }
        }
    }
}

fn join(outer: &str, separator: char, inner: &str) -> String {
    match outer {
        "" => inner.to_owned(),
        _ => format!("{}{separator}{inner}", outer.trim_end_matches(separator)),
    }
}

/// YAML in which a mapping keeps every entry, in order.
enum Tree {
    Leaf(Value),
    Branches(Vec<(String, Tree)>),
}

impl Tree {
    fn into_text(self) -> String {
        match self {
            Self::Leaf(Value::Text(text) | Value::List(text)) => text,
            Self::Leaf(other) => other.to_string(),
            Self::Branches(_) => String::new(),
        }
    }
}

impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        yaml::spend(size_of::<Self>()).map_err(Error::custom)?;
        source.deserialize_any(TreeVisitor)
    }
}

struct TreeVisitor;

impl<'de> Visitor<'de> for TreeVisitor {
    type Value = Tree;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "a value, a list or a mapping")
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<Tree, E> {
        Ok(Tree::Leaf(Value::Flag(flag)))
    }

    fn visit_i64<E: Error>(self, whole: i64) -> Result<Tree, E> {
        self.visit_i128(whole.into())
    }

    fn visit_u64<E: Error>(self, whole: u64) -> Result<Tree, E> {
        self.visit_i128(whole.into())
    }

    fn visit_u128<E: Error>(self, whole: u128) -> Result<Tree, E> {
        self.visit_f64(whole as f64)
    }

    fn visit_i128<E: Error>(self, whole: i128) -> Result<Tree, E> {
        let value = i64::try_from(whole).map_or(Value::Real(whole as f64), Value::Integer);
        Ok(Tree::Leaf(value))
    }

    fn visit_f64<E: Error>(self, real: f64) -> Result<Tree, E> {
        Ok(Tree::Leaf(Value::Real(real)))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Tree, E> {
        yaml::spend(text.len()).map_err(E::custom)?;
        Ok(Tree::Leaf(Value::Text(text.to_owned())))
    }

    fn visit_unit<E: Error>(self) -> Result<Tree, E> {
        self.visit_str("")
    }

    fn visit_none<E: Error>(self) -> Result<Tree, E> {
        self.visit_str("")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Tree, A::Error> {
        let mut texts = Vec::new();
        while let Some(item) = items.next_element::<Tree>()? {
            texts.push(item.into_text());
        }
        Ok(Tree::Leaf(Value::List(texts.join(","))))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Tree, A::Error> {
        let mut branches = Vec::new();
        while let Some(entry) = entries.next_entry()? {
            branches.push(entry);
        }
        Ok(Tree::Branches(branches))
    }

    /// rcl passes over a tag.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Tree, A::Error> {
        tagged.variant::<String>()?.1.newtype_variant()
    }
}
