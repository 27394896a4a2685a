//! XML, parsed only once it is known to stay small.

use std::collections::HashMap;

use usvg::roxmltree::{Document, Node, ParsingOptions};

use crate::error::{Error, Result};
use crate::limits;

/// The tags and declarations of a text, without their brackets. Comments, character data and
/// processing instructions are passed over, whatever they hold.
fn tags(mut rest: &str) -> impl Iterator<Item = &str> {
    const PASSED_OVER: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    std::iter::from_fn(move || {
        loop {
            rest = rest.split_once('<')?.1;
            let opens = |(start, end)| Some((rest.strip_prefix(start)?, end));
            if let Some((inside, end)) = PASSED_OVER.into_iter().find_map(opens) {
                rest = inside.split_once(end)?.1;
                continue;
            }
            let mut quote = None;
            let is_end = |byte: u8| {
                match (quote, byte) {
                    (None, b'>' | b'[') => return true,
                    (None, b'"' | b'\'') => quote = Some(byte),
                    (Some(open), _) if open == byte => quote = None,
                    _ => {}
                }
                false
            };
            let (tag, after) = rest.split_at(rest.bytes().position(is_end).unwrap_or(rest.len()));
            rest = after;
            return Some(tag);
        }
    })
}

/// In lower case, and without its prefix.
pub(super) fn root_name(text: &str) -> String {
    let root = tags(text).find(|tag| tag.starts_with(char::is_alphabetic));
    let name = root.unwrap_or_default().split(char::is_whitespace).next();
    let local = name.unwrap_or_default().rsplit(':').next();
    local
        .unwrap_or_default()
        .trim_end_matches('/')
        .to_lowercase()
}

fn check_nesting(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    for tag in tags(text) {
        match tag.as_bytes() {
            // An entity may hold elements. Its quotes cannot nest, so neither does this call.
            [b'!', ..] => {
                let value = tag.find(['"', '\'']).map_or("", |quote| &tag[quote + 1..]);
                check_nesting(&value.replace("<!", "<"))?;
            }
            [b'/', ..] => depth = depth.saturating_sub(1),
            [.., b'/'] => {}
            _ => depth += 1,
        }
        limits::NESTING.check(depth)?;
    }
    Ok(())
}

pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    // The parser recurses, and expands entities without a bound.
    check_nesting(text)?;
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
        .find(|attribute| attribute.name() == name && attribute.namespace().is_none())
        .map(|attribute| attribute.value())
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
    // A comment before the root may hold its name.
    let Some(tag) = tags(text).find(|tag| tag.starts_with(root) && !declarations.is_empty()) else {
        return text.into();
    };
    let (before, after) = text.split_at(tag.as_ptr().addr() - text.as_ptr().addr() + root.len());
    [before, &declarations, after].concat().into()
}

/// Counted from 1.
pub(super) fn line(node: Node) -> usize {
    node.document().text_pos_at(node.range().start).row as usize
}

/// The texts of those children that hold nothing else, by their names.
pub(super) fn fields<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (String, serde_json::Value)> {
    let leaves = node
        .children()
        .filter(|child| child.is_element() && !child.children().any(|inner| inner.is_element()));
    leaves.map(|leaf| (tag(leaf).into(), text(leaf).trim().into()))
}

/// Ranges of a text, each with what takes its place.
pub(crate) type Edits = Vec<(std::ops::Range<usize>, String)>;

/// An edit within the range of an earlier one is dropped.
pub(crate) fn edited(source: &str, mut edits: Edits) -> String {
    edits.sort_by(|a, b| (a.0.start, a.0.end, &a.1).cmp(&(b.0.start, b.0.end, &b.1)));
    edits.dedup_by(|a, b| a == b && !a.1.starts_with('<'));
    let mut text = String::with_capacity(source.len());
    let mut copied = 0;
    for (range, replacement) in edits {
        if let Some(before) = source.get(copied..range.start) {
            text.extend([before, &replacement]);
            copied = range.end;
        }
    }
    text + &source[copied..]
}
