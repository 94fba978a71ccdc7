//! Follows the references of a COLLADA file.

use std::collections::HashMap;

use roxmltree::Node;

use crate::map::MapError;
use crate::map::formats::world::xml;
use crate::map::text::quoted;

/// Elements by their tag and id: exporters give one id to elements of different kinds.
pub(super) struct Library<'a, 'x>(HashMap<(&'a str, &'a str), Node<'a, 'x>>);

impl<'a, 'x> Library<'a, 'x> {
    pub(super) fn new(root: Node<'a, 'x>) -> Self {
        let mut elements = HashMap::new();
        for element in root.descendants() {
            if let Some(id) = xml::attribute(element, "id") {
                elements.entry((xml::name(element), id)).or_insert(element);
            }
        }
        Self(elements)
    }

    /// The `<tag>` that an attribute of `from` refers to.
    pub(super) fn follow(
        &self,
        from: Node<'a, 'x>,
        attribute: &str,
        tag: &'a str,
    ) -> Result<Node<'a, 'x>, MapError> {
        let url = xml::attribute(from, attribute).unwrap_or_default();
        let found = self.0.get(&(tag, url.trim_start_matches('#'))).copied();
        found.ok_or_else(|| MapError::new(format!("there is no <{tag}> {}", quoted(url))))
    }
}

pub(super) fn required<'a, 'x>(
    parent: Node<'a, 'x>,
    tag: &'static str,
) -> Result<Node<'a, 'x>, MapError> {
    xml::child(parent, tag)
        .ok_or_else(|| MapError::new(format!("<{}> has no <{tag}>", xml::name(parent))))
}
