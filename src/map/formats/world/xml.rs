//! XML as Gazebo's lenient parser takes it, within limits.

use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

use roxmltree::{Document, Error, Node, ParsingOptions};

use super::limits::{MAX_ATTRIBUTES, MAX_DEPTH, MAX_UNDECLARED_PREFIXES, MAX_XML_NODES};
use crate::map::MapError;
use crate::map::text::{line_at, quoted};

/// Gives the root element of `text` to `read`.
pub(super) fn with_root<T>(
    text: &str,
    read: impl FnOnce(Node) -> Result<T, MapError>,
) -> Result<T, MapError> {
    let text = tidied(text)?;
    let options = ParsingOptions {
        nodes_limit: MAX_XML_NODES,
        ..ParsingOptions::default()
    };
    match Document::parse_with_options(&text, options) {
        Ok(document) => read(document.root_element()),
        Err(Error::NodesLimitReached) => Err(MapError::too_large(format!(
            "the file is over the limit of {MAX_XML_NODES} XML nodes"
        ))),
        Err(error) => Err(MapError::new(format!("this is not valid XML: {error}"))),
    }
}

/// Real worlds have `--` in comments, text before `<?xml`, bare ampersands, undeclared prefixes
/// and C++ names as tags. This mends those, keeps the lines, and checks the limits that the parser lacks.
fn tidied(text: &str) -> Result<String, MapError> {
    let mut tidy = String::with_capacity(text.len());
    let mut prefixes = Vec::new();
    let mut root = None;
    let (mut done, mut depth) = (0, 0_usize);
    while let Some(start) = text[done..].find('<').map(|found| done + found) {
        let at_line = |error: MapError| error.within(format!("line {}", line_at(text, start)));
        let refuse = |cause: String| at_line(MapError::too_large(cause));
        let markup = markup_at(&text[start..]).map_err(|cause| at_line(MapError::new(cause)))?;
        push_escaped(&mut tidy, &text[done..start]);
        done = start + markup.len();
        if markup.starts_with("<![CDATA[") {
            tidy.push_str(markup);
        } else if markup.starts_with("<!") || markup.starts_with("<?") {
            tidy.extend(markup.matches('\n'));
        } else if markup.starts_with("</") {
            depth = depth.saturating_sub(1);
            tidy.push_str(&with_xml_names(markup));
        } else {
            depth += usize::from(!markup.ends_with("/>"));
            if depth > MAX_DEPTH {
                return Err(refuse(format!(
                    "elements are nested past the limit of {MAX_DEPTH}"
                )));
            }
            note_prefixes(markup, &mut prefixes).map_err(refuse)?;
            let begin = tidy.len();
            push_escaped(&mut tidy, &with_xml_names(markup));
            root.get_or_insert(begin..tidy.len());
        }
    }
    tidy.push_str(&text[done..]);
    if let Some(root) = root {
        declare(&prefixes, root, &mut tidy);
    }
    Ok(tidy)
}

/// The tag, comment or declaration with which `text` begins.
fn markup_at(text: &str) -> Result<&str, String> {
    let endings = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    let end = match endings
        .iter()
        .find(|(opening, _)| text.starts_with(opening))
    {
        Some((opening, closing)) => {
            (text[opening.len()..].find(closing)).map(|at| opening.len() + at + closing.len())
        }
        None => {
            let mut quote = None;
            let is_end = |byte| {
                match (quote, byte) {
                    (None, b'"' | b'\'') => quote = Some(byte),
                    (Some(open), _) if open == byte => quote = None,
                    _ => {}
                }
                quote.is_none() && byte == b'>'
            };
            text.bytes().position(is_end).map(|at| at + 1)
        }
    };
    let markup = &text[..end.ok_or_else(|| format!("{} is never closed", quoted(text)))?];
    if markup.starts_with("<!DOCTYPE") && markup.contains('[') {
        return Err("XML entities are not expanded, as in Gazebo; write them out".into());
    }
    Ok(markup)
}

/// XML allows one colon in a name, and so not `<gz::system_priority>`. Quoted values stay.
fn with_xml_names(tag: &str) -> Cow<'_, str> {
    if !tag.contains(':') {
        return tag.into();
    }
    let (mut quote, mut has_colon) = (None, false);
    let mend = |letter: char| {
        match (quote, letter) {
            (Some(open), _) if open == letter => quote = None,
            (Some(_), _) => {}
            (None, '"' | '\'') => quote = Some(letter),
            (None, ':') if std::mem::replace(&mut has_colon, true) => return '_',
            (None, _) if letter.is_whitespace() => has_colon = false,
            (None, _) => {}
        }
        letter
    };
    tag.chars().map(mend).collect()
}

fn push_escaped(tidy: &mut String, text: &str) {
    const ESCAPES: [&str; 6] = ["amp;", "lt;", "gt;", "quot;", "apos;", "#"];
    let mut pieces = text.split('&');
    tidy.extend(pieces.next());
    for piece in pieces {
        let is_escape = ESCAPES.iter().any(|escape| piece.starts_with(escape));
        tidy.extend([if is_escape { "&" } else { "&amp;" }, piece]);
    }
}

fn note_prefixes<'a>(tag: &'a str, prefixes: &mut Vec<&'a str>) -> Result<(), String> {
    if tag.matches('=').count() > MAX_ATTRIBUTES {
        return Err(format!(
            "an element is over the limit of {MAX_ATTRIBUTES} attributes"
        ));
    }
    let unquoted = tag[1..].split(['"', '\'']).step_by(2);
    for name in unquoted.flat_map(str::split_whitespace) {
        if let Some((prefix, _)) = name.split_once(':')
            && prefix.starts_with(char::is_alphabetic)
            && prefix
                .chars()
                .all(|letter| letter.is_alphanumeric() || "_-.".contains(letter))
            && !["xml", "xmlns"].contains(&prefix)
            && !prefixes.contains(&prefix)
            && prefixes.len() < MAX_UNDECLARED_PREFIXES
        {
            prefixes.push(prefix);
        }
    }
    Ok(())
}

fn declare(prefixes: &[&str], root: Range<usize>, tidy: &mut String) {
    let tag = &tidy[root.clone()];
    let names = || tag.split(|letter: char| letter == '=' || letter.is_whitespace());
    let declarations: String = (prefixes.iter())
        .filter(|&&prefix| !names().any(|name| name.strip_prefix("xmlns:") == Some(prefix)))
        .map(|prefix| format!(" xmlns:{prefix}='{prefix}'"))
        .collect();
    let end = root.end - if tag.ends_with("/>") { 2 } else { 1 };
    tidy.insert_str(end, &declarations);
}

/// The prefix of an element's name, such as `xacro`.
pub(super) fn prefix<'a>(element: Node<'_, 'a>) -> Option<&'a str> {
    let tag = element.document().input_text()[element.range()].get(1..)?;
    let end = tag.find([':', ' ', '\t', '\n', '/', '>'])?;
    tag[end..].starts_with(':').then(|| &tag[..end])
}

/// The child elements without a prefix.
pub(super) fn elements<'a, 'x>(parent: Node<'a, 'x>) -> impl Iterator<Item = Node<'a, 'x>> {
    (parent.children()).filter(|&node| node.is_element() && prefix(node).is_none())
}

pub(super) fn name<'a>(element: Node<'a, '_>) -> &'a str {
    element.tag_name().name()
}

pub(super) fn children<'a, 'x>(
    parent: Node<'a, 'x>,
    tag: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    elements(parent).filter(move |&element| name(element) == tag)
}

pub(super) fn child<'a, 'x>(parent: Node<'a, 'x>, tag: &'static str) -> Option<Node<'a, 'x>> {
    children(parent, tag).next()
}

pub(super) fn text<'a>(element: Node<'a, '_>) -> &'a str {
    element.text().unwrap_or_default().trim()
}

/// The text of a child, unless it is absent or empty.
pub(super) fn child_text<'a>(parent: Node<'a, '_>, tag: &'static str) -> Option<&'a str> {
    child(parent, tag).map(text).filter(|text| !text.is_empty())
}

/// An attribute, unless it is absent or empty.
pub(super) fn attribute<'a>(element: Node<'a, '_>, name: &str) -> Option<&'a str> {
    (element.attribute(name).map(str::trim)).filter(|value| !value.is_empty())
}

pub(super) fn is_true(text: Option<&str>) -> bool {
    text.is_some_and(|text| text == "1" || text.eq_ignore_ascii_case("true"))
}

/// The finite numbers that an element holds.
pub(super) fn numbers<T: FromStr + Copy + Into<f64>>(element: Node) -> Result<Vec<T>, MapError> {
    let number = |word: &str| {
        let value = word.trim_end_matches(',').parse::<T>().ok();
        value
            .filter(|&value| value.into().is_finite())
            .ok_or_else(|| {
                let advice = if word.contains('$') {
                    "; run the file through xacro first"
                } else {
                    ""
                };
                let (tag, word) = (name(element), quoted(word));
                MapError::new(format!(
                    "<{tag}> holds {word} where a number belongs{advice}"
                ))
            })
    };
    text(element).split_whitespace().map(number).collect()
}

/// Exactly `N` finite numbers.
pub(super) fn array<const N: usize>(element: Node) -> Result<[f64; N], MapError> {
    numbers(element)?.try_into().map_err(|found: Vec<f64>| {
        let (tag, found) = (name(element), found.len());
        MapError::new(format!("<{tag}> holds {found} numbers, and needs {N}"))
    })
}
