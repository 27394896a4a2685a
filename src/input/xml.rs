//! XML, parsed only once it is known to stay small.

use std::collections::HashMap;

use usvg::roxmltree::{Document, Node, ParsingOptions};

use crate::error::{Error, Result};
use crate::limits;

pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    // The parser recurses, and expands entities without a bound.
    let mut depth = 0_usize;
    for tag in text
        .split('<')
        .skip(1)
        .filter(|tag| !tag.starts_with(['!', '?']))
    {
        match tag.split_once('>') {
            _ if tag.starts_with('/') => depth = depth.saturating_sub(1),
            Some((inside, _)) if inside.ends_with('/') && inside.matches('"').count() % 2 == 0 => {}
            _ => depth += 1,
        }
        limits::NESTING.check(depth)?;
    }
    limits::EXPANDED_MARKUP.check(added_by_entities(text))?;
    Document::parse_with_options(
        text.trim_start(),
        ParsingOptions {
            allow_dtd: true,
            ..Default::default()
        },
    )
    .map_err(|error| {
        let cause = format!("the XML is unreadable: {error}");
        Error::input(cause, "export the file again").at_line(error.pos().row as usize)
    })
}

fn added_by_entities(text: &str) -> usize {
    let mut values = HashMap::new();
    for declaration in text.split("<!ENTITY").skip(1) {
        let Some((name, rest)) = declaration.trim_start().split_once(char::is_whitespace) else {
            continue;
        };
        let quote = rest.trim_start().chars().next().unwrap_or('"');
        values
            .entry(name)
            .or_insert(rest.split(quote).nth(1).unwrap_or_default());
    }
    let added = |text: &str, lengths: &HashMap<&str, usize>| {
        let names = text
            .split('&')
            .skip(1)
            .filter_map(|rest| rest.split_once(';'));
        names
            .filter_map(|(name, _)| lengths.get(name))
            .fold(0_usize, |sum, &length| sum.saturating_add(length))
    };
    // The parser follows entities ten deep. An element takes far more memory than its text.
    let mut lengths = HashMap::new();
    for _ in 0..if values.is_empty() { 0 } else { 11 } {
        let length = |value: &str| {
            (value.len() + 100 * value.matches('<').count()).saturating_add(added(value, &lengths))
        };
        lengths = values
            .iter()
            .map(|(&name, value)| (name, length(value)))
            .collect();
    }
    if lengths.is_empty() {
        0
    } else {
        added(text, &lengths)
    }
}

/// An element's name, without its namespace.
pub(super) fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

pub(super) fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|&child| tag(child) == name)
}

/// The attribute of this name that has no namespace.
pub(super) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|own| own.name() == name && own.namespace().is_none())
        .map(|own| own.value())
}

/// All the text within an element.
pub(super) fn text(node: Node) -> String {
    node.descendants()
        .filter(Node::is_text)
        .filter_map(|text| text.text())
        .collect()
}

/// With a declaration for each prefix that programs use without one, as Google Earth does `xsi`.
pub(super) fn with_usual_prefixes<'a>(text: &'a str, root: &str) -> std::borrow::Cow<'a, str> {
    let is_lacking = |prefix: &&str| {
        text.contains(&format!("{prefix}:")) && !text.contains(&format!("xmlns:{prefix}"))
    };
    let lacking = ["xsi", "gx", "atom", "gpxx", "gpxtpx"]
        .into_iter()
        .filter(is_lacking);
    let declarations: String = lacking
        .map(|prefix| format!(" xmlns:{prefix}='{prefix}'"))
        .collect();
    if declarations.is_empty() {
        text.into()
    } else {
        text.replacen(root, &format!("{root}{declarations}"), 1)
            .into()
    }
}

/// Counted from 1.
pub(super) fn line(node: Node) -> usize {
    node.document().text_pos_at(node.range().start).row as usize
}

/// The texts of those children that hold nothing else, by their names.
pub(super) fn fields<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (String, serde_json::Value)> {
    let leaves = node
        .children()
        .filter(|child| child.is_element() && !child.children().any(|own| own.is_element()));
    leaves.map(|leaf| (tag(leaf).into(), text(leaf).trim().into()))
}
