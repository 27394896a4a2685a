//! Changes to a drawing's text before it is resolved. They add no element above a part, which would upset selectors.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use usvg::roxmltree::{Document, Node};

use super::parts::Part;
use crate::error::{Warning, WarningKind, Warnings, listed};
use crate::input::xml::{Edits, attribute, edited, tag, text};

/// Variables are followed through this many others, and to values of this length.
const DEEPEST_VARIABLE: usize = 8;
const LONGEST_VALUE: usize = 200;

pub(super) struct Marked {
    pub text: String,
    /// The parts by the ids that their elements have in it, which is all that a resolved drawing keeps.
    pub parts: HashMap<String, usize>,
}

/// The drawing with an id of its own on each of the `parts`. The `shown` groups are drawn whatever their style says.
pub(super) fn marked(
    document: &Document,
    parts: &[Part],
    hidden: &[Node],
    shown: &[Node],
    notes: &mut Warnings,
) -> Marked {
    let source = document.input_text();
    let mut edits = Edits::new();
    let mut by_id = HashMap::new();
    let mut first_with = HashMap::new();
    for node in document.descendants() {
        first_with
            .entry(attribute(node, "id"))
            .or_insert((node, 0))
            .1 += 1;
    }
    for (index, part) in parts.iter().enumerate() {
        // These elements leave no node of their own.
        let has_no_node = matches!(tag(part.node), "svg" | "switch");
        for node in if has_no_node {
            part.node.children().filter(Node::is_element).collect()
        } else {
            vec![part.node]
        } {
            let unique_id =
                attribute(node, "id").filter(|&id| !id.is_empty() && first_with[&Some(id)].1 == 1);
            let id =
                unique_id.map_or_else(|| format!("outlabel-part-{}", node.id().get()), Into::into);
            if unique_id.is_none() {
                edits.extend(with_attribute(node, "id", &id));
            }
            by_id.insert(id, index);
        }
    }
    for node in hidden
        .iter()
        .filter(|&&node| is_written_out(node) && node.parent_element().is_some())
    {
        // What it defines may still be used elsewhere.
        let Range { start, end } = node.range();
        let prefix = source[start + 1..]
            .split([' ', '>', '\n'])
            .next()
            .and_then(|name| name.split_once(':'));
        let name = prefix.map_or("defs".into(), |(prefix, _)| format!("{prefix}:defs"));
        edits.extend([
            (start..start, format!("<{name}>")),
            (end..end, format!("</{name}>")),
        ]);
    }
    for node in shown
        .iter()
        .flat_map(Node::ancestors)
        .filter(Node::is_element)
    {
        let style = attribute(node, "style")
            .unwrap_or_default()
            .replace(['"', '&', '<'], "'");
        edits.extend(with_attribute(
            node,
            "style",
            &format!("{style};display:inline;visibility:visible"),
        ));
    }
    // Browsers pass every test for a feature, so what follows one in a switch is for old viewers.
    let cases = document.descendants().filter(|&node| {
        node.parent_element()
            .is_some_and(|parent| tag(parent) == "switch")
            && is_written_out(node)
    });
    let tests = cases.filter_map(|case| case.attribute_node("requiredFeatures"));
    edits.extend(tests.map(|test| (test.range(), String::new())));

    let mut unsupported = unsupported(document);
    resolve_styles(document, &mut edits, &mut unsupported);
    if !unsupported.is_empty() {
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!(
                "it uses what cannot be drawn here, and may look different: {}",
                listed(unsupported, 8)
            ),
        ));
    }
    Marked {
        text: edited(source, edits),
        parts: by_id,
    }
}

/// Whether it stands in the text where it is, and not in an entity.
fn is_written_out(node: Node) -> bool {
    node.range().start >= node.document().root_element().range().start
}

fn with_attribute(node: Node, name: &str, value: &str) -> Option<(Range<usize>, String)> {
    if !is_written_out(node) {
        return None;
    }
    if let Some(attribute) = node
        .attributes()
        .find(|attribute| attribute.name() == name && attribute.namespace().is_none())
    {
        return Some((attribute.range(), format!("{name}=\"{value}\"")));
    }
    let start = node.range().start;
    let end_of_name =
        start + node.document().input_text()[start..].find([' ', '\t', '\r', '\n', '/', '>'])?;
    Some((end_of_name..end_of_name, format!(" {name}=\"{value}\"")))
}

fn unsupported(document: &Document) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    for node in document.descendants().filter(Node::is_element) {
        let has_fallback = node
            .parent_element()
            .is_some_and(|parent| tag(parent) == "switch");
        let is_unknown = matches!(
            tag(node),
            "foreignObject" | "meshgradient" | "hatch" | "flowRoot" | "video"
        );
        if is_unknown && !has_fallback && (tag(node) != "flowRoot" || !text(node).trim().is_empty())
        {
            found.insert(format!("<{}>", tag(node)));
        }
        let sheet = if tag(node) == "style" {
            text(node)
        } else {
            String::new()
        };
        let styles = [
            attribute(node, "style"),
            attribute(node, "vector-effect"),
            Some(&sheet),
        ];
        for feature in [
            "non-scaling-stroke",
            "@import",
            "calc(",
            "oklch(",
            "color-mix(",
        ] {
            if styles.iter().flatten().any(|style| style.contains(feature)) {
                found.insert(feature.replace('(', "()"));
            }
        }
        if tag(node) == "use"
            && node
                .attributes()
                .any(|attribute| attribute.name() == "href" && !attribute.value().starts_with('#'))
        {
            found.insert("<use> of another file".into());
        }
    }
    found
}

/// Puts the values of CSS variables in their places, and the rules for screens outside their `@media` blocks.
fn resolve_styles(document: &Document, edits: &mut Edits, unsupported: &mut BTreeSet<String>) {
    let source = document.input_text();
    if !source.contains("var(") && !source.contains("@media") {
        return;
    }
    let sheets = || {
        document
            .descendants()
            .filter(|&node| tag(node) == "style" && is_written_out(node))
    };
    let mut everywhere = BTreeMap::new();
    for (name, value) in
        sheets().flat_map(|sheet| declared(&without_media(&text(sheet), &mut BTreeSet::new())))
    {
        if everywhere
            .insert(name.clone(), value.clone())
            .is_some_and(|earlier| earlier != value)
        {
            unsupported.insert(format!("var({name}) with several values"));
        }
    }
    for sheet in sheets() {
        let plain = without_media(&source[sheet.range()], unsupported);
        edits.push((
            sheet.range(),
            substituted(
                &plain,
                &|name| everywhere.get(name).cloned(),
                0,
                unsupported,
            ),
        ));
    }
    for node in document
        .descendants()
        .filter(|&node| node.is_element() && is_written_out(node))
    {
        let inherited = |name: &str| {
            let mut declarations = node
                .ancestors()
                .flat_map(|above| declared(attribute(above, "style").unwrap_or_default()));
            declarations
                .find(|(declared_name, _)| declared_name == name)
                .map(|(_, value)| value)
                .or_else(|| everywhere.get(name).cloned())
        };
        for attribute in node
            .attributes()
            .filter(|attribute| attribute.value().contains("var("))
        {
            edits.push((
                attribute.range(),
                substituted(&source[attribute.range()], &inherited, 0, unsupported),
            ));
        }
    }
}

/// The variables that some CSS declares.
fn declared(css: &str) -> Vec<(String, String)> {
    let declarations = css
        .split([';', '{', '}'])
        .filter_map(|declaration| declaration.split_once(':'));
    let variables = declarations
        .filter(|(name, value)| name.trim().starts_with("--") && value.len() < LONGEST_VALUE);
    variables
        .map(|(name, value)| {
            (
                name.trim().into(),
                value.trim().replace(['"', '\'', '&', '<'], ""),
            )
        })
        .collect()
}

/// The text within the brackets that open at the start of `text`, and the text after them.
fn bracketed(text: &str, [open, close]: [char; 2]) -> Option<(&str, &str)> {
    let mut depth = 0;
    let end = text.find(|c: char| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    Some((text.get(1..end)?, &text[end + 1..]))
}

fn substituted(
    mut css: &str,
    value_of: &dyn Fn(&str) -> Option<String>,
    depth: usize,
    unsupported: &mut BTreeSet<String>,
) -> String {
    let mut plain = String::new();
    while let Some((start, (within, rest))) = css
        .find("var(")
        .and_then(|at| Some((at, bracketed(&css[at + 3..], ['(', ')'])?)))
    {
        let (name, fallback) = within
            .split_once(',')
            .map_or((within, None), |(name, other)| (name, Some(other)));
        plain += &css[..start];
        match value_of(name.trim())
            .or(fallback.map(Into::into))
            .filter(|_| depth < DEEPEST_VARIABLE)
        {
            Some(value) if depth == 0 || plain.len() < LONGEST_VALUE => {
                plain += substituted(&value, value_of, depth + 1, unsupported).trim();
            }
            _ => _ = unsupported.insert(format!("var({}) without a value", name.trim())),
        }
        css = rest;
    }
    plain + css
}

fn without_media(mut css: &str, unsupported: &mut BTreeSet<String>) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = css.split_once("@media") {
        let Some((open, (rules, rest))) = after
            .find('{')
            .and_then(|at| Some((at, bracketed(&after[at..], ['{', '}'])?)))
        else {
            break;
        };
        let query = after[..open].trim().trim_start_matches("only ");
        plain += before;
        if query
            .split(',')
            .any(|medium| matches!(medium.trim(), "all" | "screen"))
            || query.contains("light")
        {
            plain += rules;
        } else if query != "print" && !query.contains("prefers-") {
            unsupported.insert(format!("@media {query}"));
        }
        css = rest;
    }
    plain + css
}
