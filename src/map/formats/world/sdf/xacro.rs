//! xacro is not run, so what only it could build must not go unnoticed.

use std::collections::HashSet;
use std::path::Path;

use roxmltree::Node;

use crate::map::MapError;
use crate::map::formats::world::xml;
use crate::map::text::quoted;

/// Refuses a file that calls a macro with obstacles in it, and warns of macros from elsewhere.
pub(super) fn check(root: Node, file: &Path) -> Result<(), MapError> {
    let is_xacro = |node: &Node| node.is_element() && xml::prefix(*node) == Some("xacro");
    let tags: Vec<Node> = root.descendants().filter(is_xacro).collect();
    let used: HashSet<&str> = tags.iter().map(|&tag| xml::name(tag)).collect();
    let is_obstacle = |node: Node| ["collision", "include"].contains(&xml::name(node));
    for &tag in tags.iter().filter(|&&tag| xml::name(tag) == "macro") {
        let name = xml::attribute(tag, "name").unwrap_or_default();
        if used.contains(name) && tag.descendants().any(is_obstacle) {
            return Err(MapError::new(format!(
                "the macro {} makes obstacles; run the file through xacro first",
                quoted(name)
            )));
        }
    }
    if used.contains("include") {
        tracing::warn!(
            "{}: <xacro:include> is passed over; if it brings obstacles, run the file through xacro",
            file.display()
        );
    }
    Ok(())
}
