//! The name of an element, from each place where editors keep one.

use std::collections::HashSet;

use usvg::roxmltree::{Document, Node};

use crate::input::tidy;
use crate::input::xml::{self, attribute, child, tag};
use crate::keyword::folded;

/// What editors call an element that nobody has named, before a number.
const AUTOMATIC: &str = "g svg a path rect circle ellipse line polyline polygon use image text tspan flowroot switch \
    group layer vector shape oval rectangle triangle star frame artboard page union subtract intersect exclude \
    combinedshape compoundpath maskgroup clippathgroup clipgroup clippath clip mask fill stroke bitmap curve object item \
    element img scan screenshot xmlid svgid surface patch lined figure axes canvas untitled symbol instance component mesh \
    ebene calque capa livello laag camada warstwa vrstva lager слой 图层 レイヤー 레이어 gruppe pfad groupe tracé grupo trazado";
/// Names of layers that say how they are drawn, and not what they show.
const TECHNICAL: &str = "art artwork background bg foreground outline outlines lineart lines linework ink sketch \
    shading shadow shadows highlight highlights color colors colour colours flats parts shapes overlay underlay \
    underlayer labels lettering annotations guides grid logo legend scalebar content viewport drawing illustration";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source<'a> {
    Title,
    DataName,
    EditorLabel,
    AriaLabel,
    HiddenText,
    Id,
    /// One that was asked for, taken as it is.
    Attribute(&'a str),
}

impl Source<'_> {
    /// The best first.
    pub const ALL: [Self; 6] = [
        Self::Title,
        Self::DataName,
        Self::EditorLabel,
        Self::AriaLabel,
        Self::HiddenText,
        Self::Id,
    ];

    /// Whether it is the name in an editor's list of layers, which layers have as well as parts.
    pub fn is_from_editor(self) -> bool {
        matches!(self, Self::DataName | Self::EditorLabel | Self::Id)
    }

    pub fn description(self) -> String {
        match self {
            Self::Title => "<title>",
            Self::DataName => "data-name",
            Self::EditorLabel => "inkscape:label",
            Self::AriaLabel => "aria-label",
            Self::HiddenText => "a hidden <text>",
            Self::Id => "ids",
            Self::Attribute(name) => name,
        }
        .into()
    }
}

pub(super) struct Names {
    /// The classes that a style sheet hides.
    hidden_classes: HashSet<String>,
    language: Option<String>,
}

impl Names {
    pub fn new(document: &Document, language: Option<&str>) -> Self {
        let sheets: String = document
            .descendants()
            .filter(|&node| tag(node) == "style")
            .map(xml::text)
            .collect();
        let rules = sheets
            .split('}')
            .filter_map(|rule| rule.split_once('{'))
            .filter(|(_, style)| hides(style));
        let selectors = rules.flat_map(|(selectors, _)| selectors.split(','));
        Self {
            language: language.map(str::to_lowercase),
            hidden_classes: selectors
                .filter_map(|selector| Some(selector.rsplit_once('.')?.1.trim().into()))
                .collect(),
        }
    }

    pub fn of(&self, node: Node, source: Source) -> Option<String> {
        let by_editor = |name: &str| Some(name.to_string()).filter(|name| !is_automatic(name));
        let name = match source {
            Source::Title => self.child_text(node, "title"),
            // Affinity keeps the name in an id of its own namespace.
            Source::DataName => attribute(node, "data-name")
                .or_else(|| in_a_namespace(node, "id"))
                .and_then(by_editor),
            Source::EditorLabel => editor_label(node).and_then(by_editor),
            // Inkscape puts one on text that it has turned into paths.
            Source::AriaLabel if attribute(node, "id").is_some_and(|id| id.starts_with("text")) => {
                None
            }
            Source::AriaLabel => attribute(node, "aria-label").map(Into::into),
            Source::HiddenText => {
                let texts = self.hidden_texts(node);
                let named = texts.iter().find(|(role, _)| {
                    ["name", "title", "label"]
                        .iter()
                        .any(|word| role.contains(word))
                });
                named
                    .or_else(|| texts.iter().min_by_key(|(_, text)| text.len()))
                    .map(|(_, text)| text.clone())
            }
            Source::Id => attribute(node, "id")
                .map(tidy_id)
                .filter(|name| !is_automatic(name)),
            Source::Attribute(key) => {
                let is_asked = |name: &str| name == key || name.strip_prefix("data-") == Some(key);
                node.attributes()
                    .find(|attribute| is_asked(attribute.name()))
                    .map(|attribute| attribute.value().into())
            }
        };
        name.map(|name| tidy(&name)).filter(|name| !name.is_empty())
    }

    /// The text of a child element: the one in the language that was asked for, or else the first.
    pub fn child_text(&self, node: Node, name: &str) -> Option<String> {
        let first = || child(node, name);
        self.translation(node, name).or_else(first).map(xml::text)
    }

    /// The child in that language. One for the same region is better than one for another.
    pub fn translation<'a, 'i>(&self, node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
        let wanted = self.language.as_deref()?;
        let primary = |code: &str| code.split(['-', '_']).next().map(String::from);
        let is_in = |child: &Node, suits: &dyn Fn(&str) -> bool| {
            let codes = child.ancestors().find_map(|above| {
                let mut attributes = above.attributes();
                attributes.find(|attribute| matches!(attribute.name(), "lang" | "systemLanguage"))
            });
            codes.is_some_and(|codes| {
                codes
                    .value()
                    .to_lowercase()
                    .split(',')
                    .map(str::trim)
                    .any(suits)
            })
        };
        let in_switches = node
            .children()
            .filter(|&child| tag(child) == "switch")
            .flat_map(|switch| switch.children());
        let mut all = node
            .children()
            .chain(in_switches)
            .filter(|&child| tag(child) == name);
        let exact = all
            .clone()
            .find(|child| is_in(child, &|code| code == wanted));
        exact.or_else(|| all.find(|child| is_in(child, &|code| primary(code) == primary(wanted))))
    }

    /// The name from the best source that has one.
    pub fn any(&self, node: Node) -> Option<String> {
        Source::ALL
            .into_iter()
            .find_map(|source| self.of(node, source))
    }

    /// The `<text>` children that are not drawn, each with its `property` or its class.
    pub fn hidden_texts(&self, node: Node) -> Vec<(String, String)> {
        let is_hidden = |text: &Node| {
            let mut classes = attribute(*text, "class")
                .unwrap_or_default()
                .split_whitespace();
            text.attributes().any(|attribute| {
                hides(
                    &format!("{}:{}", attribute.name(), attribute.value())
                        .replacen("style:", "", 1),
                )
            }) || classes.any(|class| self.hidden_classes.contains(class))
        };
        let role = |text: Node| {
            attribute(text, "property")
                .or_else(|| attribute(text, "class"))
                .unwrap_or_default()
                .into()
        };
        let texts = node
            .children()
            .filter(|&child| tag(child) == "text")
            .filter(is_hidden);
        texts
            .map(|text| (role(text), tidy(&xml::text(text))))
            .filter(|(_, text)| !text.is_empty())
            .collect()
    }
}

fn hides(style: &str) -> bool {
    let mut declarations = style
        .split(';')
        .filter_map(|declaration| declaration.split_once(':'));
    declarations.any(|(name, value)| {
        matches!(
            (name.trim(), value.trim()),
            ("display", "none") | ("visibility", "hidden" | "collapse") | ("opacity", "0")
        )
    })
}

fn in_a_namespace<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let is_foreign = |namespace: &str| !namespace.contains("w3.org");
    node.attributes()
        .find(|attribute| attribute.name() == name && attribute.namespace().is_some_and(is_foreign))
        .map(|attribute| attribute.value())
}

pub(super) fn editor_label<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    in_a_namespace(node, "label").or_else(|| attribute(node, "label"))
}

pub(super) fn is_editor_layer(node: Node) -> bool {
    in_a_namespace(node, "groupmode") == Some("layer")
}

/// An id as it was typed, before an editor made it valid and unique.
pub(super) fn tidy_id(id: &str) -> String {
    let mut id = id;
    // Illustrator adds `_1_`, or some forty digits. `_x31_` is an escape, and no such suffix.
    if let Some((stem, number)) = id.strip_suffix('_').unwrap_or(id).rsplit_once('_') {
        let is_suffix = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
        if is_suffix
            && (number.len() > 15 || id.ends_with('_'))
            && !stem.ends_with("_x5F")
            && !stem.is_empty()
        {
            id = stem;
        }
    }
    let mut text = String::new();
    let mut rest = id;
    while let Some((before, after)) = rest.split_once("_x") {
        let escape = after
            .split_once('_')
            .filter(|(code, _)| matches!(code.len(), 2 | 4));
        let decoded = escape.and_then(|(code, rest)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest))
        });
        text += before;
        match decoded {
            Some((letter, after)) => (text, rest) = (text + letter.encode_utf8(&mut [0; 4]), after),
            None => (text, rest) = (text + "_x", after),
        }
    }
    text += rest;
    if id.contains(['_', ' ']) {
        tidy(&text.replace('_', " "))
    } else {
        in_words(&text)
    }
}

/// `left-lung` and `leftLung` with a space. The hyphen of `T-cell` stays.
fn in_words(id: &str) -> String {
    let letters = id.chars().collect::<Vec<_>>();
    let mut words = String::new();
    let is_camel_case = letters.iter().take(3).all(|c| c.is_lowercase());
    for (index, &letter) in letters.iter().enumerate() {
        let starts_word = index > 0 && letters[index - 1].is_lowercase() && letter.is_uppercase();
        match letter {
            '-' if index > 1 => words.push(' '),
            _ if is_camel_case && starts_word => {
                words.extend([' '].into_iter().chain(letter.to_lowercase()))
            }
            _ => words.push(letter),
        }
    }
    tidy(&words)
}

/// A name without the number or the "copy" that tells its pieces apart.
pub(super) fn stem(name: &str) -> &str {
    let unnumbered =
        name.trim_end_matches(|c: char| c.is_ascii_digit() || matches!(c, ' ' | '-' | '_' | '.'));
    [" copy", " Copy"]
        .iter()
        .find_map(|word| unnumbered.strip_suffix(word))
        .unwrap_or(unnumbered)
}

fn is_among(words: &str, name: &str) -> bool {
    let letters: String = folded(stem(name))
        .chars()
        .filter(|c| c.is_alphabetic())
        .collect();
    words.split_whitespace().any(|word| word == letters)
}

/// Whether a program made it up, or it is a code such as `SL0243`. `L5` and `T12` are names.
pub(super) fn is_automatic(name: &str) -> bool {
    let letters = name.chars().filter(|c| c.is_alphabetic());
    let is_stub = letters.clone().count() <= 2 && letters.clone().all(|c| c.is_ascii_lowercase());
    let has_serial = name
        .as_bytes()
        .windows(4)
        .any(|digits| digits.iter().all(u8::is_ascii_digit));
    let is_hash = name.len() >= 8
        && name
            .chars()
            .all(|c| c.is_ascii_hexdigit() || matches!(c, ' ' | '-'));
    let is_file = [".png", ".jpg", ".jpeg", ".tif", ".psd", ".svg"]
        .iter()
        .any(|ending| name.to_lowercase().contains(ending));
    is_stub
        || is_file
        || has_serial
        || (is_hash && name.contains(|c: char| c.is_ascii_digit()))
        || is_among(AUTOMATIC, name)
}

/// Whether it is the mark of the drawing's maker, which names nothing in the drawing.
pub(super) fn is_credit(node: Node) -> bool {
    let id = attribute(node, "id")
        .map(tidy_id)
        .unwrap_or_default()
        .to_lowercase();
    id.split(' ')
        .any(|word| matches!(word, "logo" | "watermark" | "copyright"))
}

pub(super) fn is_technical(name: &str) -> bool {
    is_among(TECHNICAL, name)
}
