//! Which elements of a drawing are its parts, and which only its layers.

use std::collections::{BTreeMap, HashSet};

use serde_json::{Map, Value};
use usvg::roxmltree::{Document, Node};

use super::names::{
    Names, Source, editor_label, is_automatic, is_credit, is_editor_layer, is_technical, stem,
    tidy_id,
};
use crate::error::{Warning, WarningKind, Warnings, counted, listed};
use crate::input::xml::{attribute, child, tag};
use crate::input::{Feature, Reading, Showing};

const GROUPS: [&str; 4] = ["g", "a", "svg", "switch"];
const SHAPES: [&str; 9] = [
    "use", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "image",
];
/// One name from a good source yields to this many from a lesser one.
const OUTNUMBERED: usize = 5;
/// A group is a layer if parts of several names hold this share of its shapes.
const LAYER_SHARE: f64 = 0.7;
/// Longer attributes are geometry or images.
const LONGEST_PROPERTY: usize = 2000;

pub(super) struct Part<'a, 'i> {
    pub node: Node<'a, 'i>,
    pub name: Option<String>,
    /// The part that it lies in.
    pub parent: Option<usize>,
    properties: Map<String, Value>,
}

impl Part<'_, '_> {
    /// Whether it says that it is there to catch the pointer.
    pub fn catches_pointer(&self) -> bool {
        let mut attributes = self
            .node
            .ancestors()
            .chain(self.node.descendants())
            .flat_map(|node| node.attributes());
        attributes.any(|attribute| match attribute.name() {
            "pointer-events" => attribute.value() != "none",
            "style" => {
                let style = attribute.value().replace(' ', "");
                style.contains("cursor:pointer")
                    || style
                        .replace("pointer-events:none", "")
                        .contains("pointer-events")
            }
            name => matches!(name, "cursor" | "onclick" | "onmouseover"),
        })
    }

    /// Without a shape as yet.
    pub fn feature(&self) -> Feature {
        let id = attribute(self.node, "id").map(Into::into);
        let properties = self.properties.clone();
        Feature {
            id,
            properties,
            name: self.name.clone(),
            part: Some(Showing::Nowhere),
            ..Feature::default()
        }
    }
}

#[derive(Default)]
pub(super) struct Choice<'a, 'i> {
    /// Each before those that lie in it.
    pub parts: Vec<Part<'a, 'i>>,
    pub names_from: String,
    /// Their names are only keys into a joined table.
    pub are_keys: bool,
    /// Some have another name than in the drawing's first language.
    pub is_translated: bool,
}

fn is_group(node: Node) -> bool {
    GROUPS.contains(&tag(node))
}

fn drawn_children<'a, 'i>(node: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> + Clone {
    node.children()
        .filter(move |&child| is_group(node) && (is_group(child) || SHAPES.contains(&tag(child))))
}

/// What is drawn within a node, which leaves out all that is only defined there.
fn drawn_within<'a, 'i>(node: Node<'a, 'i>) -> Vec<Node<'a, 'i>> {
    drawn_children(node)
        .flat_map(|child| std::iter::once(child).chain(drawn_within(child)))
        .collect()
}

/// The names of the groups that have an id or a label, each with its depth among those.
pub(super) fn groups(document: &Document) -> Vec<(usize, String)> {
    let name = |node: Node| {
        let names = || {
            [attribute(node, "id"), editor_label(node)]
                .into_iter()
                .flatten()
        };
        let best = names()
            .find(|name| !is_automatic(name))
            .or_else(|| names().next().filter(|_| is_editor_layer(node)));
        let is_on_top = node.parent() == Some(document.root_element());
        best.or_else(|| names().next().filter(|_| is_on_top))
            .filter(|_| is_group(node))
            .map(String::from)
    };
    let depth = |node: Node| {
        node.ancestors()
            .skip(1)
            .filter(|&above| above.parent_element().and(name(above)).is_some())
            .count()
    };
    drawn_within(document.root_element())
        .into_iter()
        .filter_map(|node| Some((depth(node), name(node)?)))
        .collect()
}

/// The elements that go by these names: by their ids as they are, or else as an editor shows them.
pub(super) fn groups_named<'a, 'i, 'n>(
    document: &'a Document<'i>,
    wanted: &'n [String],
) -> Vec<(&'n str, Node<'a, 'i>)> {
    if wanted.is_empty() {
        return Vec::new();
    }
    let root = document.root_element();
    let names = Names::new(document, None);
    let mut found = Vec::new();
    let all = [vec![root], drawn_within(root)].concat();
    for name in wanted {
        let is_shown_as = |&node: &Node| {
            let shown = [
                editor_label(node).map(Into::into),
                attribute(node, "id").map(tidy_id),
                names.any(node),
            ];
            shown
                .iter()
                .flatten()
                .any(|shown_name: &String| shown_name.to_lowercase() == name.to_lowercase())
        };
        let mut nodes: Vec<Node> = all
            .iter()
            .copied()
            .filter(|&node| attribute(node, "id") == Some(name))
            .collect();
        if nodes.is_empty() {
            nodes.extend(all.iter().copied().filter(is_shown_as));
        }
        found.extend(nodes.into_iter().map(|node| (name.as_str(), node)));
    }
    found
}

/// The parts within the `asked` groups, or within the whole drawing.
pub(super) fn choose<'a, 'i>(
    document: &'a Document<'i>,
    asked: &[Node<'a, 'i>],
    hidden: &[Node<'a, 'i>],
    reading: &Reading,
    notes: &mut Warnings,
) -> Choice<'a, 'i> {
    let names = Names::new(document, reading.language);
    let root = [document.root_element()];
    let is_outermost = |&group: &Node| {
        !group
            .ancestors()
            .skip(1)
            .any(|above| asked.contains(&above))
    };
    let scopes: Vec<Node> = if asked.is_empty() {
        root.into()
    } else {
        asked.iter().copied().filter(is_outermost).collect()
    };
    let find = |source: Source| {
        let mut finder = Finder {
            names: &names,
            source,
            asked,
            hidden,
            parts: Vec::new(),
            passed_over: Vec::new(),
        };
        for (_, &scope) in scopes
            .iter()
            .enumerate()
            .filter(|(index, scope)| !scopes[..*index].contains(scope))
        {
            finder.scope(scope);
        }
        (finder.parts, finder.passed_over, source.description())
    };
    let within: Vec<Node> = scopes
        .iter()
        .flat_map(|&scope| drawn_within(scope))
        .collect();
    let (mut parts, mut passed_over, mut names_from) = find(best_source(&names, &within));
    // An attribute that is asked for makes the parts, where those that have names mostly lack it.
    let label = reading
        .label
        .filter(|&key| key != "name" || parts.is_empty());
    let join_key = reading.joined_on.and_then(|on| match on {
        Some(on) => on.split('=').next().map(str::trim),
        None => parts.is_empty().then(|| likeliest_key(&within)),
    });
    let makes_parts = |&key: &&str| {
        let having = parts.iter().filter(|part| part.feature().has(key)).count();
        let has_it = |node: &&Node| names.of(**node, Source::Attribute(key)).is_some();
        let others = within.iter().filter(has_it).count();
        others > 0 && (having == 0 || (2 * having < parts.len() && others > having))
    };
    let key = label.into_iter().chain(join_key).find(makes_parts);
    if let Some(key) = key {
        (parts, passed_over, names_from) = find(Source::Attribute(key));
    }
    let are_keys = key.is_some() && key != label;
    if !passed_over.is_empty() {
        notes.push(
            Warning::new(
                WarningKind::Guess,
                format!(
                    "took {} for layers or art, and gave them no label: {}",
                    counted(passed_over.len(), "named element"),
                    listed(passed_over, 8)
                ),
            )
            .with_remedy("name those that are parts with --parts"),
        );
    }
    let is_translated = reading
        .language
        .is_some_and(|language| report_language(&parts, &names, language, notes));
    Choice {
        is_translated,
        parts,
        names_from,
        are_keys,
    }
}

/// Tells of the parts that lack a title in the `language`, and gives whether any other has a new one.
fn report_language(parts: &[Part], names: &Names, language: &str, notes: &mut Warnings) -> bool {
    let mut lacking = Vec::new();
    let mut is_translated = false;
    for part in parts {
        match names.translation(part.node, "title") {
            Some(title) => is_translated |= child(part.node, "title") != Some(title),
            None => lacking.extend(&part.name),
        }
    }
    if !lacking.is_empty() {
        let count = counted(lacking.len(), "part");
        let cause = format!(
            "found no title in `{language}` for {count}: {}",
            listed(lacking, 6)
        );
        let remedy = format!("give each a <title xml:lang=\"{language}\">");
        notes.push(Warning::new(WarningKind::Data, cause).with_remedy(remedy));
    }
    is_translated
}

/// The attribute that SVG does not define and that tells the most elements apart, or else the id.
fn likeliest_key<'a>(elements: &[Node<'a, '_>]) -> &'a str {
    let mut values = BTreeMap::<&str, HashSet<&str>>::new();
    for attribute in elements.iter().flat_map(Node::attributes) {
        let name = attribute.name();
        if name.starts_with("data-") || name.contains('_') {
            values.entry(name).or_default().insert(attribute.value());
        }
    }
    let best = values.into_iter().max_by_key(|(_, values)| values.len());
    best.map_or("id", |(name, _)| name)
}

fn best_source(names: &Names, within: &[Node]) -> Source<'static> {
    let count = |source: Source| {
        let is_part = |&&node: &&Node| {
            let holds_parts = || {
                drawn_within(node)
                    .into_iter()
                    .any(|inner| names.any(inner).is_some())
            };
            let is_layer = |name: &str| match source {
                _ if is_group(node) && is_automatic(name) && holds_parts() => true,
                _ => {
                    source.is_from_editor()
                        && (is_technical(name) || (is_editor_layer(node) && holds_parts()))
                }
            };
            names.of(node, source).is_some_and(|name| !is_layer(&name))
        };
        within.iter().filter(is_part).count()
    };
    let counts = Source::ALL.map(count);
    let is_best = |&rank: &usize| {
        counts[rank] > 1 || (counts[rank] == 1 && counts[rank..].iter().all(|&n| n < OUTNUMBERED))
    };
    (0..counts.len())
        .find(is_best)
        .map_or(Source::Title, |rank| Source::ALL[rank])
}

struct Finder<'f, 'a, 'i> {
    names: &'f Names,
    source: Source<'f>,
    asked: &'f [Node<'a, 'i>],
    hidden: &'f [Node<'a, 'i>],
    parts: Vec<Part<'a, 'i>>,
    passed_over: Vec<String>,
}

/// What lies around an element.
#[derive(Clone, Default)]
struct Within {
    part: Option<usize>,
    layer: Option<String>,
}

impl<'a, 'i> Finder<'_, 'a, 'i> {
    fn scope(&mut self, scope: Node<'a, 'i>) {
        let before = self.parts.len();
        let name = scope.parent_element().and(self.layer_name(scope));
        self.children(
            scope,
            &Within {
                part: None,
                layer: name.clone(),
            },
        );
        // A group without parts is one itself.
        if self.asked.contains(&scope) && name.is_some() && self.parts.len() == before {
            self.add(scope, self.names.any(scope).or(name), &Within::default());
        }
    }

    fn layer_name(&self, node: Node) -> Option<String> {
        self.names
            .any(node)
            .or_else(|| editor_label(node).or(attribute(node, "id")).map(tidy_id))
    }

    /// Its name from the drawing's source, or among `named_siblings` from another.
    fn name(&self, node: Node, named_siblings: bool) -> Option<String> {
        let may_stand_in = |&other: &Source| match self.source {
            Source::Attribute(_) => false,
            // An editor writes a name beside the id only where the two differ.
            Source::DataName | Source::EditorLabel if other == Source::Id => {
                named_siblings || self.source == Source::DataName
            }
            _ => named_siblings && other != Source::Id,
        };
        let others = Source::ALL.into_iter().filter(may_stand_in);
        std::iter::once(self.source)
            .chain(others)
            .find_map(|source| self.names.of(node, source))
    }

    /// Whether a named group only gathers parts.
    fn is_layer(&self, group: Node, name: &str) -> bool {
        let mut names = HashSet::new();
        let mut shapes = 0;
        let mut named_shapes = 0;
        let distinct_name = |node: Node| {
            self.name(node, false)
                .filter(|found| stem(found) != stem(name) && !is_technical(found))
        };
        let inner = drawn_within(group);
        names.extend(inner.iter().filter_map(|&node| distinct_name(node)));
        if names.is_empty() {
            return false;
        }
        if is_editor_layer(group) || is_automatic(name) {
            return true;
        }
        for shape in inner.iter().filter(|&&node| !is_group(node)) {
            shapes += 1;
            named_shapes += usize::from(
                shape
                    .ancestors()
                    .take_while(|&above| above != group)
                    .any(|ancestor| distinct_name(ancestor).is_some()),
            );
        }
        if self.source.is_from_editor() {
            return names.len() > 1 && named_shapes as f64 >= LAYER_SHARE * f64::from(shapes);
        }
        let is_alone = group.ancestors().all(|above| {
            above
                .parent()
                .is_none_or(|parent| drawn_children(parent).count() <= 1)
        });
        is_alone && names.len() > 1 && named_shapes == shapes as usize
    }

    fn children(&mut self, group: Node<'a, 'i>, within: &Within) {
        let is_asked = self.asked.contains(&group);
        let is_left_out = |child: Node| {
            self.hidden.contains(&child)
                || (is_group(child) && is_credit(child) && self.source != Source::Title)
        };
        let children: Vec<Node> = drawn_children(group)
            .filter(|&child| !is_left_out(child) || self.leads_to_asked(child))
            .collect();
        let has_names = children
            .iter()
            .any(|&child| self.names.of(child, self.source).is_some() && !is_editor_layer(child));
        let named: Vec<Option<String>> = children
            .iter()
            .map(|&child| self.name(child, has_names || is_asked))
            .collect();
        let is_layer = |(child, name): (&Node, &Option<String>)| {
            name.as_ref()
                .is_some_and(|name| self.is_layer(*child, name))
        };
        let layers: Vec<bool> = children.iter().zip(&named).map(is_layer).collect();
        let among_layers =
            !is_asked && within.part.is_none() && self.are_layers(&children, &named, &layers);
        let bare: HashSet<&str> = named.iter().flatten().map(String::as_str).collect();

        for ((&child, name), is_layer) in children.iter().zip(&named).zip(layers) {
            let part_name = within.part.and_then(|part| self.parts[part].name.clone());
            let by_editor =
                self.source.is_from_editor() && self.names.of(child, Source::Title).is_none();
            let is_art =
                |name: &str| by_editor && !is_asked && (is_technical(name) || among_layers);
            let is_piece = |name: &str| {
                part_name.as_ref().is_some_and(|part_name| {
                    part_name == name || (by_editor && stem(part_name) == stem(name))
                })
            };
            let mut inner = within.clone();
            match name {
                Some(name) if is_piece(name) => {}
                Some(name) if !is_layer && (!is_art(name) || self.asked.contains(&child)) => {
                    // Copies are numbered from the second on.
                    let is_copy = by_editor
                        && bare.contains(stem(name))
                        && self.names.of(child, Source::DataName).is_none();
                    inner.part = Some(self.add(
                        child,
                        Some(if is_copy {
                            stem(name).into()
                        } else {
                            name.clone()
                        }),
                        within,
                    ));
                }
                None if within.part.is_none() && self.awaits_a_name(child, is_asked, has_names) => {
                    inner.part = Some(self.add(child, None, within));
                }
                _ if within.part.is_none() && is_group(child) => {
                    let is_top = within.layer.is_none() || is_editor_layer(child);
                    inner.layer = name
                        .clone()
                        .or(self.names.any(child))
                        .or(self.layer_name(child).filter(|_| is_top))
                        .or(inner.layer);
                }
                _ => {}
            }
            let before = self.parts.len();
            self.children(child, &inner);
            if inner.part.is_none() && self.parts.len() == before {
                let mut sources = Source::ALL
                    .into_iter()
                    .filter(|&source| source != Source::Id);
                let other = || sources.find_map(|source| self.names.of(child, source));
                let is_plain = |name: &String| {
                    !stem(name)
                        .rsplit([' ', '_'])
                        .next()
                        .is_some_and(is_technical)
                };
                self.passed_over.extend(
                    name.clone()
                        .or_else(other)
                        .filter(|name| !is_technical(name))
                        .filter(is_plain),
                );
            }
        }
    }

    fn leads_to_asked(&self, node: Node) -> bool {
        self.asked
            .iter()
            .any(|group| group.ancestors().any(|above| above == node))
    }

    /// Beside layers that hold most of the parts, the other groups are layers too.
    fn are_layers(&self, children: &[Node], named: &[Option<String>], layers: &[bool]) -> bool {
        let mut in_layers = 0;
        let mut beside = 0;
        for ((&child, name), &is_layer) in children.iter().zip(named).zip(layers) {
            match name {
                Some(_) if is_layer => {
                    in_layers += drawn_children(child)
                        .filter(|&grandchild| self.name(grandchild, true).is_some())
                        .count()
                }
                Some(name) => beside += usize::from(!is_technical(name)),
                None => {}
            }
        }
        let is_top = children
            .first()
            .is_some_and(|first| first.parent() == Some(first.document().root_element()));
        is_top && in_layers >= 2 * beside
    }

    /// Whether an element without a name is a part all the same, which another picture or its id may name.
    fn awaits_a_name(&self, node: Node, is_asked: bool, named_siblings: bool) -> bool {
        let Some(id) = attribute(node, "id") else {
            return false;
        };
        let holds_parts = drawn_within(node)
            .into_iter()
            .any(|inner| self.name(inner, false).is_some());
        let is_code = id.starts_with(|c: char| c.is_ascii_uppercase()) && !is_automatic(stem(id));
        let is_meant = is_code || !is_automatic(id);
        let is_sibling = named_siblings
            && !self.source.is_from_editor()
            && is_meant
            && !is_technical(&tidy_id(id));
        !holds_parts && (is_asked || (is_sibling && !is_editor_layer(node)))
    }

    fn add(&mut self, node: Node<'a, 'i>, name: Option<String>, within: &Within) -> usize {
        let mut properties = Map::new();
        let mut set = |key: &str, value: Option<String>| {
            if let Some(value) =
                value.filter(|value| value.len() <= LONGEST_PROPERTY && !key.is_empty())
            {
                properties.entry(key).or_insert(value.into());
            }
        };
        for element in ["title", "desc"] {
            set(element, self.names.child_text(node, element));
        }
        for attribute in node.attributes() {
            set(
                attribute.name().strip_prefix("data-").unwrap_or_default(),
                Some(attribute.value().into()),
            );
        }
        for attribute in node
            .attributes()
            .filter(|attribute| !matches!(attribute.name(), "id" | "d" | "points"))
        {
            let prefix = attribute
                .namespace()
                .and_then(|namespace| node.lookup_prefix(namespace));
            set(attribute.name(), Some(attribute.value().into()));
            set(
                &prefix
                    .map(|prefix| format!("{prefix}:{}", attribute.name()))
                    .unwrap_or_default(),
                Some(attribute.value().into()),
            );
        }
        for (role, text) in self.names.hidden_texts(node) {
            set(&role, Some(text));
        }
        set("layer", within.layer.clone());
        set(
            "parent",
            within.part.and_then(|part| self.parts[part].name.clone()),
        );
        self.parts.push(Part {
            node,
            name,
            parent: within.part,
            properties,
        });
        self.parts.len() - 1
    }
}
