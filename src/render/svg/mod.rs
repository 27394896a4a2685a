//! The back end for SVG, in a form that an illustrator can go on with.

mod font_faces;
mod repeats;
mod stroke;
mod text;

use super::markup::{element, number, paint, path_data, translation, with_text};
pub(crate) use font_faces::uncarried_families;
use resvg::tiny_skia::{FillRule, LineJoin};
use stroke::stroke;
use svg::Node as _;
use svg::node::Blob;
use svg::node::element::Element;

use super::glyphs::Outlines;
use super::picture::{Content, Picture, Role, embedded_image};
use super::tree::{Geometry, Group, Node, Path, Tree};
use crate::error::counted;

/// How text is written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lettering {
    Text,
    Outlines,
}

pub(crate) fn svg(tree: &Tree, lettering: Lettering) -> String {
    format!("{}\n", document(tree, lettering, &[]))
}

/// With some `overlays` after the tree's own nodes.
pub(super) fn document(tree: &Tree, lettering: Lettering, overlays: &[Node]) -> Element {
    let [width, height] = tree.size.map(number);
    let mut root = element(
        "svg",
        [
            ("xmlns", "http://www.w3.org/2000/svg"),
            ("xmlns:xlink", "http://www.w3.org/1999/xlink"),
            (
                "xmlns:inkscape",
                "http://www.inkscape.org/namespaces/inkscape",
            ),
            (
                "xmlns:sodipodi",
                "http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd",
            ),
            ("role", "img"),
            ("viewBox", &format!("0 0 {width} {height}")),
            ("width", &tree.unit.written(tree.size[0])),
            ("height", &tree.unit.written(tree.size[1])),
        ],
    );
    let labels = tree
        .texts()
        .filter(|text| text.class.starts_with("label"))
        .count();
    let untitled = format!("Figure with {}", counted(labels, "label"));
    root.append(with_text("title", tree.title.as_ref().unwrap_or(&untitled)));
    root.append(with_text("desc", &tree.description));
    if lettering == Lettering::Text {
        let mut style = Element::new("style");
        style.append(Blob::new(font_faces::style_sheet(tree).trim_end()));
        root.append(style);
    }

    let mut writer = Writer {
        names: &tree.names,
        lettering,
        outlines: Outlines::default(),
    };
    for node in tree.children.iter().chain(overlays) {
        root.append(writer.node(node, LineJoin::Miter));
    }
    root
}

struct Writer<'a> {
    names: &'a [String],
    lettering: Lettering,
    outlines: Outlines,
}

impl Writer<'_> {
    /// The node inherits `join`.
    fn node(&mut self, node: &Node, join: LineJoin) -> Element {
        match node {
            Node::Group(group) => self.group(group, join),
            Node::Path(path) => {
                let mut element = self.shape(path);
                set_paint(&mut element, path, join);
                element
            }
            Node::Text(text) => {
                let element = text::write(text, self.lettering, &mut self.outlines, join);
                self.named(element, text.label)
            }
            Node::Picture(picture) => write_picture(picture),
        }
    }

    fn group(&mut self, group: &Group, mut join: LineJoin) -> Element {
        let mut element = Element::new("g");
        if !group.class.is_empty() {
            element.assign("class", group.class);
        }
        if let Some(id) = &group.id {
            element.assign("id", id.as_str());
        }
        if let Some(name) = &group.layer {
            element.assign("inkscape:groupmode", "layer");
            element.assign("inkscape:label", name.as_str());
        }
        if let Some(name) = group.label.and_then(|label| self.names.get(label)) {
            element.assign("inkscape:label", name.replace('\n', " "));
        }
        if group.origin != [0.0; 2] {
            element.assign("transform", translation(group.origin));
        }

        // What its paths have in common is stated once.
        let paths = || {
            group.children.iter().map(|child| match child {
                Node::Path(path) => Some(path),
                _ => None,
            })
        };
        if group.has_one_paint {
            for first in paths().flatten().take(1) {
                set_paint(&mut element, first, join);
            }
            for path in paths().flatten() {
                element.append(self.shape(path));
            }
            return element;
        }
        let is_round = |path: &Path| {
            path.stroke
                .is_none_or(|stroke| stroke.join == LineJoin::Round)
        };
        if join != LineJoin::Round && paths().all(|path| path.is_some_and(is_round)) {
            join = LineJoin::Round;
            element.assign("stroke-linejoin", "round");
        }
        for child in &group.children {
            element.append(self.node(child, join));
        }
        element
    }

    /// A path without its paint.
    fn shape(&self, path: &Path) -> Element {
        let shape = match path.geometry {
            Geometry::Outline(ref outline) => {
                let mut shape = Element::new("path");
                shape.assign("d", path_data(outline));
                shape
            }
            Geometry::Circle([x, y], radius) => element(
                "circle",
                [
                    ("cx", &number(x)),
                    ("cy", &number(y)),
                    ("r", &number(radius)),
                ],
            ),
            Geometry::Canvas([width, height]) => element(
                "rect",
                [
                    ("id", "background"),
                    ("width", &number(width)),
                    ("height", &number(height)),
                ],
            ),
            Geometry::Nothing => Element::new("path"),
        };
        self.named(shape, path.label)
    }

    /// Lets an editor find the element by the name of its label, and a style sheet select it.
    fn named(&self, mut element: Element, label: Option<usize>) -> Element {
        if let Some((label, name)) = label.and_then(|label| Some((label, self.names.get(label)?))) {
            element.assign("data-label", label);
            element.assign("data-name", name.replace('\n', " "));
        }
        element
    }
}

fn set_paint(element: &mut Element, path: &Path, join: LineJoin) {
    paint(element, "fill", path.fill);
    if path.fill_rule == FillRule::EvenOdd {
        element.assign("fill-rule", "evenodd");
    }
    if let Some(edge) = path.stroke {
        stroke(element, edge, join);
    }
}

fn write_picture(picture: &Picture) -> Element {
    let content = || match &picture.content {
        Content::Image(media_type, file, bounds) => {
            Blob::new(embedded_image(media_type, file, *bounds))
        }
        Content::Drawing(markup) => Blob::new(repeats::folded(markup)),
    };
    match &picture.role {
        Role::Single => picture.placed(content()),
        Role::Original(id) => {
            let mut original = element("g", [("id", id)]);
            original.append(content());
            picture.placed(original)
        }
        Role::Copy(id) => picture.placed(element("use", [("xlink:href", &format!("#{id}"))])),
    }
}
