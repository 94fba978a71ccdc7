//! xacro is not run, so a model is refused if xacro could add or move one of its collisions.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use crate::map::MapError;
use crate::map::formats::world::xml;
use crate::map::text::quoted;

/// The elements that make or place collision shapes.
const PLACING: [&str; 17] = [
    "world",
    "model",
    "include",
    "population",
    "state",
    "link",
    "joint",
    "child",
    "frame",
    "collision",
    "geometry",
    "pose",
    "scale",
    "uri",
    "name",
    "placement_frame",
    "params",
];
/// Tags that leave nothing where they stand.
const DEFINITIONS: [&str; 3] = ["arg", "property", "macro"];

/// The macros that a file defines.
pub(super) struct Macros {
    /// Whether a call may leave an element that is in [`PLACING`].
    places: HashMap<String, bool>,
}

impl Macros {
    pub(super) fn of(root: Node) -> Self {
        let mut macros = Self {
            places: HashMap::new(),
        };
        let is_macro = |node: &Node| is_xacro(*node) && xml::name(*node) == "macro";
        let mut defined = HashSet::new();
        for definition in root.descendants().filter(is_macro) {
            let name = xml::attribute(definition, "name").unwrap_or_default();
            // A second definition may change what the macros that call it do.
            if !defined.insert(name) {
                macros.places.values_mut().for_each(|places| *places = true);
                continue;
            }
            let places = macros.content_places(definition);
            macros.places.insert(name.to_owned(), places);
        }
        macros
    }

    /// Checks a world or a model, but not the models in it, which may yet be ignored.
    pub(super) fn check(&self, element: Node) -> Result<(), MapError> {
        let refuse = |what: String| {
            Err(MapError::new(format!(
                "{what} may add or move an obstacle; run the file through xacro first"
            )))
        };
        let is_expression = |value: &str| value.contains("${") || value.contains("$(");
        if let Some(attribute) = (element.attributes())
            .find(|attribute| attribute.name() != "name" && is_expression(attribute.value()))
        {
            return refuse(format!("the expression {}", quoted(attribute.value())));
        }
        let is_shape = element
            .ancestors()
            .any(|node| xml::name(node) == "geometry");
        for child in element.children().filter(Node::is_element) {
            let name = xml::name(child);
            if is_xacro(child) || self.places.contains_key(name) && !PLACING.contains(&name) {
                if is_shape || self.may_place(child) {
                    return refuse(format!("xacro's {}", quoted(name)));
                }
            } else if is_shape || PLACING.contains(&name) && name != "model" {
                self.check(child)?;
            }
        }
        Ok(())
    }

    fn may_place(&self, node: Node) -> bool {
        if node.is_text() {
            return !xml::text(node).is_empty();
        }
        match (xml::name(node), is_xacro(node)) {
            (name, true) if DEFINITIONS.contains(&name) => false,
            ("if" | "unless", true) => self.content_places(node),
            // A macro from another file may do anything, and so may `include` and `insert_block`.
            (name, true) => self.places.get(name).copied().unwrap_or(true),
            (name, false) => PLACING.contains(&name) || self.places.get(name) == Some(&true),
        }
    }

    fn content_places(&self, parent: Node) -> bool {
        parent.children().any(|child| self.may_place(child))
    }
}

fn is_xacro(node: Node) -> bool {
    node.is_element() && xml::prefix(node) == Some("xacro")
}
